// The operators on integers and truth values. The model shares their `compute` with the stack machine, and nothing else.
import { entry, lazy } from '../collections';
import { limitMessages, limits } from '../limits';
import { stop } from '../text/diagnostic';
import { truths as T, integers as Z, type Datum, type Domain, type Letter, type Smt } from './domain';
import { rowOf, type Domains } from './sort';

/** Value operators are total and pure. Whatever can fail is an action. */
export interface ValueOperator {
  /** Its name as an action of T. */
  readonly name: string;
  /** How a value spells it: before one operand, or between two; or at the level of an atom, as in `length(text)`. */
  readonly sign: string;
  /** Higher binds tighter. */
  readonly level: number;
  readonly source: Domains;
  readonly target: Letter;
  readonly compute: (...operands: Datum[]) => Datum;
  /** The same function, for the solver. Without it, the solver knows only that this is a function. */
  readonly smt?: (...operands: Smt[]) => Smt;
  /** Present if it is one of many that differ in their domains, and share one implementation. */
  readonly family?: Family;
}

/** Value operators that are made on demand, for whatever domains they are applied to. */
export interface Family {
  readonly sign: string;
  readonly instance: (source: Domains) => ValueOperator | undefined;
}

export const levels = { or: 1, and: 2, not: 3, relation: 4, sum: 5, product: 6, prefix: 7, atom: 8 } as const;

/** The types of `compute` are the elements of the domains, in which the sort checker makes sure that its operands lie. */
export function valueOperator<A, B = A>(
  name: string,
  level: number,
  [source, target]: readonly [readonly [Domain] | readonly [Domain, Domain], Domain],
  compute: (a: A, b: B) => unknown,
  smt: ValueOperator['smt'],
): ValueOperator {
  const sort = { source: rowOf(...source), target: target.letter };
  return { name, sign: name, level, ...sort, compute: compute as ValueOperator['compute'], smt };
}

/** An operator that is written as a call, with any number of operands. */
export function valueFunction(
  name: string,
  [source, target]: readonly [readonly Domain[], Domain],
  compute: (...operands: never[]) => unknown,
  smt?: ValueOperator['smt'],
): ValueOperator {
  const sort = { source: rowOf(...source), target: target.letter };
  return { name, sign: name, level: levels.atom, ...sort, compute: compute as ValueOperator['compute'], smt };
}

export const isFunction = ({ level }: ValueOperator): boolean => level === levels.atom;

/** `make` gives the operator for some domains of its operands, if there is one. It is asked once for each. */
export function family(sign: string, make: (source: Domains) => ValueOperator | undefined): Family {
  const made = new Map<Domains, ValueOperator | undefined>();
  const instance = (source: Domains): ValueOperator | undefined =>
    entry(made, source, () => {
      const operator = make(source);
      return operator && { ...operator, family: whole };
    });
  const whole = { sign, instance };
  return whole;
}

const [large, small] = [2n ** 4096n, -(2n ** 4096n)];
/** These take megabytes, so most runs should not have to make them. */
const bounds = lazy(() => [1n, -1n].map((sign) => sign << BigInt(limits.integerBits)));

/** Only products can grow quickly enough to exhaust memory. */
function multiply(a: bigint, b: bigint): bigint {
  const result = a * b;
  if (result < large && result > small) return result;
  return result < bounds()[0] && result > bounds()[1] ? result : stop(limitMessages.integer);
}

export const applying =
  (name: string) =>
  (a: Smt, b?: Smt): Smt =>
    `(${name} ${a}${b === undefined ? '' : ` ${b}`})`;

const arithmetic = (name: string, level: number, compute: (a: bigint, b: bigint) => bigint): ValueOperator =>
  valueOperator(name, level, [[Z, Z], Z], compute, applying(name));

/** In `smt`, an underscore stands for the operand. */
const prefix = (name: string, target: Domain, compute: (a: bigint) => Datum, smt: Smt): ValueOperator =>
  valueOperator(name, levels.prefix, [[Z], target], compute, (a) => smt.split('_').join(a));

const relation = (name: string, compute: (a: bigint, b: bigint) => boolean, smt = name): ValueOperator =>
  valueOperator(name, levels.relation, [[Z, Z], T], compute, applying(smt));

export const valueOperators = {
  '+': arithmetic('+', levels.sum, (a, b) => a + b),
  '-': arithmetic('-', levels.sum, (a, b) => a - b),
  '*': arithmetic('*', levels.product, multiply),
  neg: { ...prefix('neg', Z, (a) => -a, '(- _)'), sign: '-' },
  su: prefix('su', Z, (a) => a + 1n, '(+ _ 1)'),
  pr: prefix('pr', Z, (a) => a - 1n, '(- _ 1)'),
  even: prefix('even', T, (a) => (a & 1n) === 0n, '(= (mod _ 2) 0)'),
  eq: relation('eq', (a, b) => a === b, '='),
  ne: relation('ne', (a, b) => a !== b, 'distinct'),
  '<': relation('<', (a, b) => a < b),
  '<=': relation('<=', (a, b) => a <= b),
  '>': relation('>', (a, b) => a > b),
  '>=': relation('>=', (a, b) => a >= b),
  not: valueOperator<boolean>('not', levels.not, [[T], T], (a) => !a, applying('not')),
  and: valueOperator<boolean>('and', levels.and, [[T, T], T], (a, b) => a && b, applying('and')),
  or: valueOperator<boolean>('or', levels.or, [[T, T], T], (a, b) => a || b, applying('or')),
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

// SMT-LIB's own division leaves a remainder that is never negative, which is none of our four.
const smtDivisions: Readonly<Record<DivisionName, Smt>> = {
  div: '(ite (> d 0) (div n d) (div (- n) (- d)))',
  mod: '(ite (> d 0) (mod n d) (- (mod (- n) (- d))))',
  quot: '(ite (>= n 0) (div n d) (- (div (- n) d)))',
  rem: '(ite (>= n 0) (mod n d) (- (mod (- n) d)))',
};

function quotient(name: DivisionName): ValueOperator {
  const compute = (a: bigint, b: bigint): bigint => (b === 0n ? 0n : divisions[name](a, b));
  const smt = (a: Smt, b: Smt): Smt => `(let ((n ${a}) (d ${b})) ${smtDivisions[name]})`;
  return valueOperator(name, levels.product, [[Z, Z], Z], compute, smt);
}

/** The divisions as values, for meanings that have ruled out a zero divisor. No signature has them. */
export const quotients = { div: quotient('div'), mod: quotient('mod'), quot: quotient('quot'), rem: quotient('rem') };

/** Whether it gives a truth value. */
export function isTest({ target }: ValueOperator): boolean {
  return target === T.letter;
}
