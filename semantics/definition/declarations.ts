import type { Law } from '../../theories/laws/law';
import type { Elaboration } from '../../theories/notation/elaborate';
import type { Form } from '../../theories/notation/forms';
import type { PhraseLawText } from '../../theories/notation/read-law';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import type { Span } from '../../theories/text/source';
import type { Brackets, Comment, Layout, Option, PhraseSort, Rank, TokenClass } from '../language';

export interface Word {
  readonly text: string;
  readonly at: Span;
}

export interface EquationText {
  readonly sort: Word;
  readonly pattern: Span;
  readonly rank?: Rank;
  /** Whether it replaces an inherited equation. */
  readonly overrides: boolean;
  /** An action in the notation, with the entry that it stands in; a phrase; or a function in TypeScript. */
  readonly right:
    | { readonly kind: 'form'; readonly form: () => Form; readonly entry: Span }
    | { readonly kind: 'phrase'; readonly text: Span }
    | { readonly kind: 'function'; readonly meaning: (context: Elaboration) => Action };
  /** Where the right side stands. */
  readonly at: Span;
}

export interface UseText {
  readonly theory: Word;
  readonly by?: Word;
}

/** A definition before it is checked, whether it was read from a `.sem` file or written in TypeScript. */
export interface Declarations {
  readonly name: Word;
  readonly signature: Signature;
  program?: Word;
  layout?: Layout;
  readonly extensions: string[];
  readonly comments: Comment[];
  readonly brackets: (Omit<Brackets, 'sorts'> & { readonly sorts?: readonly Word[] })[];
  readonly options: Option[];
  readonly tokens: (TokenClass & { readonly at: Span })[];
  readonly sorts: PhraseSort[];
  readonly metavariables: { readonly name: Word; readonly sort: Word }[];
  readonly equations: EquationText[];
  readonly staticSorts: PhraseSort[];
  readonly staticEquations: EquationText[];
  readonly uses: UseText[];
  /** The entries that declare named actions. */
  readonly actions: Span[];
  readonly laws: (Law | PhraseLawText)[];
}

export function noDeclarations(name: Word, signature: Signature): Declarations {
  return {
    name,
    signature,
    extensions: [],
    comments: [],
    brackets: [],
    options: [],
    tokens: [],
    sorts: [],
    metavariables: [],
    equations: [],
    staticSorts: [],
    staticEquations: [],
    uses: [],
    actions: [],
    laws: [],
  };
}
