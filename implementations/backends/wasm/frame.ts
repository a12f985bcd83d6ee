// Where a function keeps its values, and how it writes them out when it stops.
import { range } from '../../../theories/collections';
import { greatestHeight, type StackProgram } from '../../stack/code';
import { identifier } from '../identifiers';
import { livenessOf, type Liveness } from '../liveness';
import { frequencyAt, loopsOf } from '../loops';
import type { RegisterCode } from '../registers';
import { cellAt, cellsByUse, register, type Location, type Operand, type RegisterStatement } from '../statement';
import type { CodeUnit } from '../unit';
import { stoppedAt, type Layout } from './layout';
import { i32, i64, load, store } from './text';

/** Each cell in a local must be written out wherever the function stops, which costs compile time. */
const mostLocalCells = 32;

export class Frame {
  /** The name of the local for each cell that has one. */
  readonly cells: ReadonlyMap<number, string>;
  /** The names of all locals that hold values, with the registers first. */
  readonly locals: readonly string[];
  private readonly privates: readonly number[];
  /** The other cells that are in locals. They go back to memory around calls and on the way out. */
  private readonly cached: readonly number[];
  private readonly liveness: Liveness;
  /**
   * The cells in locals that are dead in most of the unit, each with its bit. Only a stop at which one is live writes it
   * out, so that it takes no register elsewhere.
   */
  private readonly brief: ReadonlyMap<number, number>;

  constructor(
    private readonly program: StackProgram,
    private readonly layout: Layout,
    private readonly unit: CodeUnit,
    { statements, registers }: RegisterCode,
  ) {
    // A routine gains from caching a cell only if it uses it in a loop.
    const [loops, outside] = [loopsOf(program), unit.kind === 'routine' ? 1 : 0];
    const uses = cellsByUse(statements, ({ address }) => frequencyAt(loops, address) - outside);
    const wanted = uses.filter(([cell, count]) => count > 0 && unit.cells.has(cell));
    this.privates = unit.kind === 'routine' ? program.routines[unit.routine].privates : [];
    this.cached = wanted.slice(0, mostLocalCells).map(([cell]) => cell);
    const cells = [...this.privates, ...this.cached];
    this.cells = new Map(cells.map((cell) => [cell, `$${identifier(program.cells[cell], cell)}`]));
    this.liveness = livenessOf(program, unit.routine);
    const isBrief = ([cell, bit]: [number, number]): boolean =>
      this.cells.has(cell) &&
      2 * statements.filter(({ address }) => this.liveness.at(address) & bit).length < statements.length;
    this.brief = new Map([...this.liveness.bits].filter(isBrief));
    const slots = range(registers).map((i) => `$r${i}`);
    this.locals = [...slots.slice(unit.floor), ...this.cells.values()];
  }

  get(operand: Operand): string {
    if (operand.kind === 'constant') return i64(operand.value);
    const local = this.localOf(operand);
    return local === undefined ? load('i64', this.layout.cell(operand.index)) : `(local.get ${local})`;
  }

  set(location: Location, value: string): string {
    const local = this.localOf(location);
    return local === undefined ? this.toMemory(location.index, value) : `(local.set ${local} ${value})`;
  }

  /** Loads the cached cells, or those of them that are wanted. */
  loadCells(wanted?: ReadonlySet<number>): string[] {
    const cells = this.cached.filter((cell) => wanted?.has(cell) ?? true);
    return cells.map((index) => this.set(cellAt(index), load('i64', this.layout.cell(index))));
  }

  storeCells(wanted?: ReadonlySet<number>): string[] {
    const cells = this.cached.filter((cell) => this.unit.written.has(cell) && (wanted?.has(cell) ?? true));
    return cells.map((index) => this.toMemory(index, this.get(cellAt(index))));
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
    const first = 1 + this.privates.length;
    const writes = [...settled, ...slots.above].map((slot, i) => this.write('i64', 8 * (first + i), this.get(slot)));
    const live = this.liveness.at(address);
    this.brief.forEach((bit, cell) => live & bit && writes.push(this.writeCell(cell)));
    return [...writes, `(local.set $address ${i32(address)})`];
  }

  writeRest(): string[] {
    const { from, to, floor } = this.unit;
    const size = i32(8 * (1 + this.privates.length + greatestHeight(this.program, from, to + 1) - floor));
    const changed = this.cached.filter((cell) => this.unit.written.has(cell));
    return [
      ...[...changed, ...this.privates].filter((cell) => !this.brief.has(cell)).map((cell) => this.writeCell(cell)),
      this.write('i32', 0, '(local.get $address)'),
      this.write('i32', 4, size),
      store('i32', stoppedAt, `(i32.add ${load('i32', stoppedAt)} ${size})`),
    ];
  }

  private writeCell(cell: number): string {
    const [place, value] = [this.privates.indexOf(cell), this.get(cellAt(cell))];
    return place < 0 ? this.toMemory(cell, value) : this.write('i64', 8 * (1 + place), value);
  }

  private localOf({ kind, index }: Location): string | undefined {
    return kind === 'register' ? `$r${index}` : this.cells.get(index);
  }

  private toMemory(cell: number, value: string): string {
    return store('i64', this.layout.cell(cell), value);
  }

  private write(type: 'i32' | 'i64', offset: number, value: string): string {
    return `(${type}.store offset=${this.layout.frames + offset} ${load('i32', stoppedAt)} ${value})`;
  }
}
