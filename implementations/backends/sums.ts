// The sums of an inner loop, worked out beforehand for many rounds of the loop around it. Each of those rounds is a column.
//
// A machine adds up several columns at once, in lanes of 32 bits. It also notes whether every leaf of the term was small
// enough for no sum to outgrow a lane. If one was not, the sums are thrown away, and the loops run as they were written.
import type { Condition, Element, Formula } from './formulas';
import type { Location } from './statement';

/** The element for the first round of the first column. It moves by a `step` in each round; and in a `row`, by one in each column. */
export interface Fetched extends Element {
  readonly kind: 'element' | 'row';
  readonly step: Formula;
}

export type Leaf = Fetched | { readonly kind: 'value'; readonly value: Formula };

/** What a round adds. A number is that of a leaf. */
export type LaneTerm =
  number | { readonly operator: 'add' | 'sub' | 'mul'; readonly operands: readonly [LaneTerm, LaneTerm] };

export interface Sums {
  /** Unless these hold, there are no sums. Each may be computed only if those before it hold. */
  readonly conditions: readonly Condition[];
  readonly term: LaneTerm;
  readonly leaves: readonly Leaf[];
  /** The most that may be covered. */
  readonly rounds: Formula;
  readonly columns: Formula;
  /** The registers for how many were covered, and for the outer counter at the first column. */
  readonly kept: Readonly<Record<'rounds' | 'columns' | 'first', Location>>;
}

/** How the inner loop takes its column's sum, and skips the rounds that it covers. The total must be moderate too. */
export interface Taking {
  readonly conditions: readonly Condition[];
  readonly column: Formula;
  readonly total: Location | Element;
  readonly rounds: Location;
}

/** Rounds and columns both go by this many at a time. */
export const together = 4;
export const mostColumns = 2 ** 16;

/** With leaves of up to n, a term is at most `weight` times n to the `degree`. */
export function growthOf(term: LaneTerm): { readonly weight: number; readonly degree: number } {
  if (typeof term === 'number') return { weight: 1, degree: 1 };
  const [a, b] = term.operands.map(growthOf);
  if (term.operator === 'mul') return { weight: a.weight * b.weight, degree: a.degree + b.degree };
  return { weight: a.weight + b.weight, degree: Math.max(a.degree, b.degree) };
}
