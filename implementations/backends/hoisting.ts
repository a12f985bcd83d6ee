// Bounds-check hoisting, and the same for overflow checks.
//
// In a counted loop, a counter moves one way up to a fixed bound. What is linear in the counter lies between its values for the
// first round and the last, so a check that passes for those two passes for all. Such a loop gets a copy without these
// checks. If one of them fails, the original runs, in C or in the exact tier. So faults and overflows come just when they did.
import { last } from '../../theories/collections';
import {
  conditionsOfBound,
  finalCount,
  holds,
  holdsLoops,
  isShort,
  labelsIn,
  statementsIn,
  type CountedLoop,
  type Induction,
  type Step,
} from './counted-loop';
import {
  applicationsIn,
  combined,
  factorsOf,
  given,
  isLocation,
  numeral,
  operatorOf,
  perform,
  valueIn,
  type Application,
  type Condition,
  type Contents,
  type Formula,
} from './formulas';
import { natural } from './intervals';
import { Linearity } from './linearity';
import { Magnitudes, moderate, type Bounded } from './magnitudes';
import { isAt, keyOf, writtenBy, type Location, type RegisterStatement, type StatementOf } from './statement';

/** Whether a fault comes straight after a label, or after a test that holds. */
export type FaultsAt = (place: RegisterStatement | number) => boolean;

function joined(a: Contents | undefined, b: Contents | undefined): Contents | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  return new Map([...a, ...b].map(([key, value]) => [key, a.get(key) === b.get(key) ? value : undefined]));
}

/** The location that a formula moves by a step, and that step. */
function stepIn(formula: Application, isCounter: (it: Formula) => boolean): [Formula, Formula] {
  const turned = operatorOf(formula)?.step === 'up' && !isCounter(formula.operands[0]);
  const [from, by = numeral(1)] = turned ? formula.operands.toReversed() : formula.operands;
  return [from, by];
}

const isOne = (formula: Formula): boolean => formula.kind === 'constant' && formula.value === 1n;

/** One walk through a loop, which finds its induction variable at the first test, and from there on the checks that can go. */
class Hoisting {
  /** Whether it has had to guess which way the counter moves. */
  guessed = false;
  private readonly written: readonly Location[];
  private readonly inside: ReadonlySet<number>;
  private readonly arriving = new Map<number, Contents | undefined>();
  /** Nothing, where the copy cannot get to. */
  private contents: Contents | undefined = new Map();
  private induction?: Induction & { readonly linearity: Linearity };
  /** For a loop that ends when the counter equals the bound: that it starts on the right side, and any step ahead in the test. */
  private meeting?: { readonly start: Condition; readonly ahead?: Application };
  /** The steps of the copy, and how many of them come before the counter has been tested. */
  private readonly reached: Step[] = [];
  private untested = 0;
  private readonly requirements: Condition[] = [];
  /** The counter's values at the jumps back, and what each adds to it. */
  private readonly advances: Formula[] = [];
  private readonly steps: Formula[] = [];
  private readonly arithmetic = new Map<RegisterStatement, readonly (Formula | undefined)[]>();
  private readonly indices = new Map<number, Formula>();

  constructor(
    private readonly loop: readonly Step[],
    private readonly faultsAt: FaultsAt,
    /** The way that the counter is taken to move, if its test does not say. */
    private readonly rising: boolean,
  ) {
    this.written = statementsIn(loop).flatMap(writtenBy);
    this.inside = labelsIn(loop);
  }

  counted(sparing: boolean): CountedLoop | undefined {
    if (!this.loop.every((step, i) => this.follow(step, i))) return undefined;
    const { induction, meeting, requirements, steps, reached, indices } = this;
    if (induction === undefined || (meeting && !steps.every(isOne))) return undefined;
    if (requirements.length === 0 && sparing) return undefined;
    const { counter, bound, rising, strict } = induction;
    const used = requirements.length === 0 ? [] : [...requirements.map(({ formula }) => formula), ...this.advances];
    const linear = [...(used.length === 0 ? [] : [counter]), ...[bound, ...steps, ...used].flatMap(factorsOf)];
    const bounded = this.bounded(induction, linear);
    if (requirements.length + bounded.length === 0 && !meeting?.ahead && !holdsLoops(reached)) return undefined;

    const safe = new Set([
      ...used.flatMap(applicationsIn).map(({ statement }) => statement),
      ...bounded.flatMap(({ statements }) => statements),
    ]);
    const isSafe = (it: RegisterStatement, i: number): boolean =>
      i < this.untested
        ? it === meeting?.ahead?.statement
        : safe.has(it) || (it.kind === 'primitive' && indices.has(it.address));
    return {
      kind: 'counted',
      ...{ counter, bound, rising, strict, indices },
      address: this.loop[0].address,
      entry: [...conditionsOfBound(induction), ...(meeting ? [meeting.start] : [])],
      conditions: this.conditions(induction, linear, bounded),
      original: this.loop,
      copy: reached.map((step, i) => (step.kind === 'counted' ? step : { ...step, safe: isSafe(step, i) })),
      consecutive: rising && steps.length > 0 && steps.every(isOne),
    };
  }

  private conditions(induction: Induction, linear: readonly Formula[], bounded: readonly Bounded[]): Condition[] {
    const { counter, bound } = induction;
    // The counter goes as far as the bound.
    const withBound = (list: Formula[]): Formula[] =>
      list.some((it) => isLocation(it, counter)) ? [...list, bound] : list;
    const factors = withBound([...linear, ...bounded.flatMap((it) => it.factors)]);
    const summands = withBound(bounded.flatMap((it) => it.summands)).filter(
      (it) => !factors.some((factor) => factor === it || isLocation(factor, it)),
    );
    return [
      ...factors.map(isShort),
      ...summands.map((formula) => ({ formula, range: moderate })),
      ...this.steps.map((formula) => ({ formula, range: natural })),
      ...this.requirements.flatMap((it) => [it, { ...it, formula: given(it.formula, counter, finalCount(induction)) }]),
    ];
  }

  /** The further overflow checks that can go, if that is worth a copy and does not put the `linear` tests at risk. */
  private bounded({ counter, strict }: Induction, linear: readonly Formula[]): Bounded[] {
    const [magnitudes, reached] = [new Magnitudes(counter, this.written, this.arithmetic), statementsIn(this.reached)];
    const progresses = this.steps.every((step) => step.kind === 'constant' && step.value > 0n);
    const found = [...magnitudes.results(), ...(progresses ? magnitudes.totals(reached) : [])];
    if (this.requirements.length > 0)
      return found.filter(({ factors }) => factors.every((factor) => linear.some((it) => isLocation(it, factor))));
    // A step of one up to a strict bound is plainly safe. And beside input or output, checks cost nothing.
    const isPlain = strict && !this.meeting && this.steps.every(isOne) && found.length <= this.advances.length;
    const transfers = reached.some((it) => it.kind === 'primitive' && !it.primitive.subscripts && !it.primitive.total);
    return isPlain || transfers ? [] : found;
  }

  /** Gives up by answering false. */
  private follow(step: Step, i: number): boolean {
    if (step.kind === 'label') this.contents = joined(this.contents, this.arriving.get(step.label));
    const { contents } = this;
    if (contents === undefined) return true;
    this.reached.push(step);
    if (step.kind === 'counted') return this.pass(step, contents);
    const operands = step.operands.map((operand) => valueIn(contents, operand));
    const value = perform(contents, step);
    switch (step.kind) {
      case 'loop':
        return i === 0;
      case 'label':
      case 'move':
        return true;
      case 'compute':
        if (this.induction && !step.wraps) this.arithmetic.set(step, operands);
        return true;
      case 'primitive':
        this.subscript(step, operands[0]);
        return true;
      case 'unless':
        return this.induction ? this.branch(step, value, contents) : this.start(step, value, this.loop.slice(i + 1));
      case 'jump':
        this.contents = undefined;
        return this.jump(step.label, contents);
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

  /** Goes past an inner loop, which has tests of its own. */
  private pass({ original }: CountedLoop, contents: Contents): boolean {
    const [statements, own] = [statementsIn(original), labelsIn(original)];
    for (const location of statements.flatMap(writtenBy)) contents.set(keyOf(location), undefined);
    if (last(statements).kind === 'jump') this.contents = undefined;
    const leaves = (it: RegisterStatement): boolean =>
      !('label' in it) || own.has(it.label) || this.jump(it.label, new Map(contents));
    return this.induction !== undefined && statements.every(leaves);
  }

  private start({ label }: StatementOf<'unless'>, test: Formula | undefined, rest: readonly Step[]): boolean {
    if (test?.kind !== 'application') return false;
    const { order, equal } = operatorOf(test) ?? {};
    this.untested = this.reached.length;
    if (order && !this.inside.has(label))
      return test.operands.some((counter, side) =>
        this.induce(counter, test.operands[1 - side], side === order.lesser, order.strict),
      );
    // What runs once the counter has met its bound is no part of a round, so it may hold no check.
    const exit = equal ? rest.find(({ kind }) => kind !== 'move') : { kind: 'jump' as const, label };
    if (equal === undefined || exit?.kind !== 'jump' || this.inside.has(exit.label)) return false;
    this.guessed = true;
    const meets = test.operands.some((tested, side) => this.meet(tested, test.operands[1 - side]));
    return meets && this.jump(label, new Map(this.contents));
  }

  private induce(counter: Formula, bound: Formula, rising: boolean, strict: boolean): boolean {
    if (counter.kind === 'application' || counter.kind === 'constant') return false;
    if (!this.written.some((location) => isAt(counter, location))) return false;
    const linearity = new Linearity(counter, this.written);
    if (linearity.of(bound)?.moves !== false) return false;
    if (bound.kind === 'constant' && BigInt.asIntN(32, bound.value) !== bound.value) return false;
    this.induction = { counter, bound, rising, strict, linearity };
    return true;
  }

  /** With steps of one, a counter that starts on the right side of its bound cannot get past it. */
  private meet(tested: Formula, bound: Formula): boolean {
    const { rising } = this;
    const ahead = tested.kind === 'application' ? tested : undefined;
    const [counter, by] = ahead ? stepIn(ahead, ({ kind }) => kind !== 'constant') : [tested, numeral(1)];
    if (ahead && (operatorOf(ahead)?.step !== (rising ? 'up' : 'down') || !isOne(by))) return false;
    if (!this.induce(counter, bound, rising, true)) return false;
    const [lesser, greater] = rising ? [counter, bound] : [bound, counter];
    this.meeting = { start: holds(combined(lesser, ahead ? '<' : '<=', greater)), ahead };
    return true;
  }

  private subscript({ primitive, subject, address }: StatementOf<'primitive'>, index: Formula | undefined): void {
    if (!primitive.subscripts || !index || !this.induction?.linearity.of(index)) return;
    this.requirements.push({ formula: index, array: subject });
    this.indices.set(address, index);
  }

  private branch(statement: StatementOf<'unless'>, test: Formula | undefined, contents: Contents): boolean {
    const { label, address, slots } = statement;
    const outcome =
      this.faultsAt(label) || this.guardsInvariants(statement, test)
        ? true
        : this.faultsAt(statement)
          ? false
          : undefined;
    const requirements = test && outcome !== undefined && this.induction?.linearity.conditions(test, outcome);
    if (!requirements) return this.jump(label, new Map(contents));
    this.requirements.push(...requirements);
    this.reached.pop();
    if (outcome) return true;
    this.reached.push({ kind: 'jump', label, address, slots, operands: [] });
    this.contents = undefined;
    return this.jump(label, contents);
  }

  /** The optimiser lifts arithmetic out of an inner loop under a test that the loop has a round, which it mostly has. */
  private guardsInvariants(statement: StatementOf<'unless'>, test: Formula | undefined): boolean {
    const rest = this.loop.slice(this.loop.indexOf(statement) + 1);
    const next = rest.find(({ kind }) => !['move', 'compute', 'jump', 'label'].includes(kind));
    const isFixed = (formula: Formula): boolean => this.induction?.linearity.of(formula)?.moves === false;
    return next?.kind === 'counted' && test?.kind === 'application' && test.operands.every(isFixed);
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
    if (next?.kind !== 'application') return (this.steps.push(numeral(0)), next !== undefined && isCounter(next));
    const [from, by] = stepIn(next, isCounter);
    if (operatorOf(next)?.step !== (rising ? 'up' : 'down') || !isCounter(from) || !linearity.of(next)) return false;
    this.advances.push(next);
    this.steps.push(by);
    return linearity.of(by)?.moves === false;
  }
}

/** A loop as a counted loop, if it is one and gains by it. If `sparing`, overflow checks alone are no reason for a copy. */
export function countedLoopOf(loop: readonly Step[], faultsAt: FaultsAt, sparing: boolean): CountedLoop | undefined {
  const first = new Hoisting(loop, faultsAt, true);
  return first.counted(sparing) ?? (first.guessed ? new Hoisting(loop, faultsAt, false).counted(sparing) : undefined);
}
