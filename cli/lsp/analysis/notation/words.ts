// Splits a `.sem` or `.laws` file into entries and pieces. Unlike the real reader it rejects nothing, since the text is being typed.
import { textPattern, wordPattern } from '../../../../theories/notation/tokens';
import { entry } from '../../../../theories/collections';
import { matchAt, type Source, type Span } from '../../../../theories/text/source';

export interface Piece {
  readonly kind: 'word' | 'text' | 'number' | 'comment' | 'sign';
  readonly text: string;
  readonly at: Span;
  /** Whether it stands between `[[` and `]]`. */
  readonly inPhrase: boolean;
}

export interface Entry {
  /** Without the comments. There is at least one. */
  readonly pieces: readonly Piece[];
  /** From the first of them to the last. */
  readonly at: Span;
}

/** In these a word is whatever stands between spaces, as `comment #` and `extension .pl0` need. */
const ofPlainWords = ['comment', 'brackets', 'extension', 'layout', 'language'];

function pieceAt(text: string, offset: number, keyword: string, inPhrase: boolean): [Piece['kind'], string] {
  const patterns: [Piece['kind'], RegExp | false][] = [
    ['comment', !inPhrase && /--.*/y],
    ['text', textPattern],
    ['word', ofPlainWords.includes(keyword) && /\S+/y],
    ['text', keyword === 'token' && /\/.+?\/[a-zA-Z]*(?=[^\S\n]*(?:--.*)?$)/my],
    ['word', wordPattern],
    ['number', /\d+/y],
    ['sign', /\[\[|\]\](?!\])|>-|->/y],
  ];
  for (const [kind, pattern] of patterns) {
    const matched = pattern && matchAt(pattern, text, offset);
    if (matched) return [kind, matched];
  }
  return ['sign', String.fromCodePoint(text.codePointAt(offset) ?? 0)];
}

/** A name may have hyphens. In a value they subtract, so whoever fails to find the whole may try its parts. */
function hyphenated(text: string, offset: number, word: string): string {
  let whole = word;
  for (let more; text[offset + whole.length] === '-' && (more = matchAt(wordPattern, text, offset + whole.length + 1));)
    whole += `-${more}`;
  return whole;
}

function scan(source: Source): { pieces: Piece[]; entries: Entry[] } {
  const { text } = source;
  const [pieces, groups]: [Piece[], Piece[][]] = [[], []];
  let [keyword, inPhrase] = ['', false];
  for (let start = 0; (start += matchAt(/\s*/y, text, start)?.length ?? 0) < text.length;) {
    const opensLine = start === 0 || text[start - 1] === '\n';
    if (opensLine && !text.startsWith('--', start)) [keyword, inPhrase] = ['', (groups.push([]), false)];
    const [kind, matched] = pieceAt(text, start, keyword, inPhrase && !opensLine);
    const written = kind === 'word' && !inPhrase ? hyphenated(text, start, matched) : matched;
    if (kind === 'sign' && (written === ']]' || written === '⟧')) inPhrase = false;
    const piece = { kind, text: written, at: { source, start, end: (start += written.length) }, inPhrase };
    if (kind === 'sign' && (written === '[[' || written === '⟦')) inPhrase = true;
    pieces.push(piece);
    if (kind !== 'comment') groups.at(-1)?.push(piece);
    if (kind !== 'comment') keyword ||= written;
  }
  const spanOf = (group: readonly Piece[]): Span => ({ ...group[0].at, end: group[group.length - 1].at.end });
  return { pieces, entries: groups.map((group) => ({ pieces: group, at: spanOf(group) })) };
}

const scanned = new WeakMap<Source, ReturnType<typeof scan>>();

export const piecesOf = (source: Source): readonly Piece[] => entry(scanned, source, () => scan(source)).pieces;
export const entriesIn = (source: Source): readonly Entry[] => entry(scanned, source, () => scan(source)).entries;

/** The entry that an offset is in, or comes after. */
export const entryAt = (source: Source, offset: number): Entry | undefined =>
  entriesIn(source).findLast(({ at }) => at.start <= offset);

/** The word or the text that the cursor is on, or just after. */
export function wordAt(source: Source, offset: number): Piece | undefined {
  return entryAt(source, offset)?.pieces.findLast(
    ({ kind, at }) => (kind === 'word' || kind === 'text') && at.start <= offset && offset <= at.end,
  );
}

/** The reader's span of an entry goes on to the start of the next. */
export function withoutTrailingComments(at: Span): Span {
  const own = entryAt(at.source, at.start)?.at;
  return own && own.end > at.start && own.end < at.end ? { ...at, end: own.end } : at;
}
