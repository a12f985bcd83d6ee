// The standard operators, on a flat domain of items.
import { attempt, type Diagnostic } from '../../../theories/text/diagnostic';
import type { Span } from '../../../theories/text/source';
import type { Datum, Item } from '../items';
import type { Connective, Strict } from '../syntax/tree';
import { reasons } from '../undefined';
import { naturalOf, onData } from './data';

/** An item, or Farah's Λ, which is pLucid's error: the reason why there is none. */
export type Result = Item | Diagnostic;

export function failed(result: Result): result is Diagnostic {
  return typeof result === 'object' && 'message' in result;
}

export function failure(message: string, at: Span): Diagnostic {
  return { kind: 'fault', message, at };
}

export function strict(operator: Strict, operands: readonly Result[], at: Span): Result {
  if (operator === 'error') return failure(reasons.error, at);
  const failing = operands.find(failed);
  // An integer that is too large matters only if the output needs it, but it is no error that a program can test for.
  if (failing?.kind === 'limit') return failing;
  if (operator === 'iseod') return operands[0] === 'eod';
  if (failing !== undefined) return operator === 'iserror' || failing;
  if (operands.includes('eod')) return 'eod';
  if (operator === 'iserror') return false;
  const result = attempt(() => onData[operator](...(operands as Datum[])));
  if (result._tag === 'Left') return result.left;
  return typeof result.right === 'string' ? failure(reasons[result.right], at) : result.right;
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
  if (a === 'eod' || b === 'eod') return 'eod';
  return [a, b].find(failed) ?? (a === b && a === !decider ? a : failure(reasons.truths, at));
}

/** The time that `attime` is given, if it is one. */
export function timeOf(result: Result): bigint | undefined {
  const time = failed(result) || result === 'eod' ? -1n : naturalOf(result);
  return time < 0n ? undefined : time;
}

/** The value of `if`, `asa` or `attime` when the operand that steers it is of no use for that. */
export function unusable(steering: Result, reason: 'condition' | 'time', at: Span): Result {
  return failed(steering) || steering === 'eod' ? steering : failure(reasons[reason], at);
}
