// Where a function keeps its values, and how it writes them out when it stops.
import { range } from '../../../theories/collections';
import type { StackProgram } from '../../stack/code';
import { identifier } from '../identifiers';
import { heatAt, loopsOf } from '../loops';
import type { Lowered } from '../registers';
import { cellsByUse, register, type Location, type RegisterOperand, type RegisterStatement } from '../statement';
import type { CodeUnit } from '../unit';
import { i64, load } from './context';
import { stoppedAt, type Layout } from './layout';

/** Each cell in a local must be written out wherever the function stops, which costs compile time. */
const mostLocalCells = 32;

export class Locals {
  /** The name of the local for each cell that has one. */
  readonly cells: ReadonlyMap<number, string>;
  /** The names of all locals that hold values, with the registers first. */
  readonly locals: readonly string[];
  private readonly privates: readonly number[];
  /** The other cells that are in locals. They go back to memory around calls and on the way out. */
  private readonly borrowed: readonly number[];

  constructor(
    private readonly program: StackProgram,
    private readonly layout: Layout,
    private readonly unit: CodeUnit,
    { statements, registers }: Lowered,
  ) {
    // A routine gains from borrowing a cell only if it uses it in a loop.
    const [loops, outside] = [loopsOf(program), unit.kind === 'routine' ? 1 : 0];
    const uses = cellsByUse(statements, ({ address }) => heatAt(loops, address) - outside);
    const wanted = uses.filter(([cell, count]) => count > 0 && unit.cells.has(cell));
    this.privates = unit.kind === 'routine' ? program.routines[unit.routine].privates : [];
    this.borrowed = wanted.slice(0, mostLocalCells).map(([cell]) => cell);
    this.cells = new Map(
      [...this.privates, ...this.borrowed].map((cell) => [cell, `$${identifier(program.cells[cell], cell)}`]),
    );
    this.locals = [
      ...range(registers)
        .slice(unit.floor)
        .map((i) => `$r${i}`),
      ...this.cells.values(),
    ];
  }

  get(operand: RegisterOperand): string {
    if (operand.kind === 'constant') return i64(operand.value);
    const local = this.localOf(operand);
    return local === undefined ? load('i64', this.layout.cell(operand.index)) : `(local.get ${local})`;
  }

  set(location: Location, value: string): string {
    const local = this.localOf(location);
    return local === undefined ? this.toMemory(location.index, value) : `(local.set ${local} ${value})`;
  }

  /** Loads the borrowed cells, or those of them that are wanted. */
  borrow(wanted?: ReadonlySet<number>): string[] {
    const cells = this.borrowed.filter((cell) => wanted?.has(cell) ?? true);
    return cells.map((index) => this.set({ kind: 'cell', index }, load('i64', this.layout.cell(index))));
  }

  giveBack(wanted?: ReadonlySet<number>): string[] {
    const cells = this.borrowed.filter((cell) => this.unit.written.has(cell) && (wanted?.has(cell) ?? true));
    return cells.map((index) => this.toMemory(index, this.get({ kind: 'cell', index })));
  }

  /** Loads the slots that a region is entered with. */
  readSlots(): string[] {
    const { from, floor } = this.unit;
    return range(this.program.heights[from] - floor).map((i) =>
      this.set(register(floor + i), load('i64', this.layout.frames + 8 * i)),
    );
  }

  /** The part of the frame that depends on where the function stops. */
  writeSlots({ address, slots }: Pick<RegisterStatement, 'address' | 'slots'>): string[] {
    const { floor } = this.unit;
    const settled = range(Math.max(0, slots.settled - floor)).map((i) => register(floor + i));
    return [
      ...[...settled, ...slots.above].map((slot, i) =>
        this.write('i64', 8 * (1 + this.privates.length + i), this.get(slot)),
      ),
      `(local.set $address (i32.const ${address}))`,
    ];
  }

  writeRest(): string[] {
    const { from, to, floor } = this.unit;
    const tallest = this.program.heights.slice(from, to + 1).reduce((most, height) => Math.max(most, height));
    const size = `(i32.const ${8 * (1 + this.privates.length + tallest - floor)})`;
    return [
      ...this.giveBack(),
      this.write('i32', 0, '(local.get $address)'),
      this.write('i32', 4, size),
      ...this.privates.map((index, i) => this.write('i64', 8 * (1 + i), this.get({ kind: 'cell', index }))),
      `(i32.store (i32.const ${stoppedAt}) (i32.add ${load('i32', stoppedAt)} ${size}))`,
    ];
  }

  private localOf({ kind, index }: Location): string | undefined {
    return kind === 'register' ? `$r${index}` : this.cells.get(index);
  }

  private toMemory(cell: number, value: string): string {
    return `(i64.store (i32.const ${this.layout.cell(cell)}) ${value})`;
  }

  private write(type: 'i32' | 'i64', offset: number, value: string): string {
    return `(${type}.store offset=${this.layout.frames + offset} ${load('i32', stoppedAt)} ${value})`;
  }
}
