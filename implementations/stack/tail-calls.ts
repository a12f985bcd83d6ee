// A call that is the last thing that its routine does becomes a jump, wherever such calls could go round in a cycle.
// The routines of a cycle become one, which starts by choosing among them. So no back end knows of tail calls.
import { concatMap, present, range } from '../../theories/collections';
import { componentsOf } from '../../theories/components';
import { integers } from '../../theories/terms/domain';
import type { Sort } from '../../theories/terms/sort';
import { duplicate, pushing, setting, type Instruction, type InstructionOf } from './code';
import { drop, privacyIn, type Body, type Drafting, type Privacy } from './draft';
import { copying, when } from './snippets';
import { tailCallsIn } from './tail-position';
import { escapeFlag } from './unwinding';

type Call = InstructionOf<'call'>;

/** How a routine of a cycle is entered: the code that follows its arguments, and the label and sort of the whole. */
interface EntryPoint {
  readonly cycle: readonly number[];
  readonly selector: readonly Instruction[];
  readonly head: number;
  readonly sort: Sort;
}

/** Every body but the first opens with the `loop` that counts its step. */
const headOf = ({ code }: Body): number => (code[0] as InstructionOf<'loop'>).label;

/**
 * One body for several, which takes the arguments of the widest and then the number of the one to run. A cell that
 * another routine names must have its old value again at the end, if its own routine was entered at all.
 */
function joined(bodies: readonly Body[], entry: EntryPoint, isPrivate: Privacy, drafting: Drafting): Body {
  const { cycle, head, sort: whole } = entry;
  const [first, exit] = [bodies[cycle[0]], drafting.label()];
  const parts = cycle.map((routine, member) => {
    const { code, declared, sort } = bodies[routine];
    const shared = declared.filter((cell) => !isPrivate(cell, routine));
    const backups = shared.map((cell) => drafting.cells.variantOf(cell));
    const entered = shared.slice(0, 1).map((cell) => drafting.cells.variantOf(cell));
    const set = (value: number): Instruction[] => entered.flatMap((cell) => setting(cell, value));
    const ifEntered = (value: number, then: Instruction[]): Instruction[] =>
      entered.flatMap((cell) => when({ op: 'load', cell }, 'eq', value, then, drafting));
    const saving = ifEntered(0, [...copying(shared, backups), ...set(1)]);
    const unpadding = drop(whole.source.length - sort.source.length);
    const own: Instruction[] = [...unpadding, ...saving, ...code.slice(1), { op: 'jump', label: exit }];
    return {
      opening: set(0),
      code: member === cycle.length - 1 ? own : when(duplicate, 'eq', member, own, drafting),
      closing: ifEntered(1, copying(backups, shared)),
      declared: [...declared.filter((cell) => isPrivate(cell, routine)), ...backups, ...entered],
    };
  });
  return {
    name: first.name,
    sort: whole,
    code: [
      ...parts.flatMap(({ opening }) => opening),
      { ...(first.code[0] as InstructionOf<'loop'>), label: head },
      ...parts.flatMap(({ code }) => code),
      { op: 'label', label: exit },
      ...parts.flatMap(({ closing }) => closing),
    ],
    declared: parts.flatMap(({ declared }) => declared),
  };
}

/** A closure whose routine has been joined with others needs one that still takes its own arguments. */
function door({ name, sort }: Body, entry: EntryPoint, drafting: Drafting): Body {
  const call: Call = { op: 'call', routine: entry.cycle[0], sort: entry.sort, label: drafting.label() };
  const head: Instruction = { op: 'loop', label: drafting.label(), uncounted: true };
  return { name, sort, code: [head, ...entry.selector, call], declared: [] };
}

/** The largest sets of routines that can each come to every other, and to itself. */
function cyclesAmong(callees: readonly (readonly number[])[]): number[][] {
  return componentsOf(range(callees.length), (routine) => callees[routine])
    .filter(([first, second]) => second !== undefined || callees[first].includes(first))
    .map((cycle) => cycle.sort((a, b) => a - b))
    .sort(([a], [b]) => a - b);
}

/** The first routine of a cycle takes in the others, which are left with no code and no call. */
export function withoutTailCalls(bodies: readonly Body[], drafting: Drafting): Body[] {
  const flag = drafting.cells.names.indexOf(escapeFlag);
  const tails = bodies.map((body, routine) =>
    tailCallsIn(routine === 0 ? { ...body, code: [] } : body, flag, ['call']),
  );
  const calleeAt = (routine: number, index: number): number => (bodies[routine].code[index] as Call).routine;
  const cycles = cyclesAmong(tails.map((calls, routine) => [...calls.keys()].map((index) => calleeAt(routine, index))));
  if (cycles.length === 0) return [...bodies];

  const isPrivate = privacyIn(bodies);
  const entries = new Map<number, EntryPoint>();
  for (const cycle of cycles) {
    const width = Math.max(...cycle.map((routine) => bodies[routine].sort.source.length));
    const head = cycle.length === 1 ? headOf(bodies[cycle[0]]) : drafting.label();
    cycle.forEach((routine, member) => {
      const { source, target } = bodies[routine].sort;
      const selector =
        cycle.length === 1 ? [] : [...range(width - source.length).map(() => pushing(0)), pushing(member)];
      const sort = { source: integers.letter.repeat(selector.length) + source, target };
      entries.set(routine, { cycle, head, selector, sort });
    });
  }
  const rewritten = bodies.map((body, routine): Body => {
    const own = entries.get(routine);
    const code = concatMap(body.code, (instruction, index): Instruction[] => {
      const loops = own !== undefined && instruction.op === 'jump' && instruction.label === headOf(body);
      const to = loops ? own : instruction.op === 'call' ? entries.get(instruction.routine) : undefined;
      if (to === undefined) return [instruction];
      const clearing = loops ? [] : to.cycle === own?.cycle ? tails[routine].get(index) : undefined;
      if (clearing !== undefined) return [...clearing, ...to.selector, { op: 'jump', label: to.head }];
      return [...to.selector, { ...(instruction as Call), routine: to.cycle[0], sort: to.sort }];
    });
    return { ...body, code };
  });
  const doors = new Map<number, number>();
  const closed = new Set(bodies.flatMap(({ code }) => code.map((it) => (it.op === 'heap' ? it.routine : undefined))));
  for (const cycle of cycles.filter(({ length }) => length > 1)) {
    const [first, ...others] = cycle;
    for (const routine of cycle.filter((member) => closed.has(member)))
      doors.set(routine, rewritten.push(door(bodies[routine], present(entries.get(routine)), drafting)) - 1);
    rewritten[first] = joined(rewritten, present(entries.get(first)), isPrivate, drafting);
    for (const routine of others) rewritten[routine] = { ...bodies[routine], code: [], declared: [] };
  }
  if (doors.size === 0) return rewritten;
  const redirected = (it: Instruction): Instruction =>
    it.op === 'heap' && it.routine !== undefined ? { ...it, routine: doors.get(it.routine) ?? it.routine } : it;
  return rewritten.map((body) => ({ ...body, code: body.code.map(redirected) }));
}
