import type { Action, Index } from '../../theories/terms/action';
import type { Value } from '../../theories/terms/value';

/** What is known of the actions that a hole stands for. Without one, they may do anything but declare. */
export type EffectSummary =
  /** They may leave declarations to the scope around them. */
  | { readonly kind: 'declaring' }
  /** They change nothing and always end: with values, or with one of these faults. */
  | { readonly kind: 'reading'; readonly faults: readonly string[] };

/** One thing that two states have in common. The variables of its values are hidden cells. */
export type Clause =
  | { readonly kind: 'same'; readonly location: string }
  /** It holds of each state by itself. */
  | { readonly kind: 'invariant'; readonly value: Value }
  /** An integer is the same in both. */
  | { readonly kind: 'view'; readonly value: Value; readonly unless?: Value }
  /** Two arrays have the same elements, counted from the first bound that there is. `to` is left out. */
  | { readonly kind: 'window'; readonly array: string; readonly from?: Value; readonly to?: Value };

export interface Relation {
  /** The locations that may differ, as far as the clauses let them. */
  readonly loose: readonly string[];
  readonly clauses: readonly Clause[];
}

/** Two actions of one sort, said to be equal whatever their holes, free variables and unknown names stand for. */
export interface Goal {
  readonly left: Action;
  readonly right: Action;
  /** Whether its holes may use heap values. Such a hole can leave behind a closure that reaches into its scope. */
  readonly heap?: boolean;
  /** Pairs of names that differ. If both are unknown, so do the value holes of those names. */
  readonly distinct?: readonly (readonly [Index, Index])[];
  readonly summaries?: ReadonlyMap<string, EffectSummary>;
  /** The cells and procedures that no hole names. */
  readonly unnamed?: readonly Index[];
  /** What the two states must have in common at each unknown action, and at the end. Unknown actions keep it. */
  readonly relation?: Relation;
  /** Whether the sides start from any two states that are so related, and not from one. */
  readonly related?: boolean;
  /** Whether it has questions to the solver of its own, and not a share of its claim's. */
  readonly apart?: boolean;
}
