// Lays the routines out one after another, and works out what back ends need to know about them.
import { entry, last, present, reachable } from '../../theories/collections';
import { Letter } from '../../theories/terms/domain';
import { simplify } from '../ssa/simplify';
import { withCallers } from './callers';
import { withoutFreeCells } from './captures';
import { effectOf, fallsThrough, isJump, routineOf, type Instruction, type Routine, type StackProgram } from './code';
import { soleUsers, type Body, type Draft, type Drafting } from './draft';
import { inline } from './inline';
import { peephole } from './peephole';
import { copying } from './snippets';
import { withoutTailCalls } from './tail-calls';
import { withTrampolines } from './trampolines';

function finished({ name, sort, code: items, exit, declared }: Draft): Body {
  const code: Instruction[] = [];
  for (const item of items) {
    if (typeof item !== 'function') code.push(item);
    else for (const late of item()) code.push(late);
  }
  code.push({ op: 'label', label: exit });
  return { name, sort, code, declared };
}

function bodiesOf(drafts: readonly Draft[], drafting: Drafting, simplifying: boolean, heap: boolean): Body[] {
  const written = withCallers(drafts.map(finished));
  if (heap) {
    const closed = withoutFreeCells(written, drafting);
    const simple = simplifying ? simplify(closed, drafting) : closed;
    return withTrampolines(withoutTailCalls(simple, drafting), drafting);
  }
  const bodies = withoutTailCalls(written, drafting);
  if (!simplifying || drafts.length === 1) return bodies;
  // Whether a routine is small shows only once it is cleaned up.
  const cleaned = bodies.map((body, index) => {
    if (index === 0) return body;
    const ended = peephole([...body.code, { op: 'return' }], () => drafting.label());
    return { ...body, code: last(ended).op === 'return' ? ended.slice(0, -1) : ended };
  });
  return inline(cleaned, drafting);
}

function heightsOf(code: readonly Instruction[], routines: readonly Routine[]): number[] {
  const heights: number[] = [];
  const atLabel = new Map<number, number>();
  for (const { start, end, sort } of routines) {
    let height = sort.source.length;
    for (let i = start; i < end; i++) {
      const instruction = code[i];
      if (instruction.op === 'label' && i > start && !fallsThrough(code[i - 1]))
        height = atLabel.get(instruction.label) ?? NaN;
      heights.push(height);
      const [takes, gives] = effectOf(instruction);
      height += gives - takes;
      if (isJump(instruction)) atLabel.set(instruction.label, height);
    }
  }
  return heights;
}

function relabelled(instruction: Instruction, label: number): Instruction {
  const { op, at } = instruction;
  const isPlain = op === 'label' || op === 'jump' || op === 'unless';
  return isPlain ? { op, label, at } : Object.assign({}, instruction, { label });
}

/** If `simplifying`, routines take the place of their calls where that pays, and those that are never called go. */
export function link(
  drafts: readonly Draft[],
  drafting: Drafting,
  tables: Pick<StackProgram, 'arrays' | 'texts' | 'heap'>,
  simplifying: boolean,
): StackProgram {
  const bodies = bodiesOf(drafts, drafting, simplifying, tables.heap);
  const callees = bodies.map(({ code }) => new Set(code.map(routineOf).filter((routine) => routine !== undefined)));
  const kept =
    simplifying || tables.heap
      ? [...reachable([0], (routine) => callees[routine])]
      : [...bodies.keys()].filter((routine) => bodies[routine].code.length > 0);
  const places = new Map(kept.map((routine, place) => [routine, place]));
  const users = soleUsers(kept.map((routine) => [routine, bodies[routine]] as const));
  const code: Instruction[] = [];
  const owners: number[] = [];
  const addresses: number[] = [];
  const numbers = new Map<number, number>();
  const renumbered = (label: number): number => entry(numbers, label, () => numbers.size);

  const routines = kept.map((routine, place): Routine => {
    const { name, sort, code: own, declared } = bodies[routine];
    const recursive = tables.heap ? routine > 0 : reachable(callees[routine], (callee) => callees[callee]).has(routine);
    const isPrivate = (cell: number): boolean => users.get(cell) === routine;
    // Other routines see a shared cell at one fixed place, so each activation keeps the value that it found there.
    const shared = recursive ? declared.filter((cell) => users.has(cell) && !isPrivate(cell)) : [];
    const backups = shared.map((cell) => drafting.cells.variantOf(cell));
    const body: Instruction[] = [
      ...copying(shared, backups),
      ...own.map((call) => {
        const callee = routineOf(call);
        return callee === undefined ? call : { ...call, routine: present(places.get(callee)) };
      }),
      ...copying(backups, shared),
      { op: 'return' },
    ];
    const start = code.length;
    const opening: Instruction = { op: 'label', label: drafting.label() };
    for (const instruction of [opening, ...peephole(body, () => drafting.label())]) {
      const label = 'label' in instruction ? renumbered(instruction.label) : undefined;
      if (label !== undefined && !isJump(instruction)) addresses[label] = code.length;
      code.push(label === undefined ? instruction : relabelled(instruction, label));
      owners.push(place);
    }
    return { name, sort, start, end: code.length, privates: [...declared.filter(isPrivate), ...backups], recursive };
  });
  const heights = heightsOf(code, routines);
  const tested = new Set<Letter>();
  for (const it of code) if (it.op === 'heap') it.operation.tests?.forEach((domain) => tested.add(domain));
  return { code, tested, routines, cells: drafting.cells.names, ...tables, addresses, owners, heights };
}
