// A loop whose counter moves one way up to a fixed bound, with a copy that needs fewer checks.
import { combined, factorsOf, numeral, type Condition, type Formula } from './formulas';
import type { Interval } from './intervals';
import type { Location, PlannedStatement, RegisterStatement } from './statement';
import type { Sums, Taking } from './sums';

export interface Induction {
  readonly counter: Location;
  readonly rising: boolean;
  readonly bound: Formula;
  /** Whether the counter stops short of the bound. */
  readonly strict: boolean;
}

export interface CountedLoop extends Induction {
  readonly kind: 'counted';
  /** That of its head. */
  readonly address: number;
  /** These must hold for the copy to run. Each may be computed only if those before it hold. */
  readonly entry: readonly Condition[];
  /** And then these, unless the loop has no round. */
  readonly conditions: readonly Condition[];
  readonly original: readonly Step[];
  readonly copy: readonly Step[];
  /** Whether the counter goes up by one in each round. */
  readonly consecutive: boolean;
  /** The index of each of its own subscripts that is linear, by the statement's address. */
  readonly indices: ReadonlyMap<number, Formula>;
  /** Of two loops that are interchanged, the outer and the inner. */
  readonly sums?: Sums;
  readonly taking?: Taking;
}

export type Step = PlannedStatement | CountedLoop;

const thirtyTwoBits: Interval = { low: -(2n ** 31n), high: 2n ** 31n - 1n };

/** A little arithmetic on such numbers cannot overflow. */
export const isShort = (formula: Formula): Condition => ({ formula, range: thirtyTwoBits });

export const holds = (formula: Formula): Condition => ({ formula, holds: true });

/** What must hold before the bound can be computed. */
export const conditionsOfBound = ({ bound }: Induction): Condition[] => factorsOf(bound).map(isShort);

/** The test that the counter has not reached its end. */
export function hasRound({ counter, rising, strict, bound }: Induction): Formula {
  return combined(counter, rising ? (strict ? '<' : '<=') : strict ? '>' : '>=', bound);
}

/** The farthest that the counter can be in a round. */
export function finalCount({ rising, strict, bound }: Induction): Formula {
  return strict ? combined(bound, rising ? '-' : '+', numeral(1)) : bound;
}

export const holdsLoops = (steps: readonly Step[]): boolean => steps.some(({ kind }) => kind === 'counted');

/** The statements as they were written. */
export function statementsIn(steps: readonly Step[]): RegisterStatement[] {
  return steps.flatMap((step) => (step.kind === 'counted' ? statementsIn(step.original) : step));
}

export function labelsIn(steps: readonly Step[]): Set<number> {
  return new Set(statementsIn(steps).flatMap((it) => (it.kind === 'label' || it.kind === 'loop' ? it.label : [])));
}
