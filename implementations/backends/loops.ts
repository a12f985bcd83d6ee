import { entry, last } from '../../theories/collections';
import { isJump, type StackProgram } from '../stack/code';

export interface Loops {
  /** For the address of each `loop`, the address after its last jump back. Loops nest properly. */
  readonly ends: ReadonlyMap<number, number>;
  /** For each address, how many loops lie around it. */
  readonly depths: Int32Array;
  /** For the address of each `loop` that lies in another, the address of the nearest. */
  readonly parents: ReadonlyMap<number, number>;
}

/** Extends each loop, given by its head and its end, to the end of any that starts inside it. */
export function nestProperly(ends: Map<number, number>): void {
  const later: [head: number, end: number][] = [];
  for (const [head, own] of [...ends].sort(([a], [b]) => b - a)) {
    let end = own;
    for (; later.length > 0 && last(later)[0] < end; later.pop()) end = Math.max(end, last(later)[1]);
    later.push([head, end]);
    ends.set(head, end);
  }
}

function findLoops({ code, addresses }: StackProgram): Loops {
  const ends = new Map<number, number>();
  code.forEach((instruction, address) => {
    const head = isJump(instruction) ? addresses[instruction.label] : instruction.op === 'loop' ? address : Infinity;
    if (head <= address) ends.set(head, address + 1);
  });
  nestProperly(ends);
  const depths = new Int32Array(code.length + 1);
  for (const [head, end] of ends) {
    depths[head]++;
    depths[end]--;
  }
  for (let address = 1; address < code.length; address++) depths[address] += depths[address - 1];
  const [parents, open] = [new Map<number, number>(), [] as [head: number, end: number][]];
  for (const loop of ends) {
    while (open.length > 0 && last(open)[1] <= loop[0]) open.pop();
    if (open.length > 0) parents.set(loop[0], last(open)[0]);
    open.push(loop);
  }
  return { ends, depths, parents };
}

const known = new WeakMap<StackProgram, Loops>();

export function loopsOf(program: StackProgram): Loops {
  return entry(known, program, () => findLoops(program));
}

/** How much a use at this address counts, against one outside all loops. */
export function frequencyAt({ depths }: Loops, address: number): number {
  return 8 ** Math.min(depths[address], 6);
}
