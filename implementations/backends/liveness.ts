// Where a routine's busiest private cells hold a value that may still be read.
import { entry } from '../../theories/collections';
import { fallsThrough, isAccess, isJump, type StackProgram } from '../stack/code';
import { frequencyAt, loopsOf } from './loops';

export interface Liveness {
  /** The bit of each cell that is followed. */
  readonly bits: ReadonlyMap<number, number>;
  /** The bits of the cells that are live before an instruction. */
  readonly at: (address: number) => number;
}

const mostCells = 32;
/** A pass carries liveness out of one more loop. If these do not suffice, no cell is followed. */
const mostPasses = 24;

function analyse(program: StackProgram, routine: number): Liveness {
  const { code, addresses, routines } = program;
  const [{ start, end, privates }, loops] = [routines[routine], loopsOf(program)];
  const uses = new Map(privates.map((cell) => [cell, 0]));
  for (let address = start; address < end; address++) {
    const instruction = code[address];
    if (isAccess(instruction) && uses.has(instruction.cell))
      uses.set(instruction.cell, (uses.get(instruction.cell) ?? 0) + frequencyAt(loops, address));
  }
  const busiest = [...uses].sort((a, b) => b[1] - a[1]).slice(0, mostCells);
  const bits = new Map(busiest.map(([cell], i) => [cell, 1 << i]));
  const live = new Int32Array(end - start + 1);
  for (let pass = 0; pass < mostPasses && bits.size > 0; pass++) {
    let changed = false;
    for (let i = end - start - 1; i >= 0; i--) {
      const instruction = code[start + i];
      let mask = fallsThrough(instruction) ? live[i + 1] : 0;
      if (isJump(instruction)) mask |= live[addresses[instruction.label] - start];
      else if (instruction.op === 'load') mask |= bits.get(instruction.cell) ?? 0;
      else if (instruction.op === 'store') mask &= ~(bits.get(instruction.cell) ?? 0);
      changed ||= instruction.op === 'loop' && mask !== live[i];
      live[i] = mask;
    }
    if (!changed) return { bits, at: (address) => live[address - start] };
  }
  return { bits: new Map(), at: () => 0 };
}

const known = new WeakMap<StackProgram, Map<number, Liveness>>();

export function livenessOf(program: StackProgram, routine: number): Liveness {
  const routines = entry(known, program, () => new Map<number, Liveness>());
  return entry(routines, routine, () => analyse(program, routine));
}
