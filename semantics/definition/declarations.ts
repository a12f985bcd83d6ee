import type { Law } from '../../theories/laws/law';
import type { Elaboration } from '../../theories/notation/elaborate';
import type { PhraseLawText } from '../../theories/notation/read-law';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import type { Span } from '../../theories/text/source';
import type { Brackets, Comment, Option, PhraseSort, Rank, TokenClass } from '../language';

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
  readonly meaning: (context: Elaboration) => Action;
  /** Where the right side stands. */
  readonly at: Span;
}

/** A definition before it is checked, whether it was read from a `.sem` file or written in TypeScript. */
export interface Declarations {
  readonly name: Word;
  readonly signature: Signature;
  program?: Word;
  readonly extensions: string[];
  readonly comments: Comment[];
  readonly brackets: (Omit<Brackets, 'sorts'> & { readonly sorts?: readonly Word[] })[];
  readonly options: Option[];
  readonly tokens: (TokenClass & { readonly at: Span })[];
  readonly sorts: PhraseSort[];
  readonly equations: EquationText[];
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
    equations: [],
    laws: [],
  };
}
