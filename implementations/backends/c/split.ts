// A C compiler's time grows faster than the size of a function. So stretches of a huge routine become routines of their own.
import { command } from '../../../theories/terms/sort';
import { fallsThrough, isJump, type Instruction, type Routine, type StackProgram } from '../../stack/code';

/** In instructions. */
const sizes = { huge: 8000, longestPart: 2500, shortestPart: 100 };

type Stretch = readonly [from: number, to: number];

/** For each address of a routine, the lowest and the highest that a jump links it with. */
function linksOf({ code, addresses }: StackProgram, { start, end }: Routine): [Int32Array, Int32Array] {
  const lowest = Int32Array.from({ length: end - start }, (_, i) => start + i);
  const highest = lowest.slice();
  for (let address = start; address < end; address++) {
    const instruction = code[address];
    if (!isJump(instruction)) continue;
    const [low, high] = [address, addresses[instruction.label]].sort((a, b) => a - b);
    lowest[high - start] = Math.min(lowest[high - start], low);
    highest[low - start] = Math.max(highest[low - start], high);
  }
  return [lowest, highest];
}

/** Stretches that control enters only at the top and leaves only at the bottom, both with an empty stack. */
function stretchesOf(program: StackProgram, routine: Routine): Stretch[] {
  const [{ code, heights }, { start, end, recursive }] = [program, routine];
  // The parts share their routine's cells, so there must be only one activation.
  if (recursive || end - start < sizes.huge) return [];
  const [lowest, highest] = linksOf(program, routine);
  const stretches: Stretch[] = [];
  for (let from = start + 1; from < end; from++) {
    let [to, needed] = [from, from];
    const limit = heights[from] === 0 ? Math.min(end - 1, from + sizes.longestPart) : from;
    for (let at = from; at < limit && needed < limit && lowest[at - start] >= from && code[at].op !== 'return'; at++) {
      needed = Math.max(needed, highest[at - start]);
      if (needed === at && heights[at + 1] === 0 && fallsThrough(code[at])) to = at + 1;
    }
    if (to - from < sizes.shortestPart) continue;
    stretches.push([from, to]);
    from = to - 1;
  }
  return stretches;
}

export interface SplitProgram {
  /** Its first routines are those of the original, and the rest are their parts. */
  readonly program: StackProgram;
  /** The routines that have been split, and their parts. */
  readonly huge: ReadonlySet<number>;
  /** The address that an instruction had. */
  readonly originOf: (address: number) => number;
}

export function split(original: StackProgram): SplitProgram {
  const stretches = original.routines.map((routine) => (original.heap ? [] : stretchesOf(original, routine)));
  if (stretches.every(({ length }) => length === 0))
    return { program: original, huge: new Set(), originOf: (address) => address };

  const [code, routines, huge] = [[] as Instruction[], [] as Routine[], new Set<number>()];
  const [addresses, owners, heights, origins]: number[][] = [[...original.addresses], [], [], []];
  const newLabel = (): number => addresses.push(0) - 1;
  function add(instruction: Instruction, origin: number): void {
    if ('label' in instruction && !isJump(instruction)) addresses[instruction.label] = code.length;
    code.push(instruction);
    owners.push(routines.length);
    heights.push(original.heights[origin]);
    origins.push(origin);
  }
  function copy(from: number, to: number): void {
    for (let address = from; address < to; address++) add(original.code[address], address);
  }

  let parts = original.routines.length;
  original.routines.forEach((routine, i) => {
    const start = code.length;
    let next = routine.start;
    for (const [from, to] of stretches[i]) {
      copy(next, from);
      huge.add(i).add(parts);
      add({ op: 'call', routine: parts++, sort: command, label: newLabel() }, from);
      next = to;
    }
    copy(next, routine.end);
    routines.push({ ...routine, start, end: code.length, privates: huge.has(i) ? [] : routine.privates });
  });
  for (const [from, to] of stretches.flat()) {
    const start = code.length;
    add({ op: 'label', label: newLabel() }, from);
    copy(from, to);
    add({ op: 'return' }, to);
    routines.push({ name: 'part', sort: command, start, end: code.length, privates: [], recursive: false });
  }
  return { program: { ...original, code, routines, addresses, owners, heights }, huge, originOf: (at) => origins[at] };
}
