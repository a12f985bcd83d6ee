// What the symbolic model keeps while it follows an action.
import type { Bindings } from '../../theories/model/step';
import type { Action, ActionOf, Operation } from '../../theories/terms/action';
import type { Span } from '../../theories/text/source';
import type { Recursion } from '../../theories/traverse';
import type { Arrival, Cell, Path } from './state';
import type { Table, Term } from './terms';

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

/** A `fix` that is running. Its calls in tail position gather in `again`, and together start the next round. */
export interface Loop {
  readonly action: ActionOf<'fix'>;
  readonly context: Context;
  readonly again: Arrival[];
}

export interface Context {
  readonly values: Bindings<Term>;
  readonly loops: Bindings<Loop>;
  readonly cells: Bindings<Cell>;
  readonly procedures: Bindings<{ readonly body: Action; readonly context: () => Context }>;
  /** Where the escapes on each channel gather. */
  readonly handlers: Bindings<Arrival[]>;
  /** The loops that have nothing left to do when this action ends. */
  readonly tails: Bindings<Loop>;
  /** Within a condition or an invariant: the variables of the quantifiers around. */
  readonly claim?: readonly string[];
}

/** How an action ends in the normal way, if any run of it does. */
export type Ending = Arrival | undefined;

/** The model, as the meaning of an operator sees it. */
export interface Execution {
  readonly table: Table;
  /** Whether invariants are checked and used. If not, every loop is unrolled. */
  readonly invariants: boolean;
  /** The invariants that have been met at the head of a loop, which checks them itself. */
  readonly heads: ReadonlySet<Action>;
  readonly perform: (action: Action, start: Arrival, context: Context) => Recursion<Ending>;
  /** Performs a body that may be running already, unless that would pass the bound. */
  readonly nested: (body: Action, at: Span | undefined, start: Arrival, context: Context) => Recursion<Ending>;
  /** Whether a claim gives `tt` in a state, without a fault. The state is left as it is. */
  readonly holds: (claim: Action, start: Arrival, context: Context) => Generator<Recursion<Ending>, Term, Ending>;
  readonly oblige: (obligation: Obligation, context: Context) => void;
}

export interface Invocation extends Arrival {
  readonly action: Operation;
  readonly context: Context;
  readonly execution: Execution;
}
