// The standard operators, on a flat domain of items.
import { divisions, valueOperators } from '../../../theories/terms/value-operators';
import { attempt, type Diagnostic } from '../../../theories/text/diagnostic';
import type { Span } from '../../../theories/text/source';
import type { Connective, Item, Strict } from '../syntax/tree';
import { reasons } from '../undefined';

/** An item, or Farah's Λ: the reason why there is none. To a program, Λ is no different from ⊥. */
export type Result = Item | Diagnostic;

export function failed(result: Result): result is Diagnostic {
  return typeof result === 'object';
}

export function failure(message: string, at: Span): Diagnostic {
  return { kind: 'fault', message, at };
}

const times = (a: bigint, b: bigint): bigint => BigInt(valueOperators['*'].compute(a, b));

function power(base: bigint, exponent: bigint): bigint {
  return [...exponent.toString(2)].reduce((result, bit) => times(times(result, result), bit === '1' ? base : 1n), 1n);
}

/** An integer that is too large matters only if the output needs it. */
function bounded(compute: () => bigint): Result {
  const result = attempt(compute);
  return result._tag === 'Right' ? result.right : result.left;
}

type Arithmetic = Exclude<Strict, 'error' | 'iseod' | 'isnumber' | 'not' | 'eq' | 'ne'>;

const arithmetic: Record<Arithmetic, (a: bigint, b: bigint, at: Span) => Result> = {
  neg: (a) => -a,
  abs: (a) => (a < 0n ? -a : a),
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => bounded(() => times(a, b)),
  '/': (a, b, at) => (b === 0n ? failure(reasons.divisor, at) : divisions.quot(a, b)),
  mod: (a, b, at) => (b === 0n ? failure(reasons.divisor, at) : divisions.rem(a, b)),
  '**': (a, b, at) => (b < 0n ? failure(reasons.exponent, at) : bounded(() => power(a, b))),
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

export function strict(operator: Strict, operands: readonly Result[], at: Span): Result {
  const [a, b = 0n] = operands;
  if (operator === 'error') return failure(reasons.error, at);
  if (failed(a)) return a;
  if (failed(b)) return b;
  if (operator === 'iseod') return a === 'eod';
  if (a === 'eod' || b === 'eod') return 'eod';
  if (operator === 'isnumber') return typeof a === 'bigint';
  if (operator === 'eq' || operator === 'ne') return (a === b) === (operator === 'eq');
  if (operator === 'not') return typeof a === 'boolean' ? !a : failure(reasons.truths(at), at);
  if (typeof a !== 'bigint' || typeof b !== 'bigint') return failure(reasons.integers(at), at);
  return arithmetic[operator](a, b, at);
}

/** Parallel `and` and `or`. An operand that is `undefined` has no value yet, and the other may decide without it. */
export function connective(
  operator: Connective,
  [a, b]: readonly (Result | undefined)[],
  at: Span,
): Result | undefined {
  const decider = operator === 'or';
  if (a === decider || b === decider) return decider;
  if (a === undefined || b === undefined) return undefined;
  if (failed(a)) return a;
  if (failed(b)) return b;
  if (typeof a === 'bigint' || typeof b === 'bigint') return failure(reasons.truths(at), at);
  return a === 'eod' || b === 'eod' ? 'eod' : !decider;
}

/** The value of `if`, `asa` or `attime` when the operand that steers it is of no use for that. */
export function unusable(steering: Result, reason: 'condition' | 'time', at: Span): Result {
  return failed(steering) || steering === 'eod' ? steering : failure(reasons[reason], at);
}
