// A unit is a stretch of stack code that becomes one function.
import { entry, present, reachable } from '../../theories/collections';
import { effectOf, routineOf, type StackProgram } from '../stack/code';
import { loopsOf } from './loops';

export interface CodeUnit {
  /** A routine is called from other fast code. A region is entered from outside, with its state in memory. */
  readonly kind: 'routine' | 'region';
  readonly routine: number;
  readonly from: number;
  readonly to: number;
  /** The slots beneath this one are never touched, so they need not even fit in 64 bits. */
  readonly floor: number;
  /** The cells that it reads or writes, and those that it writes. A routine's private cells are not among them. */
  readonly cells: ReadonlySet<number>;
  readonly written: ReadonlySet<number>;
  readonly callees: ReadonlySet<number>;
  /** A measure of the size of its code, which must write out every slot wherever it may stop. */
  readonly weight: number;
}

/** Finds the units of a program, each once. */
export class Units {
  private readonly routines = new Map<number, CodeUnit>();
  private readonly effects = new Map<number, Pick<CodeUnit, 'cells' | 'written'>>();

  constructor(private readonly program: StackProgram) {}

  routine(index: number): CodeUnit {
    const { start, end } = this.program.routines[index];
    return entry(this.routines, index, () => this.measured('routine', start, end));
  }

  /** The region that starts at address 0 or at a `loop`: all the rest of a routine if this is its head, else the loop. */
  region(from: number): CodeUnit {
    const { code, routines, owners } = this.program;
    const { start, end } = routines[owners[from]];
    let head = start;
    while (owners[from] !== 0 && code[head].op !== 'loop') head++;
    return this.measured('region', from, from === head ? end : present(loopsOf(this.program).ends.get(from)));
  }

  /** Every routine that a unit can come to call, nearest first. */
  calledBy(unit: CodeUnit): CodeUnit[] {
    return [...reachable(unit.callees, (index) => this.routine(index).callees)].map((index) => this.routine(index));
  }

  /** The cells that a call may touch, and those that it may change. */
  effectOf(routine: number): Pick<CodeUnit, 'cells' | 'written'> {
    const unit = this.routine(routine);
    return entry(this.effects, routine, () => touchedBy([unit, ...this.calledBy(unit)]));
  }

  private measured(kind: CodeUnit['kind'], from: number, to: number): CodeUnit {
    const { code, heights, owners, routines } = this.program;
    const own = new Set(kind === 'routine' ? routines[owners[from]].privates : []);
    const [cells, written, callees] = [new Set<number>(), new Set<number>(), new Set<number>()];
    let [floor, slots] = [kind === 'routine' ? 0 : heights[from], 0];
    for (let address = from; address < to; address++) {
      const instruction = code[address];
      floor = Math.min(floor, instruction.op === 'return' ? 0 : heights[address] - effectOf(instruction)[0]);
      slots += heights[address];
      const callee = routineOf(instruction);
      if (callee !== undefined) callees.add(callee);
      if ((instruction.op !== 'load' && instruction.op !== 'store') || own.has(instruction.cell)) continue;
      cells.add(instruction.cell);
      if (instruction.op === 'store') written.add(instruction.cell);
    }
    const weight = (to - from) * (1 - floor) + slots;
    return { kind, routine: owners[from], from, to, floor, cells, written, callees, weight };
  }
}

export function touchedBy(units: readonly CodeUnit[]): Pick<CodeUnit, 'cells' | 'written'> {
  return {
    cells: new Set(units.flatMap((unit) => [...unit.cells])),
    written: new Set(units.flatMap((unit) => [...unit.written])),
  };
}
