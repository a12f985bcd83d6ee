// Range analysis, which lets checks be dropped.
//
// Fast code may stop wherever it likes, so it can also act on assumptions: that factors are small, that a counter is not
// negative. A guard stops the run if an assumption fails, and from the guard on the assumption is a fact.
import { last, present } from '../../theories/collections';
import { anything, exactly, hull, narrowed, natural, small, widened, within, type Interval } from './intervals';
import { cellAt, keyOf, writtenBy, type Location, type Operand, type PlannedStatement } from './statement';

export interface Guard {
  readonly operand: Operand;
  readonly range: Interval;
  /** The name of the assumption, to give it up by. A guard without one checks what must be checked anyway. */
  readonly assumption?: string;
}

/** What holds at a statement, once its guards have passed. A loop's guards come before the loop. */
export interface Facts {
  readonly guards: readonly Guard[];
  readonly ranges: readonly Interval[];
}

export interface AnalysisContext {
  readonly mayAssume: (assumption: string) => boolean;
  /** The indices in each array's window, if those are fixed. */
  readonly windows?: readonly Interval[];
  readonly elements: (array: number) => Interval;
  /** The cells to follow. The others may hold anything. */
  readonly cells: ReadonlyMap<number, unknown>;
  readonly loopEnd: (address: number) => number;
  /** The locations that may change just before the loop at an address, if some of its rounds are done in bulk. */
  readonly changedOnEntry?: (address: number) => readonly Location[];
  readonly cellsWrittenBy: (routine: number) => ReadonlySet<number>;
}

/** By location; whatever is absent may be anything. */
type Ranges = Map<number, Interval>;

/** States are copied at each branch, so they are kept small. */
const mostRegisters = 16;
/** Once the passes have seen this many statements, the next assumes nothing of what loops carry round, and so is the last. */
const mostWork = 4000;
const [mostPasses, mostGuardsAtLoop, deepestLoop] = [8, 6, 24];

interface LoopSummary {
  readonly written: Set<number>;
  /** The locations that arithmetic in the loop reads before the loop has written them. */
  readonly inputs: Map<number, Location>;
  /** By key, where each safe step starts from. That counts as an input if arithmetic reads the step's result. */
  readonly stepped: Map<number, Location>;
  readonly end: number;
  /** What the locations that it writes may hold when it jumps back, as far as is known so far. */
  carried?: Ranges;
}

function joined(a: Ranges | undefined, b: Ranges | undefined): Ranges | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  const shared = [...a].filter(([key]) => b.has(key));
  return new Map(shared.map(([key, range]) => [key, hull(range, present(b.get(key)))]));
}

function safeStepOf(statement: PlannedStatement): { readonly from: Location; readonly to: Location } | undefined {
  if (statement.kind !== 'compute' || !statement.safe || !statement.operator.step) return undefined;
  const [from] = statement.operands;
  return from.kind === 'constant' ? undefined : { from, to: statement.to };
}

class RangeAnalysis {
  private readonly loops = new Map<number, LoopSummary>();
  private state: Ranges = new Map();
  /** By label: the states that jump forward to it, joined; and the state at a loop's head. */
  private arriving = new Map<number, Ranges>();
  private heads = new Map<number, Ranges>();
  private guards: Guard[] = [];
  private converged = false;

  constructor(
    private readonly statements: readonly PlannedStatement[],
    private readonly context: AnalysisContext,
  ) {}

  run(): Facts[] {
    if (!this.summariseLoops())
      return this.statements.map(({ operands }) => ({
        guards: [],
        ranges: operands.map((each) => this.rangeOf(each)),
      }));
    for (let pass = 1; ; pass++) {
      if (pass >= mostPasses || pass * this.statements.length > mostWork)
        this.loops.forEach((loop) => (loop.carried = new Map()));
      const facts = this.pass();
      if (this.converged) return facts;
    }
  }

  private follows({ kind, index }: Location): boolean {
    return kind === 'cell' ? this.context.cells.has(index) : index < mostRegisters;
  }

  private changedBy(statement: PlannedStatement): number[] {
    if (statement.kind !== 'call') return writtenBy(statement).map(keyOf);
    const { routine, sort } = statement.instruction;
    const written = this.context.cellsWrittenBy(routine);
    const cells = [...this.context.cells.keys()].filter((cell) => written.has(cell));
    return [...cells.map(cellAt).map(keyOf), ...Array.from(sort.target, (_, i) => statement.base + i)];
  }

  private summariseLoops(): boolean {
    const open: LoopSummary[] = [];
    for (const statement of this.statements) {
      while (open.length > 0 && last(open).end <= statement.address) open.pop();
      if (statement.kind === 'loop') {
        const end = this.context.loopEnd(statement.address);
        const loop: LoopSummary = { written: new Set(), inputs: new Map(), stepped: new Map(), end };
        this.loops.set(statement.label, loop);
        if (open.push(loop) > deepestLoop) return false;
      }
      const checked = !statement.safe && !statement.cursor;
      const computes =
        checked &&
        ('operator' in statement ||
          (statement.kind === 'primitive' && !statement.primitive.subscripts) ||
          statement.kind === 'move');
      const step = safeStepOf(statement);
      const changed = open.length === 0 ? [] : this.changedBy(statement);
      for (const { written, inputs, stepped } of open) {
        for (const operand of computes ? statement.operands : []) {
          if (operand.kind === 'constant') continue;
          const input = written.has(keyOf(operand)) ? stepped.get(keyOf(operand)) : operand;
          if (input && this.follows(input)) inputs.set(keyOf(input), input);
        }
        if (step && !written.has(keyOf(step.from))) stepped.set(keyOf(step.to), step.from);
        for (const key of changed) written.add(key);
      }
    }
    return true;
  }

  private rangeOf(operand: Operand): Interval {
    return operand.kind === 'constant' ? exactly(operand.value) : (this.state.get(keyOf(operand)) ?? anything);
  }

  private learn(operand: Operand, range: Interval, state = this.state): void {
    if (operand.kind !== 'constant' && this.follows(operand)) state.set(keyOf(operand), narrowed(anything, range));
  }

  /** The range of an operand, after a guard if it needs one and can pass one. */
  private guarded(operand: Operand, range: Interval | undefined, assumption?: string): Interval {
    const known = this.rangeOf(operand);
    if (
      range === undefined ||
      within(known, range) ||
      (assumption !== undefined && !this.context.mayAssume(assumption))
    )
      return known;
    const result = narrowed(known, range);
    if (!within(result, range)) return known;
    this.guards.push({ operand, range, assumption });
    this.learn(operand, result);
    return result;
  }

  private enter(label: number): void {
    const { inputs, written, carried } = present(this.loops.get(label));
    for (const [key, location] of inputs) {
      const name = location.kind === 'cell' ? `cell ${location.index}` : `slot ${location.index} at ${label}`;
      if (this.guards.length < mostGuardsAtLoop && !written.has(key)) this.guarded(location, small, `small ${name}`);
      if (this.guards.length < mostGuardsAtLoop) this.guarded(location, natural, `natural ${name}`);
    }
    for (const [key, range] of carried === undefined ? [] : this.state) {
      if (written.has(key)) this.state.set(key, hull(range, carried?.get(key) ?? anything));
    }
  }

  private jumpBack(loop: LoopSummary, state: Ranges, head: Ranges): void {
    const carried: Ranges = new Map();
    for (const [key, old] of head) {
      const next = state.get(key) ?? anything;
      if (!loop.written.has(key)) continue;
      this.converged &&= within(next, old);
      carried.set(key, within(next, old) ? next : widened(old, next));
    }
    loop.carried = joined(loop.carried, carried);
  }

  private operands(statement: PlannedStatement): Interval[] {
    const { operands, address } = statement;
    const ranges = operands.map((operand) => this.rangeOf(operand));
    const assumed = (usual: readonly Interval[]): Interval[] =>
      operands.map((operand, i) => this.guarded(operand, usual[i], `operands at ${address}`));
    if (statement.kind === 'primitive') {
      const { primitive, subject } = statement;
      const indices = primitive.subscripts ? this.context.windows?.[subject] : undefined;
      if (indices === undefined) return assumed(primitive.usual?.(ranges[0], ranges[1]) ?? []);
      if (statement.safe || statement.cursor) this.learn(operands[0], narrowed(ranges[0], indices));
      // A lower end of 0 makes the guard cheaper.
      const cheap = ranges[0].low >= 0n ? narrowed(indices, natural) : indices;
      return [this.guarded(operands[0], cheap), ...ranges.slice(1)];
    }
    if (statement.kind !== 'compute' || statement.operator.arithmetic !== 'product' || statement.wraps) return ranges;
    const safe =
      statement.safe ||
      operands.some(({ kind }) => kind === 'constant') ||
      within(statement.operator.range(ranges[0], ranges[1]), anything);
    return safe ? ranges : assumed([small, small]);
  }

  private jump(label: number, state: Ranges): void {
    const head = this.heads.get(label);
    if (head === undefined) this.arriving.set(label, present(joined(this.arriving.get(label), state)));
    else this.jumpBack(present(this.loops.get(label)), state, head);
  }

  /** Learns what a statement does, given the ranges of its operands. */
  private transfer(statement: PlannedStatement, [a, b = a]: readonly Interval[]): void {
    switch (statement.kind) {
      case 'move':
        return this.learn(statement.to, a);
      case 'compute': {
        const result = statement.operator.range(a, b);
        return this.learn(statement.to, statement.wraps && !within(result, anything) ? anything : result);
      }
      case 'primitive': {
        const { primitive, subject, to } = statement;
        const result = primitive.subscripts ? this.context.elements(subject) : primitive.range?.(a, b);
        return to && this.learn(to, result ?? anything);
      }
      case 'loop':
        for (const location of this.context.changedOnEntry?.(statement.address) ?? [])
          this.state.delete(keyOf(location));
        this.enter(statement.label);
        return void this.heads.set(statement.label, new Map(this.state));
      case 'jump':
        return this.jump(statement.label, new Map(this.state));
      case 'unless': {
        const [{ operator, operands }, otherwise] = [statement, new Map(this.state)];
        operator?.narrowed?.(true, a, b).forEach((range, i) => this.learn(operands[i], range));
        operator?.narrowed?.(false, a, b).forEach((range, i) => this.learn(operands[i], range, otherwise));
        return this.jump(statement.label, otherwise);
      }
      case 'large':
      case 'label':
      case 'call':
      case 'enact':
      case 'heap':
      case 'return':
      case 'fault':
        return;
    }
    return statement satisfies never;
  }

  private pass(): Facts[] {
    [this.state, this.arriving, this.heads, this.converged] = [new Map(), new Map(), new Map(), true];
    let falls = true;
    return this.statements.map((statement): Facts => {
      this.guards = [];
      if (statement.kind === 'label')
        this.state = joined(falls ? this.state : undefined, this.arriving.get(statement.label)) ?? new Map();
      const ranges = this.operands(statement);
      for (const key of this.changedBy(statement)) this.state.delete(key);
      falls = statement.kind !== 'jump' && statement.kind !== 'return' && statement.kind !== 'fault';
      this.transfer(statement, ranges);
      return { guards: this.guards, ranges };
    });
  }
}

/** The facts for each statement. Past a depth of loops that no real program has, nothing is known. */
export function factsOf(statements: readonly PlannedStatement[], context: AnalysisContext): Facts[] {
  return new RangeAnalysis(statements, context).run();
}
