// A plan as Hoffmann prints it: his lists, and the ALGOL of A4.4.
import { fold, operandsOf } from '../../../theories/traverse';
import { infixes, levels } from '../syntax/operators';
import type { Times } from '../syntax/tree';
import { isEntry, type ListEntry, type ListStep, type ScheduledLoop, type Test } from './algorithms';
import type { Plan } from './plan';
import { isGoal, type Extended, type Name } from './qualified';

export function showName({ variable, fixed, index }: Name): string {
  return fixed ? `${variable.name}.${index}` : `${variable.name}[${index}]`;
}

interface Shown {
  readonly text: string;
  readonly level: number;
}

export function showTerm(root: Extended): string {
  const within = ({ text, level }: Shown, needed: number): string => (level < needed ? `(${text})` : text);
  return fold<Extended, Shown>(root, operandsOf, (term, [a, b, c]) => {
    if (term.kind === 'name') return { text: showName(term.name), level: levels.prefix };
    if (term.kind === 'constant') {
      const text = String(term.item);
      return { text, level: text.startsWith('-') ? levels.sum : levels.prefix };
    }
    const { operator } = term;
    const level = infixes.get(operator)?.level;
    if (level !== undefined) {
      const chains = level !== levels.relation && level !== levels.fby;
      return {
        text: `${within(a, chains ? level : level + 1)} ${operator === 'div' ? '/' : operator} ${within(b, level + 1)}`,
        level,
      };
    }
    if (operator === 'if')
      return { text: `if ${a.text} then ${within(b, levels.or)} else ${within(c, levels.or)}`, level: levels.asa };
    if (operator === 'neg') return { text: `-${within(a, levels.power)}`, level: levels.sum };
    if (operator === 'not') return { text: `not ${within(a, levels.not)}`, level: levels.not };
    return { text: a === undefined ? operator : `${operator}(${a.text})`, level: levels.prefix };
  }).text;
}

function assignment({ name, term }: ListEntry): string {
  const { variable, fixed, index } = name;
  const time = fixed ? index : index === 0 ? 't' : `t + ${index}`;
  return `${showName(name)} <- ${term ? showTerm(term) : isGoal(variable) ? `${variable.name}()` : `read(${time})`};`;
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function code({ prelude, loop, shifts }: ScheduledLoop, test: (test: Test) => string[]): string[] {
  const coded = (steps: readonly ListStep[]): string[] =>
    steps.flatMap((step) => (isEntry(step) ? assignment(step) : test(step)));
  const moves = shifts.map(({ to, from }) => `${showName(to)} <- ${showName(from)};`);
  const repeated = ['repeat forever begin', ...indented([...coded(loop), 't <- t + 1;', ...moves]), 'end;'];
  return ['begin t <- 0;', ...indented([...coded(prelude), ...repeated]), 'L: end;'];
}

function goalCode(name: string, loop: ScheduledLoop): string[] {
  return code(loop, ({ value, condition = value }) => [
    `if ${showName(condition)} then begin ${name}.0 <- ${showName(value)}; goto L end;`,
  ]);
}

function printing({ main }: Plan, { from, count }: Times): string[] {
  const steps = [...main.prelude, ...main.loop];
  const test = steps.findIndex((step) => !isEntry(step));
  const { value } = steps[test] as Test;
  if (count === 1n && (from === 0n || value.fixed)) {
    const lines = [...steps.slice(0, test).filter(isEntry).map(assignment), `print(${showName(value)});`];
    return ['begin t <- 0;', ...indented(lines), 'end;'];
  }
  return code(main, ({ round, value }) => [
    ...(count === undefined ? [] : [`if t + ${round} eq ${from + count} then goto L;`]),
    `${from === 0n ? '' : `if t + ${round} ge ${from} then `}print(${showName(value)});`,
  ]);
}

/** Each goal is a procedure, but for the one that is the result: its code is the main program. */
export function showListing(plan: Plan, times: Times): string {
  const { output } = plan.flat;
  const result = times.count === 1n ? plan.goals.get(output) : undefined;
  const procedures = [...plan.goals]
    .filter(([, loop]) => loop !== result)
    .reverse()
    .flatMap(([{ name }, loop]) => [`procedure ${name};`, ...goalCode(name, loop), '']);
  const main = result ? [...goalCode(output.name, result), `print(${output.name}.0);`] : printing(plan, times);
  return [...procedures, ...main].join('\n');
}

function lists(title: string, { operandLists, sortedLists, prelude, loop, goals }: ScheduledLoop): string[] {
  const step = (item: ListStep): string => (isEntry(item) ? showName(item.name) : `#${item.round}`);
  const needs = ({ name, dependencies }: ListEntry): string =>
    showName(name) + (dependencies.length === 0 ? '' : ` (${dependencies.map(showName).join(', ')})`);
  return [
    title,
    ...indented([
      ...(goals.length === 0 ? [] : [`calls ${goals.map(({ name }) => name).join(', ')}`]),
      ...operandLists.map((list, i) => `L${i} = ${list.map(needs).join(', ')}`),
      ...sortedLists.map((list, i) => `S${i} = ${list.map(step).join(', ')}`),
      `S = ${[...prelude.map(step), '%', ...loop.map(step)].join(', ')}`,
    ]),
  ];
}

/** For each loop: the operand lists, with each name's dependencies; the sorted lists; and the schedule. */
export function showLists({ flat: { output }, main, goals }: Plan): string {
  const blocks = [...goals].map(([{ name }, loop]) => lists(`goal ${name}`, loop));
  return [...(isGoal(output) ? [] : [lists(`output ${output.name}`, main)]), ...blocks]
    .map((block) => block.join('\n'))
    .join('\n\n');
}
