// What the verifier keeps while it follows an action.
import type { Bindings } from '../../theories/collections';
import type { Scope } from '../../theories/model/scopes';
import type { Recursion } from '../../theories/model/step';
import type { Span } from '../../theories/text/source';
import type { Arrival, Cell, Path } from './state';
import type { Term } from './terms';

/** Something that must hold of every run that takes a path. */
export interface Obligation {
  /**
   * That there is no `fault` and that the `post`condition holds; that an invariant is `established` before its loop
   * and `kept` by a round; and that no run goes beyond the `bound`, or does what is `uncovered`.
   */
  readonly kind: 'fault' | 'post' | 'established' | 'kept' | 'bound' | 'uncovered';
  readonly path: Path;
  readonly holds: Term;
  readonly at: Span | undefined;
  /** The name of the fault, or of what is unbounded or uncovered. */
  readonly what?: string;
}

export type Cells = Scope<Cell>;

/** A `fix` that is running. Its calls in tail position gather in `again`, and together start the next round. */
export interface RunningLoop {
  readonly recursion: Recursion<Term, Cells>;
  readonly again: Arrival[];
}

/** What waits for an action, as far as it matters here. */
export interface Waiting {
  /** Where the escapes on each channel gather. */
  readonly handlers: Bindings<Arrival[]>;
  /** The loops that have nothing left to do when this action ends. */
  readonly tails: readonly RunningLoop[];
  /** Within a condition or an invariant: the variables of the quantifiers around. */
  readonly claim?: readonly string[];
}

/** How an action ends in the normal way, if any run of it does. */
export type Ending = Arrival | undefined;
