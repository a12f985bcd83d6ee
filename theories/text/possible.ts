import { attempt } from './diagnostic';

/** The result, or nothing if it is rejected. Much that is generated is, and the reason is of no interest. */
export function ifPossible<Result>(compute: () => Result): Result | undefined {
  const made = attempt(compute);
  return made._tag === 'Right' ? made.right : undefined;
}
