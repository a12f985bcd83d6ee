// What a round of a loop computes, in terms of what the locations held when the round began.
import type { Computation } from '../machine-code';
import { anything, exactly, within, type Interval } from './intervals';
import { isAt, withConstant, type Location, type Operand, type StatementOf } from './statement';

type Applying = StatementOf<'compute' | 'primitive' | 'unless'>;

export interface Application {
  readonly kind: 'application';
  readonly statement: Applying;
  readonly operands: readonly Formula[];
  readonly size: number;
}

export type Formula = Operand | Application;

/** A relation that must come out one way, or an index that must lie in an array's window. */
export type Requirement = { readonly formula: Formula } & ({ readonly holds: boolean } | { readonly array: number });

/** The integers of 32 bits, and one more on each side, which a counter's last value may be. */
export const short: Interval = { low: -(2n ** 31n) - 1n, high: 2n ** 31n };

const largestFormula = 24;

export function application(statement: Applying, operands: readonly (Formula | undefined)[]): Application | undefined {
  if (!operands.every((operand) => operand !== undefined)) return undefined;
  const size = operands.reduce((sum, operand) => sum + (operand.kind === 'application' ? operand.size : 1), 1);
  return size > largestFormula ? undefined : { kind: 'application', statement, operands, size };
}

/** Whether two formulas are one location. */
export function isLocation(a: Formula, b: Formula): boolean {
  return a.kind !== 'application' && b.kind !== 'application' && b.kind !== 'constant' && isAt(a, b);
}

export function operatorOf(formula: Formula | undefined): Computation | undefined {
  return formula?.kind === 'application' && 'operator' in formula.statement ? formula.statement.operator : undefined;
}

/** The applications in a formula, inner ones first. */
export function applicationsIn(formula: Formula): Application[] {
  return formula.kind === 'application' ? [...formula.operands.flatMap(applicationsIn), formula] : [];
}

/** The locations that a formula does arithmetic on. */
export function factorsOf(formula: Formula): Formula[] {
  return applicationsIn(formula)
    .filter(({ statement }) => statement.kind === 'compute' && statement.operator.arithmetic !== 'neither')
    .flatMap(({ operands }) => operands.filter(({ kind }) => kind === 'cell' || kind === 'register'));
}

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
  requirements(test: Formula, holds: boolean): Requirement[] | undefined {
    if (test.kind !== 'application') return undefined;
    const { order, implies } = operatorOf(test) ?? {};
    if (order) return test.operands.every((operand) => this.of(operand)) ? [{ formula: test, holds }] : undefined;
    const wanted = implies?.(holds);
    if (wanted === undefined) return undefined;
    const parts = test.operands.map((operand) => this.requirements(operand, wanted));
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
}
