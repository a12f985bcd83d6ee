// Why an obligation stands in the way of a proof.
import type { Diagnostic } from '../../theories/text/diagnostic';
import { showPosition, type Span } from '../../theories/text/source';
import { counted } from '../../theories/text/wording';
import type { Obligation } from './state';

/** An obligation that was not proved, though no run was found that goes wrong. */
export interface Doubt {
  readonly obligation: Obligation;
  /** Whether the solver showed that it can be broken, and did not just give up. */
  readonly certain: boolean;
}

const reason = (message: string, at?: Span, ...notes: string[]): Diagnostic => ({ kind: 'limit', message, at, notes });

const gaveUp = 'The solver gave up. Products of unknowns and quantifiers are hard for it; --timeout gives it longer.';

const noRun = 'No run was found that goes wrong, so the program itself may be right.';

/** For a fault or the postcondition. */
function explainGoal({ obligation: { kind, what, at, path }, certain }: Doubt): Diagnostic {
  const goal =
    kind === 'post' ? 'give the postcondition' : `rule out a fault${at ? ` at ${showPosition(at)}` : ''} (${what})`;
  if (path.invariant !== undefined) {
    return certain
      ? reason(`the invariant is too weak: it does not ${goal}`, path.invariant, noRun)
      : reason(`the invariant may be too weak: it could not be shown to ${goal}`, path.invariant, gaveUp);
  }
  const message =
    kind === 'post' ? 'the postcondition could not be established' : `a fault could not be ruled out (${what})`;
  return reason(message, at, certain ? 'The solver proposed a store, but no run confirmed it.' : gaveUp);
}

export function explain(doubt: Doubt, bound: number): Diagnostic {
  const { kind, what, at, path } = doubt.obligation;
  switch (kind) {
    case 'fault':
    case 'post':
      return explainGoal(doubt);
    case 'established': {
      if (!doubt.certain)
        return reason('the invariant could not be shown to hold when it is first reached', at, gaveUp);
      if (path.invariant === undefined)
        return reason('the invariant does not always hold when it is first reached', at);
      const note = `Either it is false, or the invariant at ${showPosition(path.invariant)} is too weak to give it.`;
      return reason('the invariant does not follow from what is known when it is first reached', at, note);
    }
    case 'kept': {
      const inner = path.invariant !== undefined && at !== undefined && path.invariant.start > at.start;
      const notes = inner ? [`Or the inner invariant at ${showPosition(path.invariant)} is too weak.`] : [];
      return doubt.certain
        ? reason('the invariant is too weak, or false: it is not preserved by a round of the loop', at, ...notes)
        : reason('the invariant may be too weak: it could not be shown to be preserved', at, gaveUp);
    }
    case 'bound':
      return what === 'loop'
        ? reason(
            `this loop has no invariant, and may go on beyond the bound of ${counted(bound, 'round')}`,
            at,
            'Give it an invariant, or limit it by the precondition; --unroll raises the bound.',
          )
        : reason(
            `this recursion may go deeper than the bound of ${counted(bound, 'level')}`,
            at,
            'A recursion can only be unrolled. Limit it by the precondition; --unroll raises the bound.',
          );
    case 'uncovered':
      return reason(
        `the verifier does not cover ${what}: a run must depend on its initial store alone, and not on input`,
        at,
      );
  }
}
