import type { Action, Index } from '../../theories/terms/action';

/** What is known of the actions that a hole stands for. Without one, they may do anything but declare. */
export type EffectSummary =
  /** They may leave declarations to the scope around them. */
  | { readonly kind: 'declaring' }
  /** They change nothing and always end: with values, or with one of these faults. */
  | { readonly kind: 'reading'; readonly faults: readonly string[] };

/** Two actions of one sort, said to be equal whatever their holes, free variables and unknown names stand for. */
export interface Goal {
  readonly left: Action;
  readonly right: Action;
  /** Pairs of names that differ. If both are unknown, so do the value holes of those names. */
  readonly distinct?: readonly (readonly [Index, Index])[];
  readonly summaries?: ReadonlyMap<string, EffectSummary>;
  /** The cells and procedures that no hole names. */
  readonly unnamed?: readonly Index[];
}
