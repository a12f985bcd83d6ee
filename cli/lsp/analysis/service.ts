import type { CompletionItem } from 'vscode-languageserver';
import type { Source, Span } from '../../../theories/text/source';
import type { TokenType } from '../vocabulary';

export type Offer = Pick<CompletionItem, 'label' | 'kind' | 'detail'>;

export interface Painted {
  readonly from: number;
  readonly to: number;
  readonly type: TokenType;
}

/** What is done both for programs and for our own notation. The text may have any errors. */
export interface Service {
  /** In the order of the text. */
  readonly colours: (source: Source) => Iterable<Painted>;
  readonly declarations: (source: Source, offset: number) => readonly Span[];
  /** Every place where the name at an offset stands with that meaning, its declarations too. */
  readonly mentions: (source: Source, offset: number) => readonly Span[];
  /** What may replace the text from `start` to the offset. Of two offers with one label, the first counts. */
  readonly completion: (
    source: Source,
    offset: number,
  ) => { readonly start: number; readonly offers: readonly Offer[] };
}
