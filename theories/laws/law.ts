import type { DomainsForm, Form } from '../notation/forms';
import type { Action, Index } from '../terms/action';
import type { Span } from '../text/source';

export type Condition = { readonly at: Span } & (
  | { readonly kind: 'domains'; readonly left: DomainsForm; readonly right: DomainsForm }
  | { readonly kind: 'not free'; readonly variable: string; readonly term: string }
  | { readonly kind: 'distinct'; readonly left: Index; readonly right: Index }
  | { readonly kind: 'declares nothing'; readonly term: string }
);

/** An equation between forms. It claims each assignment that meets its conditions and gives both sides one sort. */
export interface LawCase {
  readonly left: Form;
  readonly right: Form;
  readonly conditions: readonly Condition[];
  /** The variables that came with named actions. No metavariable is one of them, or uses one. */
  readonly own?: ReadonlySet<string>;
}

export type Sides = readonly [left: Action, right: Action];

/** A law has several cases where the paper writes dots, as for `up` in Table 6. */
export interface Law {
  readonly name: string;
  readonly cases: readonly LawCase[];
  readonly at: Span;
}
