// Bounds-check hoisting, and the same for overflow checks.
//
// In a counted loop, a counter moves one way up to a fixed bound. What is linear in the counter lies between its values for the
// first round and the last, so a check that passes for those two passes for all. Such a loop gets a copy without these
// checks. If one of them fails, the original runs, in C or in the exact tier. So faults and overflows come just when they did.
import {
  application,
  applicationsIn,
  factorsOf,
  isLocation,
  Linearity,
  operatorOf,
  type Formula,
  type Requirement,
} from './formulas';
import { Magnitudes, type Bounded } from './magnitudes';
import {
  isAt,
  keyOf,
  writtenBy,
  type Location,
  type Operand,
  type PlannedStatement,
  type RegisterStatement,
  type StatementOf,
} from './statement';

interface Induction {
  readonly counter: Location;
  readonly rising: boolean;
  readonly bound: Formula;
  /** Whether the counter stops short of the bound. */
  readonly strict: boolean;
}

export interface CountedLoop extends Induction {
  /** The index after the loop's last statement. */
  readonly end: number;
  /** Each of these must be short, and may be computed once those before it are. */
  readonly factors: readonly Formula[];
  /** These must be moderate. */
  readonly summands: readonly Formula[];
  /** These must not be negative. */
  readonly steps: readonly Formula[];
  /** These must hold at both ends. */
  readonly requirements: readonly Requirement[];
  readonly copy: readonly PlannedStatement[];
}

const longestLoop = 200;

/** What the locations hold, by key: nothing is known of one that maps to `undefined`, and an absent one is unchanged. */
type Contents = Map<number, Formula | undefined>;

function valueIn(contents: Contents, operand: Operand): Formula | undefined {
  return operand.kind !== 'constant' && contents.has(keyOf(operand)) ? contents.get(keyOf(operand)) : operand;
}

function joined(a: Contents | undefined, b: Contents | undefined): Contents | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  return new Map([...a, ...b].map(([key, value]) => [key, a.get(key) === b.get(key) ? value : undefined]));
}

/** One walk through a loop, which finds its induction variable at the first test, and from there on the checks that can go. */
class Hoisting {
  private readonly written: readonly Location[];
  private readonly inside: ReadonlySet<number>;
  private readonly arriving = new Map<number, Contents | undefined>();
  /** Nothing, where the copy cannot get to. */
  private contents: Contents | undefined = new Map();
  private induction?: Induction & { readonly linearity: Linearity };
  /** The statements of the copy, and how many of them come before the counter has been tested. */
  private readonly reached: RegisterStatement[] = [];
  private untested = 0;
  private readonly requirements: Requirement[] = [];
  private readonly steps: Formula[] = [];
  private readonly advances: Formula[] = [];
  private readonly outcomes = new Map<RegisterStatement, boolean>();
  private readonly arithmetic = new Map<RegisterStatement, readonly (Formula | undefined)[]>();
  /** Whether every round moves the counter. */
  private progresses = true;
  private readonly indexed = new Set<RegisterStatement>();

  constructor(
    private readonly loop: readonly RegisterStatement[],
    private readonly faultsAt: (place: RegisterStatement | number) => boolean,
  ) {
    this.written = loop.flatMap(writtenBy);
    this.inside = new Set(loop.flatMap((it) => (it.kind === 'label' || it.kind === 'loop' ? it.label : [])));
  }

  counted(end: number, labelShift: number): CountedLoop | undefined {
    if (!this.loop.every((statement) => this.follow(statement))) return undefined;
    const { induction, requirements, steps, reached } = this;
    if (induction === undefined) return undefined;
    const { counter, bound } = induction;
    const used = requirements.length === 0 ? [] : [...requirements.map(({ formula }) => formula), ...this.advances];
    const linear = [...(used.length === 0 ? [] : [counter]), ...[bound, ...steps, ...used].flatMap(factorsOf)];
    const bounded = this.bounded(induction, linear);
    if (requirements.length + bounded.length === 0) return undefined;
    const safe = new Set([
      ...used.flatMap(applicationsIn).map(({ statement }) => statement),
      ...bounded.flatMap(({ statements }) => statements),
    ]);
    const copy = reached.map((statement, i): PlannedStatement => ({
      ...statement,
      ...('label' in statement && this.inside.has(statement.label) && { label: statement.label + labelShift }),
      safe: i >= this.untested && (safe.has(statement) || this.indexed.has(statement)),
      holds: this.outcomes.get(statement),
    }));
    // The counter goes as far as the bound.
    const withBound = (list: Formula[]): Formula[] =>
      list.some((it) => isLocation(it, counter)) ? [...list, bound] : list;
    const factors = withBound([...linear, ...bounded.flatMap((it) => it.factors)]);
    const summands = withBound(bounded.flatMap((it) => it.summands)).filter(
      (it) => !factors.some((factor) => factor === it || isLocation(factor, it)),
    );
    return { ...induction, end, factors, summands, steps, requirements, copy };
  }

  /** The further overflow checks that can go, if that is worth a copy and does not put the `linear` tests at risk. */
  private bounded({ counter, strict }: Induction, linear: readonly Formula[]): Bounded[] {
    const magnitudes = new Magnitudes(counter, this.written, this.arithmetic);
    const found = [...magnitudes.results(), ...(this.progresses ? magnitudes.totals(this.reached) : [])];
    if (this.requirements.length > 0)
      return found.filter(({ factors }) => factors.every((factor) => linear.some((it) => isLocation(it, factor))));
    // A step of one up to a strict bound is plainly safe. And beside input or output, checks cost nothing.
    const isPlain = strict && this.steps.length === 0 && found.length <= this.advances.length;
    const transfers = this.reached.some(
      (it) => it.kind === 'primitive' && !it.primitive.subscripts && !it.primitive.total,
    );
    return isPlain || transfers ? [] : found;
  }

  /** Gives up by answering false. */
  private follow(statement: RegisterStatement): boolean {
    if (statement.kind === 'label') this.contents = joined(this.contents, this.arriving.get(statement.label));
    const { contents } = this;
    if (contents === undefined) return true;
    this.reached.push(statement);
    const operands = statement.operands.map((operand) => valueIn(contents, operand));
    switch (statement.kind) {
      case 'loop':
      case 'label':
        return true;
      case 'move':
        contents.set(keyOf(statement.to), operands[0]);
        return true;
      case 'compute':
      case 'primitive':
        if (statement.kind === 'primitive') this.subscript(statement, operands[0]);
        else if (this.induction && !statement.wraps) this.arithmetic.set(statement, operands);
        if (statement.to) contents.set(keyOf(statement.to), application(statement, operands));
        return true;
      case 'unless': {
        const test = statement.operator ? application(statement, operands) : operands[0];
        return this.induction ? this.branch(statement, test, contents) : this.start(statement, test);
      }
      case 'jump':
        this.contents = undefined;
        return this.jump(statement.label, contents);
      case 'fault':
      case 'return':
        this.contents = undefined;
        return true;
      case 'call':
      case 'enact':
      case 'heap':
      case 'large':
        return false;
    }
  }

  private start({ label }: StatementOf<'unless'>, test: Formula | undefined): boolean {
    const order = operatorOf(test)?.order;
    if (this.inside.has(label) || test?.kind !== 'application' || order === undefined) return false;
    this.untested = this.reached.length;
    return test.operands.some((counter, side) => {
      if (counter.kind === 'application' || counter.kind === 'constant') return false;
      if (!this.written.some((location) => isAt(counter, location))) return false;
      const [bound, linearity] = [test.operands[1 - side], new Linearity(counter, this.written)];
      if (linearity.of(bound)?.moves !== false) return false;
      if (bound.kind === 'constant' && BigInt.asIntN(32, bound.value) !== bound.value) return false;
      this.induction = { counter, bound, rising: side === order.lesser, strict: order.strict, linearity };
      return true;
    });
  }

  private subscript(statement: StatementOf<'primitive'>, index: Formula | undefined): void {
    if (!statement.primitive.subscripts || !index || !this.induction?.linearity.of(index)) return;
    this.requirements.push({ formula: index, array: statement.subject });
    this.indexed.add(statement);
  }

  private branch(statement: StatementOf<'unless'>, test: Formula | undefined, contents: Contents): boolean {
    const holds = this.faultsAt(statement.label) ? true : this.faultsAt(statement) ? false : undefined;
    const requirements = test && holds !== undefined && this.induction?.linearity.requirements(test, holds);
    if (!requirements) return this.jump(statement.label, new Map(contents));
    this.requirements.push(...requirements);
    this.outcomes.set(statement, holds);
    if (holds) return true;
    this.contents = undefined;
    return this.jump(statement.label, contents);
  }

  private jump(label: number, contents: Contents): boolean {
    if (this.induction === undefined) return false;
    if (label !== (this.loop[0] as StatementOf<'loop'>).label) {
      this.arriving.set(label, joined(this.arriving.get(label), contents));
      return true;
    }
    const { counter, rising, linearity } = this.induction;
    const isCounter = (formula: Formula): boolean => isLocation(formula, counter);
    const next = valueIn(contents, counter);
    this.progresses &&= next?.kind === 'application';
    if (next?.kind !== 'application') return next !== undefined && isCounter(next);
    const step = operatorOf(next)?.step;
    const [a, b] = step === 'up' && !isCounter(next.operands[0]) ? next.operands.toReversed() : next.operands;
    if (step !== (rising ? 'up' : 'down') || !isCounter(a) || !linearity.of(next)) return false;
    this.advances.push(next);
    this.progresses &&= b === undefined || (b.kind === 'constant' && b.value > 0n);
    if (b !== undefined) this.steps.push(b);
    return b === undefined || linearity.of(b)?.moves === false;
  }
}

/**
 * The counted loops among the innermost loops, by the index of their heads. A copy adds `labelShift` to its own labels.
 * If `sparing`, overflow checks alone are no reason for a copy.
 */
export function countedLoopsOf(
  statements: readonly RegisterStatement[],
  labelShift = 0,
  sparing = false,
): Map<number, CountedLoop> {
  const [places, ends] = [new Map<RegisterStatement | number, number>(), new Map<number, number>()];
  statements.forEach((statement, i) => {
    if (statement.kind === 'label' || statement.kind === 'loop') places.set(statement.label, i);
    if (statement.kind === 'unless') places.set(statement, i);
    const head = statement.kind === 'jump' || statement.kind === 'unless' ? places.get(statement.label) : undefined;
    if (head !== undefined) ends.set(head, i + 1);
  });
  /** Whether a fault comes straight after a label, or after a test that holds. */
  const faultsAt = (place: RegisterStatement | number): boolean => {
    let i = (places.get(place) ?? statements.length) + 1;
    while (['move', 'compute', 'label'].includes(statements[i]?.kind)) i++;
    return statements[i]?.kind === 'fault';
  };

  const countedLoops = new Map<number, CountedLoop>();
  for (const [head, end] of ends) {
    const loop = end - head > longestLoop ? [] : statements.slice(head, end);
    if (loop.filter(({ kind }) => kind === 'loop').length !== 1) continue;
    const counted = new Hoisting(loop, faultsAt).counted(end, labelShift);
    if (counted !== undefined && !(sparing && counted.requirements.length === 0)) countedLoops.set(head, counted);
  }
  return countedLoops;
}

/** For each statement, whether it lies in one of these loops. */
export function coveredBy(loops: ReadonlyMap<number, CountedLoop>, length: number): Uint8Array {
  const covered = new Uint8Array(length);
  for (const [head, { end }] of loops) covered.fill(1, head, end);
  return covered;
}
