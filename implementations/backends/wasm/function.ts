// One unit as a WebAssembly function, with its slots and its busiest cells in locals.
import { present, range } from '../../../theories/collections';
import { isTest } from '../../../theories/terms/value-operators';
import type { Annotate } from '../../../theories/text/source';
import type { Computation, Cursor } from '../../machine-code';
import type { Width } from '../../runtime/arrays';
import { fallsThrough, type StackProgram } from '../../stack/code';
import { baseCaseAt } from '../base-cases';
import { factsOf, type Facts, type Guard } from '../facts';
import { identifier } from '../identifiers';
import { anything, within, type Interval } from '../intervals';
import { livenessOf } from '../liveness';
import { loopsOf } from '../loops';
import { nest } from '../nesting';
import { statementsOf } from '../registers';
import type { Location, Operand, PlannedStatement, RegisterStatement, StatementOf } from '../statement';
import type { CodeUnit, Units } from '../unit';
import { elementRanges } from '../widths';
import { indicesOf, type HostFunction, type WasmContext, type WasmOperand, type Window } from './context';
import { cursorAddress, outsideWindow } from './elements';
import { isTrue, valueOf, type WasmScope } from './formulas';
import { Frame } from './frame';
import { failedAssumptionAt, fuelAt, stackRoom, stoppedAt, type Layout } from './layout';
import { changedOnEntry, emitLoopEntry } from './loop-entry';
import { cursorAssumption, loopAssumption, sumsAssumption, wasmPlanOf, type WasmPlan } from './plan';
import { i32, i64, load, outside, rarely, store, type Local, type WasmFunction, type WasmType } from './text';

export interface WasmEnvironment {
  readonly program: StackProgram;
  readonly layout: Layout;
  readonly units: Units;
  readonly metered: boolean;
  readonly marked: boolean;
  /** If given, a function stops after this many rounds of its loops, so that it is called afresh. */
  readonly pauseAfter?: number;
  /** The cells that the code must leave to the exact tier. */
  readonly largeCells?: ReadonlySet<number>;
  /** For a module that is only to be read. */
  readonly annotate?: Annotate;
  /** The arrays' windows, if the code may take them to be fixed. */
  readonly windows?: readonly Window[];
  readonly widths: readonly Width[];
  /** The assumptions that the code may act on, if any, and the number by which it reports each. */
  readonly assumptions?: { readonly allows: (name: string) => boolean; readonly numberOf: (name: string) => number };
  /** The routines that the module has. A call of any other is left to the exact tier. */
  readonly included: ReadonlySet<number>;
  /** Collects the host functions that are used. */
  readonly imports: Set<HostFunction>;
}

type Point = Pick<RegisterStatement, 'address' | 'slots'>;

function functionName({ routines }: StackProgram, routine: number): string {
  return `$${identifier(routines[routine].name, routine)}`;
}

const typed = (type: WasmType, names: readonly string[]): Local[] => names.map((name) => ({ name, type }));

class FunctionEmitter implements WasmScope {
  readonly marked: boolean;
  readonly metered: boolean;
  readonly layout: Layout;
  private readonly lines: string[] = [];
  private readonly declared = new Map<string, Local>();
  private readonly plan: WasmPlan;
  private readonly frame: Frame;
  private here: Point;
  /** The loop whose sums are at hand, as the assumption that the code will not stop before this address. */
  private summed?: { readonly assumption: string; readonly end: number };

  constructor(
    private readonly unit: CodeUnit,
    private readonly env: WasmEnvironment,
  ) {
    const lowered = statementsOf(env.program, unit.from, unit.to, env.largeCells);
    this.marked = env.marked;
    this.metered = env.metered;
    this.layout = env.layout;
    this.plan = wasmPlanOf(lowered, this, (name) => env.assumptions?.allows(name) === true);
    this.frame = new Frame(env.program, env.layout, unit, { ...lowered, registers: this.plan.registers });
    this.here = this.settledAt(unit.from);
  }

  function(): WasmFunction {
    const { program } = this.env;
    const { source, target } = program.routines[this.unit.routine].sort;
    const wide = typed('i64', [...this.frame.locals, '$held']);
    const [room, ...narrow] = typed('i32', [
      '$room',
      '$address',
      '$cursor',
      ...(this.env.pauseAfter ? ['$rounds'] : []),
    ]);
    const roomLeft = `(local.tee $room (i32.sub (local.get $room) ${i32(64 + 16 * wide.length)}))`;

    this.emitAll(['block $stop', ...this.frame.loadCells()]);
    if (this.unit.kind === 'region') this.emitAll([`(local.set $room ${i32(stackRoom)})`, ...this.frame.readSlots()]);
    else this.stopIf(`(i32.lt_s ${roomLeft} ${i32(0)})`);
    this.body();
    this.emitAll(['end', ...this.frame.writeRest()]);
    narrow.push(...this.declared.values());

    if (this.unit.kind === 'region')
      return { name: '$region', params: [], results: [], locals: [...wide, room, ...narrow], body: this.lines };
    return {
      name: functionName(program, this.unit.routine),
      params: [...wide.slice(0, source.length), room],
      results: [...target].map(() => 'i64'),
      locals: [...wide.slice(source.length), ...narrow],
      body: [...this.lines, ...[...target].map(() => i64(0))],
    };
  }

  emit(...lines: string[]): void {
    this.emitAll(lines);
  }

  stopIf(condition: string): void {
    const { summed, here } = this;
    this.failIf(condition, summed && here.address < summed.end ? summed.assumption : undefined);
  }

  declare(name: string, type: WasmType): void {
    this.declared.set(name, { name, type });
  }

  hold(value: string): string {
    this.emit(`(local.set $held ${value})`);
    return '(local.get $held)';
  }

  host(name: HostFunction, ...operands: string[]): string {
    this.env.imports.add(name);
    return `(${['call', `$${name}`, ...operands].join(' ')})`;
  }

  window(array: number): ReturnType<WasmContext['window']> {
    return this.env.windows?.[array] ?? { keptAt: this.env.layout.window(array) };
  }

  width(array: number): Width {
    return this.env.widths[array];
  }

  elements(array: number): Interval {
    return elementRanges[this.width(array)];
  }

  isDead({ kind, index }: Location, { address, slots }: Point): boolean {
    if (kind === 'register') return index >= slots.settled;
    const { bits, at } = livenessOf(this.env.program, this.unit.routine);
    return bits.has(index) && (at(address) & present(bits.get(index))) === 0;
  }

  get(operand: Operand): string {
    return this.frame.get(operand);
  }

  set(location: Location, value: string): void {
    this.emit(this.frame.set(location, value));
  }

  private emitAll(lines: readonly string[]): void {
    for (const line of lines) this.lines.push(line);
  }

  /** The lines that open and close blocks stay as they are, for the printer indents by them. */
  private annotateFrom(first: number): void {
    const { annotate, program } = this.env;
    if (annotate === undefined) return;
    for (let i = first; i < this.lines.length; i++)
      if (this.lines[i].startsWith('(')) this.lines[i] = annotate(this.lines[i], program.code[this.here.address].at);
  }

  private settledAt(address: number, height = this.env.program.heights[address]): Point {
    return { address, slots: { settled: height, above: [] } };
  }

  private stop(point: Point): void {
    this.emitAll([...this.frame.writeSlots(point), '(br $stop)']);
  }

  private body(): void {
    const { program, assumptions, windows, units } = this.env;
    const loopEnd = (address: number): number => present(loopsOf(program).ends.get(address));
    const { statements } = this.plan;
    const { opens, closes } = nest(statements, loopEnd);
    const facts = factsOf(statements, {
      mayAssume: (assumption) => assumptions?.allows(assumption) === true,
      cellsWrittenBy: (routine) => units.effectOf(routine).written,
      cells: this.frame.cells,
      windows: windows?.map(indicesOf),
      elements: (array) => this.elements(array),
      loopEnd,
      changedOnEntry: (address) => {
        const loop = this.plan.counted.get(address);
        return loop ? changedOnEntry(loop, this) : [];
      },
    });
    const close = (i: number): void => this.emitAll(range(closes.get(i) ?? 0).map(() => 'end'));
    statements.forEach((statement, i) => {
      this.here = statement;
      close(i);
      if (statement.kind === 'loop') this.enter(statement.address);
      for (const guard of facts[i].guards) this.guard(guard);
      if (statement.kind === 'primitive' && statement.cursor?.sets) this.setCursor(statement, statement.cursor);
      for (const { kind, label } of opens.get(i) ?? []) this.emit(`${kind} $L${label}`);
      const first = this.lines.length;
      this.statement(statement, facts[i]);
      this.annotateFrom(first);
    });
    close(statements.length);
    if (fallsThrough(program.code[this.unit.to - 1])) this.stop(this.settledAt(this.unit.to));
  }

  private failIf(condition: string, assumption?: string): void {
    const number = assumption === undefined ? undefined : this.env.assumptions?.numberOf(assumption);
    this.emit(condition, rarely, ...(number === undefined ? [] : [store('i32', failedAssumptionAt, i32(number))]));
    this.stop(this.here);
    this.emit('end');
  }

  private guard({ operand, range: allowed, assumption }: Guard): void {
    const condition = outside(this.frame.get(operand), allowed);
    return assumption === undefined ? this.stopIf(condition) : this.failIf(condition, assumption);
  }

  private enter(address: number): void {
    const loop = this.plan.counted.get(address);
    if (loop === undefined) return;
    emitLoopEntry(loop, this, (condition) => this.failIf(condition, loopAssumption(address)));
    if (loop.sums)
      this.summed = { assumption: sumsAssumption(address), end: present(loopsOf(this.env.program).ends.get(address)) };
  }

  private setCursor({ subject, operands }: StatementOf<'primitive'>, cursor: Cursor): void {
    const index = this.frame.get(operands[0]);
    this.failIf(outsideWindow(this, subject, index, cursor.span), cursorAssumption(subject));
    this.emit(`(local.set $cursor ${cursorAddress(this, subject, index, cursor)})`);
  }

  private statement(statement: PlannedStatement, { ranges }: Facts): void {
    const { frame } = this;
    const operands = statement.operands.map((operand, i): WasmOperand => {
      const { low, high } = ranges[i];
      return { code: low === high ? i64(low) : frame.get(operand), low, high };
    });
    const [a, b = a] = operands;
    const applied = (operator: Computation, unchecked = false): string =>
      operator.wasm(a, b, this, unchecked || within(operator.range(a, b), anything));
    switch (statement.kind) {
      case 'move':
        return this.emit(frame.set(statement.to, a.code));
      case 'compute': {
        const result = applied(statement.operator, statement.wraps || statement.safe);
        return this.emit(frame.set(statement.to, isTest(statement.operator) ? `(i64.extend_i32_u ${result})` : result));
      }
      case 'primitive': {
        const result = statement.primitive.wasm(this, statement, a, b);
        return this.emit(statement.to === undefined ? result : frame.set(statement.to, result));
      }
      case 'label':
        return;
      case 'loop':
        return this.loop(statement.address);
      case 'jump':
        return this.jump(statement.label);
      case 'unless': {
        const { operator, label } = statement;
        const holds = operator?.decided?.(a, b);
        if (holds !== undefined) return holds ? undefined : this.jump(label);
        return this.jump(label, operator ? `(i32.eqz ${applied(operator)})` : `(i64.eqz ${a.code})`);
      }
      case 'enact':
      case 'heap':
        return this.stop(statement);
      case 'call':
        return this.call(statement, operands);
      case 'return':
        if (this.unit.kind === 'region') return this.stop(statement);
        return this.emitAll([...frame.storeCells(), `(${['return', ...operands.map(({ code }) => code)].join(' ')})`]);
      case 'large':
      case 'fault':
        return this.stop(statement);
    }
    return statement satisfies never;
  }

  private loop(address: number): void {
    const { pauseAfter, metered, program } = this.env;
    if (pauseAfter && loopsOf(program).ends.get(address) !== address + 1)
      this.failIf(`(i32.eq (local.tee $rounds (i32.add (local.get $rounds) ${i32(1)})) ${i32(pauseAfter)})`);
    if (!metered) return;
    this.stopIf(`(i64.eqz ${load('i64', fuelAt)})`);
    this.emit(store('i64', fuelAt, `(i64.sub ${load('i64', fuelAt)} ${i64(1)})`));
  }

  private jump(label: number, condition?: string): void {
    const address = this.env.program.addresses[label];
    if (address >= this.unit.from && address < this.unit.to) {
      return this.emit(condition === undefined ? `(br $L${label})` : `(br_if $L${label} ${condition})`);
    }
    this.here = this.settledAt(address);
    return condition === undefined ? this.stop(this.here) : this.stopIf(condition);
  }

  private call(statement: StatementOf<'call'>, operands: readonly WasmOperand[]): void {
    const [{ address, base }, { routine, sort }] = [statement, statement.instruction];
    const { program, units, included } = this.env;
    if (!included.has(routine)) return this.stop(statement);
    const { cells, written } = units.effectOf(routine);
    const words = ['call', functionName(program, routine), ...operands.map(({ code }) => code), '(local.get $room)'];
    const results = range(sort.target.length).map((i) => `(local.set $r${base + i})`);
    const early = this.metered ? undefined : baseCaseAt(program, statement);
    if (early) {
      this.emit('block $called', isTrue(early.test, this, early.holds), 'if');
      this.emit(`(local.set $r${base} ${valueOf(early.result, this).code})`, '(br $called)', 'end');
    }
    this.emitAll([...this.frame.storeCells(cells), `(${words.join(' ')})`]);
    this.emitAll([...results.reverse(), ...this.frame.loadCells(written)]);
    // If the callee stopped, this frame follows it out, as one that waits at this call.
    this.here = this.settledAt(address, base);
    this.stopIf(load('i32', stoppedAt));
    if (early) this.emit('end');
  }
}

export function emitFunction(unit: CodeUnit, env: WasmEnvironment): WasmFunction {
  return new FunctionEmitter(unit, env).function();
}
