// From the right side of a semantic equation to that of a derived one.
import type { Action } from '../theories/terms/action';
import type { NameStage, Staged } from '../theories/terms/stages';
import { eliminate } from './eliminate';
import { imp } from './imp';
import type { RewriteObserver } from './rewrite';
import { tidy } from './tidy';

export interface DerivedEquation {
  /** The construct: its sort, and its pattern as written. */
  readonly sort: string;
  readonly pattern: string;
  /** The right side of the semantic equation, in S, with holes for the operands. */
  readonly meaning: Action;
  /** Present if the construct is sugar: the phrase that it stands for. */
  readonly sugar?: string;
  /** Present if the right side is stated over a user's theories: its form before each implementation on the way to S. */
  readonly stages?: readonly { readonly theory: string; readonly implementation: string; readonly before: Action }[];
  /** The right side of the derived equation, in Tx' without variables. */
  readonly code: Action;
  /** Present if the code depends on how many values some operands carry. It is then given for one length. */
  readonly varies?: { readonly operands: readonly string[]; readonly length: number };
}

export function deriveAction<Names extends NameStage>(
  rightSide: Staged<'S', Names>,
  observe?: RewriteObserver,
): Staged<'stack', Names> {
  return tidy<'stack', Names>(eliminate(imp(rightSide, observe), observe), observe);
}

/** Each rewrite from `imp` of the semantic equation to the derived one, with its law. */
export function rewrites({ meaning }: DerivedEquation): { law: string; result: Action }[] {
  const steps: { law: string; result: Action }[] = [];
  const code = deriveAction(meaning, (law, result) => steps.push({ law, result }));
  return steps.length === 0 ? [{ law: 'imp, Table 7', result: code }] : steps;
}
