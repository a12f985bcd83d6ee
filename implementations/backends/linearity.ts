// Which formulas are linear in a loop's counter. Such a formula lies between its values for the first round and the last.
import { operatorOf, type Condition, type Formula } from './formulas';
import { anything, exactly, within, type Interval } from './intervals';
import { isAt, withConstant, type Location } from './statement';

/** The integers of 32 bits, and one more on each side, which a counter's last value may be. */
export const short: Interval = { low: -(2n ** 31n) - 1n, high: 2n ** 31n };

export interface LinearTerm {
  /** Whether it depends on the counter. */
  readonly moves: boolean;
  readonly range: Interval;
}

/** Tells which formulas are linear in a counter, and cannot overflow if their factors are short. */
export class Linearity {
  constructor(
    private readonly counter: Location,
    private readonly written: readonly Location[],
  ) {}

  of(formula: Formula, leaf = short): LinearTerm | undefined {
    if (formula.kind === 'constant') return { moves: false, range: exactly(formula.value) };
    if (formula.kind !== 'application') {
      if (isAt(formula, this.counter)) return { moves: true, range: leaf };
      return this.written.some((location) => isAt(formula, location)) ? undefined : { moves: false, range: leaf };
    }
    const { statement, operands } = formula;
    const [a, b] = [operands.at(0), operands.at(-1)].map(
      (operand) => operand && this.of(operand, statement.kind === 'compute' ? short : anything),
    );
    if (a === undefined || b === undefined) return undefined;
    if (statement.kind === 'primitive') {
      const { total, range } = statement.primitive;
      const fixed = !a.moves && !b.moves && withConstant(total, statement);
      return fixed ? { moves: false, range: range?.(a.range, b.range) ?? anything } : undefined;
    }
    const { operator } = statement;
    if (!operator || operator.arithmetic === 'neither' || (operator.arithmetic === 'product' && a.moves && b.moves))
      return undefined;
    const range = operator.range(a.range, b.range);
    return within(range, anything) ? { moves: a.moves || b.moves, range } : undefined;
  }

  /** What makes a test come out one way, if it then does so between any two values of the counter at which it does. */
  conditions(test: Formula, holds: boolean): Condition[] | undefined {
    if (test.kind !== 'application') return undefined;
    const { order, implies } = operatorOf(test) ?? {};
    if (order) return test.operands.every((operand) => this.of(operand)) ? [{ formula: test, holds }] : undefined;
    const wanted = implies?.(holds);
    if (wanted === undefined) return undefined;
    const parts = test.operands.map((operand) => this.conditions(operand, wanted));
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
}

/** How far a formula goes when a location goes up by one, if that is 0 or 1 whatever the rest may be. */
export function strideIn(formula: Formula, location: Location): 0 | 1 | undefined {
  if (formula.kind !== 'application') return isAt(formula, location) ? 1 : 0;
  const [a, b = 0] = formula.operands.map((operand) => strideIn(operand, location) ?? NaN);
  const step = operatorOf(formula)?.step;
  if (a === 0 && b === 0) return 0;
  return step !== undefined && (a === 1 ? b === 0 : a === 0 && b === 1 && step === 'up') ? 1 : undefined;
}
