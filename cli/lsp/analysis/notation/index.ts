// The services for a `.sem` or `.laws` file.
import type { Source, Span } from '../../../../theories/text/source';
import type { TokenType } from '../../vocabulary';
import type { Painted, Service } from '../service';
import { builtIn, completion, keywords } from './completion';
import { visibleFrom } from './declarations';
import { meaningAt, meaningOf, type Meaning } from './meanings';
import { entriesIn, piecesOf, type Piece } from './words';

const types = new Map<Meaning['kind'], TokenType>([
  ['local', 'variable'],
  ['action', 'function'],
  ['operator', 'function'],
  ['constructor', 'function'],
]);

/** Each word of a file that stands for something. */
function meaningsIn(source: Source): Map<Piece, Meaning> {
  const [visible, found] = [visibleFrom(source), new Map<Piece, Meaning>()];
  for (const own of entriesIn(source)) {
    own.pieces.forEach((piece, i) => {
      const meaning = meaningOf(own, i, visible);
      if (meaning !== undefined) found.set(piece, meaning);
    });
  }
  return found;
}

/** For an editor that does not read our TextMate grammar. Signs and terminals are left plain. */
function* colours(source: Source): Generator<Painted> {
  const [meanings, firsts] = [meaningsIn(source), new Set(entriesIn(source).map(({ pieces }) => pieces[0]))];
  const operators = new Set(builtIn(source).operators.map(({ name }) => name));
  function typeOf(piece: Piece): TokenType | undefined {
    const [{ kind, text, inPhrase }, meaning] = [piece, meanings.get(piece)];
    if (kind !== 'word') return kind === 'text' ? 'string' : kind === 'sign' || inPhrase ? undefined : kind;
    if (firsts.has(piece) && keywords.first.includes(text)) return 'keyword';
    if (meaning !== undefined) return types.get(meaning.kind) ?? 'type';
    return inPhrase
      ? undefined
      : keywords.within.includes(text)
        ? 'keyword'
        : operators.has(text)
          ? 'function'
          : undefined;
  }
  for (const piece of piecesOf(source)) {
    const type = typeOf(piece);
    if (type !== undefined) yield { from: piece.at.start, to: piece.at.end, type };
  }
}

/** Those in the file itself, and in the files that it builds on. */
function mentions(source: Source, offset: number): Span[] {
  const { at } = meaningAt(source, offset)?.meaning ?? {};
  const files = new Set([source, ...visibleFrom(source).map((each) => each.at.source)]);
  return [...new Map([...files].map((file) => [file.name, file])).values()]
    .flatMap((file) => [...meaningsIn(file)])
    .filter(([, meaning]) => meaning.at.source.name === at?.source.name && meaning.at.start === at.start)
    .map(([piece]) => piece.at);
}

export const notation: Service = {
  colours,
  declarations: (source, offset) => [meaningAt(source, offset)?.meaning.at ?? []].flat(),
  mentions,
  completion,
};
