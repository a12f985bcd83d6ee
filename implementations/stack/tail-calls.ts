// A call that is the last thing that its routine does becomes a jump, wherever such calls could go round in a circle.
// The routines of a circle become one, which starts by choosing among them. So no back end knows of tail calls.
import { present, range, reachable } from '../../theories/collections';
import { integers } from '../../theories/terms/domain';
import type { Sort } from '../../theories/terms/sort';
import { pushing, type Instruction, type InstructionOf } from './code';
import { drop, soleUsers, type Body, type Drafting } from './draft';
import { transfer, when } from './snippets';
import { tailCallsIn } from './tail-position';
import { escapeFlag } from './unwinding';

/** How a routine of a circle is entered: the code that follows its arguments, and the label and sort of the whole. */
interface Entrance {
  readonly circle: readonly number[];
  readonly choosing: readonly Instruction[];
  readonly head: number;
  readonly sort: Sort;
}

/** Every body but the first opens with the `loop` that counts its step. */
const headOf = ({ code }: Body): number => (code[0] as InstructionOf<'loop'>).label;

/**
 * One body for several, which takes the arguments of the widest and then the number of the one to run. A cell that
 * another routine names must have its old value again at the end, if its own routine was entered at all.
 */
function joined(
  members: readonly Body[],
  { head, sort: whole }: Entrance,
  isPrivate: (cell: number, member: number) => boolean,
  drafting: Drafting,
): Body {
  const exit = drafting.label();
  const parts = members.map(({ code, declared, sort }, member) => {
    const shared = declared.filter((cell) => !isPrivate(cell, member));
    const keepers = shared.map((cell) => drafting.cells.variantOf(cell));
    const entered = shared.slice(0, 1).map((cell) => drafting.cells.variantOf(cell));
    const set = (value: number): Instruction[] => entered.flatMap((cell) => [pushing(value), { op: 'store', cell }]);
    const ifEntered = (value: number, then: Instruction[]): Instruction[] =>
      entered.flatMap((cell) => when({ op: 'load', cell }, 'eq', value, then, drafting));
    const saving = ifEntered(0, [...shared.flatMap((cell, i) => transfer(cell, keepers[i])), ...set(1)]);
    const own: Instruction[] = [
      ...drop(whole.source.length - sort.source.length),
      ...saving,
      ...code.slice(1),
      { op: 'jump', label: exit },
    ];
    const copy: Instruction = { op: 'shuffle', takes: 1, order: [0, 0] };
    return {
      opening: set(0),
      code: member === members.length - 1 ? own : when(copy, 'eq', member, own, drafting),
      closing: ifEntered(
        1,
        shared.flatMap((cell, i) => transfer(keepers[i], cell)),
      ),
      declared: [...declared.filter((cell) => isPrivate(cell, member)), ...keepers, ...entered],
    };
  });
  return {
    name: members[0].name,
    sort: whole,
    code: [
      ...parts.flatMap(({ opening }) => opening),
      { ...(members[0].code[0] as InstructionOf<'loop'>), label: head },
      ...parts.flatMap(({ code }) => code),
      { op: 'label', label: exit },
      ...parts.flatMap(({ closing }) => closing),
    ],
    declared: parts.flatMap(({ declared }) => declared),
  };
}

/** The largest sets of routines that can each come to every other, and to itself. */
function circlesAmong(callees: readonly (readonly number[])[]): number[][] {
  const reach = callees.map((own) => reachable(own, (routine) => callees[routine]));
  return reach.flatMap((found, routine) => {
    const circle = [...found].filter((other) => reach[other].has(routine)).sort((a, b) => a - b);
    return circle[0] === routine ? [circle] : [];
  });
}

/** The first routine of a circle takes in the others, which are left with no code and no call. */
export function withoutTailCalls(bodies: readonly Body[], drafting: Drafting): Body[] {
  const flag = drafting.cells.names.indexOf(escapeFlag);
  const tails = bodies.map((body, routine) => tailCallsIn(routine === 0 ? { ...body, code: [] } : body, bodies, flag));
  const circles = circlesAmong(tails.map((calls) => [...calls.values()].map(({ routine }) => routine)));
  if (circles.length === 0) return [...bodies];

  const users = soleUsers(bodies.entries());
  const entries = new Map<number, Entrance>();
  for (const circle of circles) {
    const width = Math.max(...circle.map((routine) => bodies[routine].sort.source.length));
    const head = circle.length === 1 ? headOf(bodies[circle[0]]) : drafting.label();
    circle.forEach((routine, member) => {
      const { source, target } = bodies[routine].sort;
      const choosing =
        circle.length === 1 ? [] : [...range(width - source.length).map(() => pushing(0)), pushing(member)];
      entries.set(routine, {
        circle,
        head,
        choosing,
        sort: { source: integers.letter.repeat(choosing.length) + source, target },
      });
    });
  }
  const rewritten = bodies.map((body, routine): Body => {
    const own = entries.get(routine);
    const code = body.code.flatMap((instruction, index): Instruction[] => {
      const loops = own !== undefined && instruction.op === 'jump' && instruction.label === headOf(body);
      const to = loops ? own : instruction.op === 'call' ? entries.get(instruction.routine) : undefined;
      if (to === undefined) return [instruction];
      const clearing = loops ? [] : to.circle === own?.circle ? tails[routine].get(index)?.clearing : undefined;
      if (clearing !== undefined) return [...clearing, ...to.choosing, { op: 'jump', label: to.head }];
      return [...to.choosing, { ...(instruction as InstructionOf<'call'>), routine: to.circle[0], sort: to.sort }];
    });
    return { ...body, code };
  });
  for (const circle of circles.filter(({ length }) => length > 1)) {
    const isPrivate = (cell: number, member: number): boolean => !users.has(cell) || users.get(cell) === circle[member];
    const whole = joined(
      circle.map((routine) => rewritten[routine]),
      present(entries.get(circle[0])),
      isPrivate,
      drafting,
    );
    circle.forEach(
      (routine, member) => (rewritten[routine] = member === 0 ? whole : { ...bodies[routine], code: [], declared: [] }),
    );
  }
  return rewritten;
}
