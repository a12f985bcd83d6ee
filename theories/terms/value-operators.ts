// The table of integer and truth operators: the one piece that the model shares with the implementations.
import { lazy } from '../collections';
import { limitMessages, limits } from '../limits';
import { stop } from '../text/diagnostic';
import type { Domain, Domains } from './sort';

/** An element of Z or of T. */
export type Datum = bigint | boolean;

/** Value operators are total and pure. Whatever can fail is an action. */
export interface ValueOperator {
  /** Its name as an action of T. */
  readonly name: string;
  /** How a value spells it. */
  readonly sign: string;
  /** Higher binds tighter. */
  readonly level: number;
  readonly source: Domains;
  readonly target: Domain;
  readonly compute: (a: Datum, b: Datum) => Datum;
}

export const levels = { or: 1, and: 2, not: 3, relation: 4, sum: 5, product: 6, prefix: 7, atom: 8 } as const;

const [large, small] = [2n ** 4096n, -(2n ** 4096n)];
/** These take megabytes, so most runs should not have to make them. */
const bounds = lazy(() => [1n, -1n].map((sign) => sign << BigInt(limits.integerBits)));

/** Only products can grow quickly enough to exhaust memory. */
function multiply(a: bigint, b: bigint): bigint {
  const result = a * b;
  if (result < large && result > small) return result;
  return result < bounds()[0] && result > bounds()[1] ? result : stop(limitMessages.integer);
}

function operator<Operand extends Datum>(
  name: string,
  level: number,
  source: Domains,
  target: Domain,
  compute: (a: Operand, b: Operand) => Datum,
): ValueOperator {
  // The sort checker has already made sure that each operand lies in its domain.
  return { name, sign: name, level, source, target, compute: compute as ValueOperator['compute'] };
}

export const valueOperators = {
  '+': operator<bigint>('+', levels.sum, 'ZZ', 'Z', (a, b) => a + b),
  '-': operator<bigint>('-', levels.sum, 'ZZ', 'Z', (a, b) => a - b),
  '*': operator<bigint>('*', levels.product, 'ZZ', 'Z', multiply),
  neg: { ...operator<bigint>('neg', levels.prefix, 'Z', 'Z', (a) => -a), sign: '-' },
  su: operator<bigint>('su', levels.prefix, 'Z', 'Z', (a) => a + 1n),
  pr: operator<bigint>('pr', levels.prefix, 'Z', 'Z', (a) => a - 1n),
  even: operator<bigint>('even', levels.prefix, 'Z', 'T', (a) => (a & 1n) === 0n),
  eq: operator<bigint>('eq', levels.relation, 'ZZ', 'T', (a, b) => a === b),
  ne: operator<bigint>('ne', levels.relation, 'ZZ', 'T', (a, b) => a !== b),
  '<': operator<bigint>('<', levels.relation, 'ZZ', 'T', (a, b) => a < b),
  '<=': operator<bigint>('<=', levels.relation, 'ZZ', 'T', (a, b) => a <= b),
  '>': operator<bigint>('>', levels.relation, 'ZZ', 'T', (a, b) => a > b),
  '>=': operator<bigint>('>=', levels.relation, 'ZZ', 'T', (a, b) => a >= b),
  not: operator<boolean>('not', levels.not, 'T', 'T', (a) => !a),
  and: operator<boolean>('and', levels.and, 'TT', 'T', (a, b) => a && b),
  or: operator<boolean>('or', levels.or, 'TT', 'T', (a, b) => a || b),
} satisfies Record<string, ValueOperator>;

export type ValueOperatorName = keyof typeof valueOperators;

/** Whether truncation and flooring part ways, given the truncated remainder. */
const roundsDown = (remainder: bigint, divisor: bigint): boolean => remainder !== 0n && remainder < 0n !== divisor < 0n;

/** The four divisions, for a divisor other than zero. `div` and `mod` round down; `quot` and `rem` toward zero. */
export const divisions = {
  div: (a: bigint, b: bigint): bigint => a / b - (roundsDown(a % b, b) ? 1n : 0n),
  mod: (a: bigint, b: bigint): bigint => (a % b) + (roundsDown(a % b, b) ? b : 0n),
  quot: (a: bigint, b: bigint): bigint => a / b,
  rem: (a: bigint, b: bigint): bigint => a % b,
};

export type DivisionName = keyof typeof divisions;
