// The notation as written: no sorts yet, and no word looked up. One form can so stand for a schema of actions.
import type { Operator } from '../terms/action';
import type { Constructor, Datum, Letter } from '../terms/domain';
import type { Domains } from '../terms/sort';
import type { ValueOperator } from '../terms/value-operators';
import type { Span } from '../text/source';

export type ValueForm = { readonly at: Span; readonly operands: readonly ValueForm[] } & (
  | { readonly kind: 'constant'; readonly domain: Letter; readonly datum: Datum }
  | { readonly kind: 'word'; readonly name: string }
  /** Among heap values, any operator of the same sign may be meant. */
  | { readonly kind: 'computed'; readonly operator: ValueOperator }
  /** `length(text)`, or a constructor. */
  | { readonly kind: 'call'; readonly name: string }
  /** `width[target A]`: how many domains a row has. */
  | { readonly kind: 'width'; readonly row: DomainsForm }
);

/** `2`, `n` or `n-1` */
export interface CountForm {
  readonly kind: 'count';
  readonly name?: string;
  readonly offset: number;
  readonly at: Span;
}

/** In a law: `source A`, `reverse target A` or `domain X`. */
export interface Aspect {
  readonly of: 'source' | 'target' | 'domain';
  readonly name: string;
  /** The domain that the name tells, should it be no metavariable. */
  readonly named: Letter;
  readonly reverse: boolean;
  /** In the expansion of a named action: what the name stands for, with `V!` for a value. */
  readonly term?: Form;
  readonly at: Span;
}

/** `Z T`, `()` or aspects; side by side, they are joined. */
export interface DomainsForm {
  readonly kind: 'domains';
  readonly parts: readonly (Domains | Aspect)[];
  readonly at: Span;
}

/** What stands in square brackets: a sort, whose source may be left to the context; or a combinator's indices. */
export type Annotation = { readonly at: Span } & (
  | { readonly kind: 'sort'; readonly source?: DomainsForm; readonly target: DomainsForm }
  | { readonly kind: 'indices'; readonly items: readonly (CountForm | DomainsForm)[] }
);

export type Form = { readonly at: Span; readonly operands: readonly Form[] } & (
  | {
      readonly kind: 'word';
      readonly name: string;
      readonly annotation?: Annotation;
      /** The operator that it means, once expansion has looked it up. */
      readonly operator?: Operator;
      /** Whether it comes from the body of a named action, so that no operand or variable around the call is meant. */
      readonly fixed?: boolean;
      /** Whether it stands in `imp[[ ]]`, on the right of an implementation's equation. */
      readonly translated?: boolean;
    }
  /** An argument that can only be a value. It is read when its parameter is known. */
  | { readonly kind: 'value' }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'sequence' | 'choice' }
  | { readonly kind: 'pass' | 'push'; readonly count?: CountForm; readonly sign: Span }
  | { readonly kind: 'produce'; readonly value: ValueForm }
  | { readonly kind: 'bind'; readonly variable: string; readonly domain?: Letter }
  /** An operand for each constructor, which takes its fields; and one more if there is an `else`. */
  | { readonly kind: 'match'; readonly constructors: readonly Constructor[] }
  | { readonly kind: 'fix'; readonly variable: string; readonly annotation?: Annotation }
  /** `A{X <- V}` has a value; `A{Y <- A'}` has a second operand. */
  | { readonly kind: 'substitute'; readonly variable: string; readonly value?: ValueForm }
);

export type FormOf<Kind extends Form['kind']> = Form & { readonly kind: Kind };
