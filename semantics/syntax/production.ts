import type { Span } from '../../theories/text/source';
import type { Construct, Phrase } from '../language';

/** Symbols are numbers: the letters of the alphabet, and then the nonterminals. */
export interface Production {
  readonly head: number;
  readonly body: readonly number[];
  /** `parts` has the phrase of each symbol of the body; a terminal has none. */
  readonly build: (parts: readonly (Phrase | undefined)[], at: Span) => Phrase;
  /** The construct that it spells. Without one, it only passes its parts on. */
  readonly construct?: Construct;
  readonly brackets?: boolean;
  /** Whether it is a list without separators, in which an empty phrase may only stand alone, or it would stand everywhere. */
  readonly solid?: boolean;
}

export interface Grammar {
  readonly productions: readonly Production[];
  /** The nonterminal for all phrases of each sort. */
  readonly starts: ReadonlyMap<string, number>;
  /** The sort of each nonterminal, or `undefined` for a list. */
  readonly sortOf: (symbol: number) => string | undefined;
}
