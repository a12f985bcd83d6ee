// The overflow checks of a counted loop that cannot fail if its numbers are of moderate size when it starts.
import type { Application, Formula } from './formulas';
import { anything, exactly, within, type Interval } from './intervals';
import { short } from './linearity';
import { isAt, writtenBy, type Location, type RegisterStatement } from './statement';

/** A few such numbers can be added to a product of two short ones. */
export const moderate: Interval = { low: -(2n ** 60n), high: 2n ** 60n - 1n };

/** A short counter allows some 2^32 rounds. If each adds a few such terms to a moderate number, that still fits. */
const [term, mostTerms]: [Interval, number] = [{ low: -(2n ** 28n), high: 2n ** 28n }, 4];

/** Statements that need no check, if the `factors` start short and the `summands` moderate. */
export interface Bounded {
  readonly statements: readonly RegisterStatement[];
  readonly factors: Location[];
  readonly summands: Location[];
}

/** What each operand of a statement is, in terms of the locations at the start of the round. */
type Operands = ReadonlyMap<RegisterStatement, readonly (Formula | undefined)[]>;

export class Magnitudes {
  constructor(
    private readonly counter: Location,
    private readonly written: readonly Location[],
    /** For the arithmetic that comes after the counter's test. */
    private readonly operands: Operands,
  ) {}

  /** Sums and products of the counter and of what the loop leaves alone. */
  results(): Bounded[] {
    return [...this.operands].flatMap(([statement, operands]) => {
      const needs: Bounded = { statements: [statement], factors: [], summands: [] };
      return this.applied(statement, operands, false, needs) ? [needs] : [];
    });
  }

  /** Locations that the loop only ever adds small terms to. Every round must move the counter. */
  totals(loop: readonly RegisterStatement[]): Bounded[] {
    return this.written.flatMap((total, i) => {
      if (isAt(total, this.counter) || this.written.findIndex((other) => isAt(other, total)) < i) return [];
      const statements = loop.filter((statement) => writtenBy(statement).some((to) => isAt(to, total)));
      const needs: Bounded = { statements, factors: [this.counter], summands: [total] };
      return statements.length <= mostTerms && statements.every((it) => this.adds(it, total, needs)) ? [needs] : [];
    });
  }

  private adds(statement: RegisterStatement, total: Location, needs: Bounded): boolean {
    const formulas = this.operands.get(statement);
    if (statement.kind !== 'compute' || !statement.operator.step || !formulas) return false;
    const place = statement.operands.findIndex((operand) => isAt(operand, total));
    if (place < 0 || (place > 0 && statement.operator.step === 'down')) return false;
    return formulas.every((formula, i) => i === place || within(this.rangeOf(formula, false, needs) ?? anything, term));
  }

  private rangeOf(formula: Formula | undefined, isFactor: boolean, needs: Bounded): Interval | undefined {
    if (formula === undefined) return undefined;
    if (formula.kind === 'constant') return exactly(formula.value);
    if (formula.kind === 'application') return this.applied(formula.statement, formula.operands, isFactor, needs);
    if (!isAt(formula, this.counter) && this.written.some((location) => isAt(formula, location))) return undefined;
    needs[isFactor ? 'factors' : 'summands'].push(formula);
    return isFactor ? short : moderate;
  }

  private applied(
    statement: RegisterStatement | Application['statement'],
    operands: readonly (Formula | undefined)[],
    isFactor: boolean,
    needs: Bounded,
  ): Interval | undefined {
    if (statement.kind !== 'compute' || statement.operator.arithmetic === 'neither') return undefined;
    const multiplies = isFactor || statement.operator.arithmetic === 'product';
    const ranges = operands.map((operand) => this.rangeOf(operand, multiplies, needs));
    if (!ranges.every((range) => range !== undefined)) return undefined;
    const range = statement.operator.range(ranges[0], ranges[1] ?? ranges[0]);
    return within(range, anything) ? range : undefined;
  }
}
