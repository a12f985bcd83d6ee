// Whatever is printed here reads back.
import { lazy } from '../collections';
import { subjectOf, type Action, type ActionOf, type Index, type Operation } from '../terms/action';
import { countOf, fullCount } from '../terms/build';
import { constructorsOf } from '../terms/constructors';
import { domainOf, onHeap } from '../terms/domain';
import { command, sameSort, showDomains, showSort } from '../terms/sort';
import type { Value } from '../terms/value';
import { isFunction, levels } from '../terms/value-operators';
import { quote } from '../text/quoting';
import { matchAt, type Annotate } from '../text/source';
import { fold, operandsOf, partsOf } from '../traverse';
import { letterOf } from './metavariable';
import { wordPattern } from './tokens';

interface Printed {
  readonly text: string;
  readonly level: number;
  /** Whether it ends in a form that extends as far right as it can. */
  readonly open?: boolean;
}

function bracketed({ text, level }: Printed, needed: number): string {
  return level < needed ? `(${text})` : text;
}

function printValue(root: Value): Printed {
  return fold<Value, Printed>(root, operandsOf, (value, operands) => {
    const [left, right] = operands;
    if (value.kind === 'constant') {
      const text = domainOf(value.domain).show(value.datum);
      return { text, level: text.startsWith('-') ? levels.prefix : levels.atom };
    }
    if (value.kind !== 'computed') return { text: value.name, level: levels.atom };
    const { sign, level } = value.operator;
    if (isFunction(value.operator)) {
      const inside = operands.length === 0 ? '' : `(${operands.map(({ text }) => text).join(', ')})`;
      return { text: sign + inside, level };
    }
    if (right !== undefined) return { text: `${bracketed(left, level)} ${sign} ${bracketed(right, level + 1)}`, level };
    // Without its brackets, `-(1)` would read back as a numeral.
    const numeral = sign === '-' && value.operands[0].kind === 'constant';
    return { text: numeral ? `-(${left.text})` : `${sign} ${bracketed(left, level)}`, level };
  });
}

export function showValue(value: Value): string {
  return printValue(value).text;
}

/** A name as it stands, or in quotes if it would not read back as one word. */
export function showName(name: string): string {
  return ['tt', 'fix', 'when'].includes(name) || matchAt(wordPattern, name, 0) !== name ? quote(name) : name;
}

function showIndex({ text, quoted }: Index): string {
  return quoted ? quote(text) : showName(text);
}

/** In the order of the operator's parameters, and with each value as it is. */
function declaredArguments(
  { operator, operands }: Operation,
  names: readonly string[],
  texts: readonly string[],
): string[] {
  let [name, operand] = [0, 0];
  return (operator.parameters ?? []).map((parameter) => {
    if (letterOf(parameter) === 'Id') return names[name++];
    const [action, text] = [operands[operand], texts[operand++]];
    return letterOf(parameter) === 'V' && action.kind === 'produce' ? showValue(action.value) : text;
  });
}

/** `explicit` writes the annotation even if it is the usual one, where the reader would infer another. */
function showOperation(action: Operation, operands: readonly Printed[], explicit = false): string {
  const { operator, indices, annotation } = action;
  const [names, texts] = [indices.map(showIndex), operands.map(({ text }) => text)];
  const parts = operator.parameters ? declaredArguments(action, names, texts) : [...names, ...texts];
  // Joining would copy each operand at every level of nesting.
  const inside = parts.reduce((text, part) => (text === '' ? part : `${text}, ${part}`), '');
  const usual = operator.annotation?.(action.operands);
  const whole = usual !== undefined && (explicit || !sameSort(usual, annotation)) ? `[${showSort(annotation)}]` : '';
  // An operator that serves at many domains needs no more than it cannot infer, if all that it takes stands before it.
  const inferred = operator.inference && (action.source === '' || (explicit && operator.arity === 0));
  const written = Array.from(operator.inference?.written?.(annotation) ?? '', showDomains).join(', ');
  const sort = inferred ? written && `[${written}]` : whole;
  return `${operator.name}${parts.length === 0 ? '' : `(${inside})`}${sort}`;
}

function showShuffle({ name, indices }: ActionOf<'shuffle'>): string {
  const shown = indices.map((index) => (typeof index === 'number' ? index : showDomains(index)));
  return shown.length === 0 ? name : `${name}[${shown.join(', ')}]`;
}

const [sequenceLevel, transferLevel, atomLevel] = [1, 2, 3];

function infix(left: Printed, sign: string, right: Printed, level: number): Printed {
  const [leftLevel, rightLevel] = level === sequenceLevel ? [level + 1, level] : [level, level + 1];
  const text = `${bracketed(left, left.open ? Infinity : leftLevel)} ${sign} ${bracketed(right, rightLevel)}`;
  return { text, level, open: right.open && right.level >= rightLevel };
}

function showTransfer(action: ActionOf<'pass' | 'push'>, left: Printed, right: Printed): Printed {
  const [first, second] = action.operands;
  const count = action.count === fullCount(first, second) ? '' : `[${action.count}]`;
  const annotated = second.kind === 'operation' && second.operator.arity === 0 && second.operator.annotation;
  // Without its annotation, such an operation would be read as taking all that it is offered.
  const misread =
    annotated && (second.operator.inference ? action.count === second.source.length : first.target !== '');
  const taker = misread ? { ...right, text: showOperation(second, [], true) } : right;
  return infix(left, (action.kind === 'pass' ? '>-' : '->') + count, taker, transferLevel);
}

/** The cases of a `match`, if the action is all that one stands for. Each has the binders of its fields in front. */
function casesOf(root: Action): { readonly head: string; readonly body: Action }[] | undefined {
  const about = ({ kind, operands: [first] }: Action, name: string): string | undefined =>
    kind === 'pass' && first.kind === 'operation' && first.operator.inference && first.operator.name === name
      ? subjectOf(first)
      : undefined;
  const left = new Map(constructorsOf(root.source[0]).map((maker) => [maker.name, maker]));
  const cases = [];
  for (let rest = root; left.size > 0; rest = rest.operands[1].operands[1]) {
    const tested = about(rest, 'case');
    if (tested !== undefined && rest.operands[1].kind !== 'choice') return undefined;
    const own = tested === undefined ? rest : rest.operands[1].operands[0];
    const maker = left.get(about(own, 'as') ?? '');
    if (maker === undefined) {
      const [dropping, body] = own.operands;
      const isElse =
        tested === undefined &&
        own.kind === 'sequence' &&
        dropping.kind === 'bind' &&
        dropping.operands[0].kind === 'skip';
      return isElse && cases.length > 0 ? [...cases, { head: 'else', body }] : undefined;
    }
    let body = own.operands[1];
    const names: string[] = [];
    for (; names.length < maker.fields.length && body.kind === 'bind'; body = body.operands[0])
      names.push(body.variable);
    left.delete(maker.name);
    if (
      countOf(own as ActionOf<'pass'>) !== names.length ||
      names.length < maker.fields.length ||
      tested !== (left.size === 0 ? undefined : maker.name)
    )
      return undefined;
    cases.push({ head: `${maker.name}${names.length === 0 ? '' : `(${names.join(', ')})`}.`, body });
    if (left.size === 0) return cases;
  }
  return undefined;
}

/** The binders whose values come from directly before them, so that their domains need not be written. */
function fedBinders(root: Action): Set<Action> {
  const fed = new Set<Action>();
  for (const action of partsOf(root)) {
    let count = action.kind === 'pass' || action.kind === 'push' ? action.count : 0;
    for (let binder = action.operands[1]; count-- > 0 && binder.kind === 'bind'; binder = binder.operands[0])
      fed.add(binder);
  }
  return fed;
}

/** `showHole` spells an unknown action; the derived equations write it as `comp[[ Cmd ]]`. */
export function showAction(root: Action, showHole = (name: string): string => name, annotate?: Annotate): string {
  const fed = lazy(() => fedBinders(root));
  const atom = (text: string): Printed => ({ text, level: atomLevel });
  const open = (text: string): Printed => ({ text, level: atomLevel, open: true });
  const print = (action: Action, operands: Printed[]): Printed => {
    const [left, right] = operands;
    switch (action.kind) {
      case 'skip':
        return atom('skip');
      case 'sequence':
        return infix(left, ';', right, sequenceLevel);
      case 'pass':
      case 'push':
        return showTransfer(action, left, right);
      case 'produce':
        return atom(`${bracketed(printValue(action.value), levels.atom)}!`);
      case 'bind':
        return open(
          `${action.variable}${onHeap(action.source[0]) && !fed().has(action) ? `: ${showDomains(action.source[0])}` : ''}. ${left.text}`,
        );
      case 'choice':
        return open(`tt? ${left.text} / ff? ${right.text}`);
      case 'fix':
        return open(`fix ${action.variable}${sameSort(action, command) ? '' : `[${showSort(action)}]`}. ${left.text}`);
      case 'recur':
        return atom(action.variable);
      case 'operation':
        return atom(showOperation(action, operands));
      case 'compute':
        return atom(action.operator.name);
      case 'shuffle':
        return atom(showShuffle(action));
      case 'hole':
        return atom(showHole(action.name));
    }
  };
  const matchOf = (action: Action): ReturnType<typeof casesOf> =>
    action.kind === 'pass' && action.operands[0].kind === 'operation' ? casesOf(action) : undefined;
  const partsIn = (action: Action): readonly Action[] => matchOf(action)?.map(({ body }) => body) ?? action.operands;
  return fold<Action, Printed>(root, partsIn, (action, operands) => {
    const cases = matchOf(action)?.map(
      ({ head }, i) =>
        `${head} ${operands[i].open && i < operands.length - 1 ? `(${operands[i].text})` : operands[i].text}`,
    );
    const printed = cases ? atom(`(match ${cases.join(' / ')})`) : print(action, operands);
    return annotate ? { ...printed, text: annotate(printed.text, action.at) } : printed;
  }).text;
}
