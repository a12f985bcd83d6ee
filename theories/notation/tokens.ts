import { last } from '../collections';
import { basicValues, type ValueSignature } from '../signature';
import { reject } from '../text/diagnostic';
import { withLetters } from '../text/letters';
import { unescape } from '../text/quoting';
import { between, isBundled, matchAt, textOf, type Span } from '../text/source';
import { abridged, showCharacter } from '../text/wording';
import { operatorAdvice } from './hints';

export interface Token {
  /** A `phrase` is whatever stands between `[[` and `]]`. */
  readonly kind: 'word' | 'number' | 'text' | 'sign' | 'phrase' | 'end';
  /** For a text, its content; for a Unicode sign, its ASCII spelling. */
  readonly text: string;
  readonly at: Span;
}

export const wordPattern = withLetters(/[\p{L}_#][\p{L}\p{M}\p{N}_#'′]*/uy);
export const textPattern = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/y;
const blanksPattern = /\s*(?:--.*\s*)*/y;
const numberPattern = /\d+/y;
const realPattern = /\d+(?:\.\d+)?(?:e[-+]?\d+)?/y;
const signPattern = />-|->|<-|<=|>=|=>|[-+*<>=;.,:!?/(){}[\]]/y;
const unicodeSigns = new Map(Object.entries({ '→': '->', '←': '<-', '≤': '<=', '≥': '>=', '≠': 'ne', '⤙': '>-' }));
const phraseBrackets = [
  ['[[', ']]'],
  ['⟦', '⟧'],
];

const plainWord = (written: string): string =>
  /^[\0-~]*$/.test(written) ? written : written.replaceAll('′', "'").normalize();

/** Where a phrase ends. A closing bracket with a space before it is preferred, so `[[ a[b[i]] ]]` is one phrase. */
function phraseEnd(text: string, start: number, end: number, [open, close]: readonly string[]): number | undefined {
  let tight: number | undefined;
  for (let i = start; i < end; i++) {
    if (text[i] === '"') i += (matchAt(textPattern, text, i)?.length ?? 1) - 1;
    else if (tight !== undefined && text.startsWith(open, i)) break;
    else if (text.startsWith(close, i) && text[i + close.length] !== ']') {
      if (/\s/.test(text[i - 1])) return i;
      tight ??= i;
    }
  }
  return tight;
}

/** The token that starts at an offset, where there is no blank. */
function tokenAt({ source, end }: Span, start: number, heap: boolean): Token {
  const { text } = source;
  const span = (length: number): Span => ({ source, start, end: start + length });
  const word = matchAt(wordPattern, text, start);
  if (word !== undefined) return { kind: 'word', text: plainWord(word), at: span(word.length) };
  const brackets = phraseBrackets.find(([open]) => text.startsWith(open, start));
  if (brackets !== undefined) {
    const close = phraseEnd(text, start + brackets[0].length, end, brackets);
    if (close === undefined) reject(`this ${brackets[0]} has no closing ${brackets[1]}`, span(1));
    return { kind: 'phrase', text: brackets[0], at: span(close + brackets[1].length - start) };
  }
  const sign = matchAt(signPattern, text, start) ?? (heap && text[start] === '|' ? '|' : undefined);
  if (sign !== undefined) return { kind: 'sign', text: sign, at: span(sign.length) };
  const number = matchAt(heap ? realPattern : numberPattern, text, start);
  if (number !== undefined) return { kind: 'number', text: number, at: span(number.length) };
  if (text[start] === '"') {
    const at = span(matchAt(textPattern, text, start)?.length ?? reject('this text has no closing quote', span(1)));
    return { kind: 'text', text: unescape(textOf(at).slice(1, -1), at), at };
  }
  const unicode =
    unicodeSigns.get(text[start]) ??
    reject(`unexpected ${showCharacter(text, start)}`, span(1), ...operatorAdvice(span(1)));
  return { kind: 'sign', text: unicode, at: span(1) };
}

/** Where a word first stands outside texts and comments, in an action. It is much quicker than reading the tokens. */
export function findWord(word: string, span: Span): Span | undefined {
  if (!textOf(span).includes(word)) return undefined;
  const [{ source, end }, { text }] = [span, span.source];
  const marks = new RegExp(`${textPattern.source}|--.*|${word}`, 'g');
  marks.lastIndex = span.start;
  for (let mark = marks.exec(text); mark !== null && mark.index < end; mark = marks.exec(text)) {
    const start = mark.index;
    if (matchAt(wordPattern, text, start) === word && matchAt(wordPattern, `_${text[start - 1]}`, 0) === '_')
      return { source, start, end: start + word.length };
  }
  return undefined;
}

/** The text between a phrase token's brackets. */
export function insideOf({ text, at }: Token): Span {
  return { source: at.source, start: at.start + text.length, end: at.end - text.length };
}

/** Every word of a text. What stands between `[[ ]]` counts too, though it may not be in the notation. */
export function wordsIn({ source, start, end }: Span): Set<string> {
  const words = new Set<string>();
  for (let offset = start; offset < end; offset++) {
    const word = matchAt(wordPattern, source.text, offset) ?? '';
    if (word !== '') words.add(plainWord(word));
    offset += word.length;
  }
  return words;
}

/** A cursor over the tokens of the action notation. */
export class Tokens {
  private readonly tokens: Token[] = [];
  private position = 0;
  /** For the token of each `(`, the place of its `)`. */
  private readonly closers = new Map<Token, number>();
  private readonly open: Token[] = [];
  private isComplete = false;

  constructor(
    private readonly span: Span,
    /** Its words for domains and values are read as such. */
    readonly signature: ValueSignature = basicValues,
    /** What a message calls whatever follows the span. */
    private readonly ending = 'the end',
  ) {
    // A run needs only the first few tokens of most bundled entries, and those have no errors to be found.
    if (!isBundled(span.source)) this.scan(Infinity);
  }

  private scan(count: number): void {
    const { tokens, span, open } = this;
    const { source } = span;
    while (tokens.length < count && !this.isComplete) {
      const after = tokens.at(-1)?.at.end ?? span.start;
      const start = after + (matchAt(blanksPattern, source.text, after)?.length ?? 0);
      this.isComplete = start >= span.end;
      const token: Token = this.isComplete
        ? { kind: 'end', text: '', at: { source, start: after, end: after } }
        : tokenAt(span, start, this.signature.heap === true);
      if (token.kind === 'sign' && token.text === '(') open.push(token);
      const opener = token.kind === 'sign' && token.text === ')' ? open.pop() : undefined;
      if (opener !== undefined) this.closers.set(opener, tokens.length);
      tokens.push(token);
    }
  }

  /** Before the first token, as after the last, there is the end. */
  peek(ahead = 0): Token {
    const place = this.position + ahead;
    if (place >= this.tokens.length || place < 0) this.scan(place < 0 ? Infinity : place + 1);
    return this.tokens[place] ?? last(this.tokens);
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** Whether a given word or sign comes next. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'word' || token.kind === 'sign');
  }

  /** If a bracket opens so far ahead, how far ahead lies the token after the one that closes it. */
  pastBracket(ahead = 0): number | undefined {
    this.scan(Infinity);
    const closer = this.closers.get(this.peek(ahead));
    return closer === undefined ? undefined : closer + 1 - this.position;
  }

  /** Whether the bracket that opens here is followed, once closed, by a given sign. */
  seesAfterBracket(text: string): boolean {
    const past = this.pastBracket();
    return past !== undefined && this.sees(text, past);
  }

  accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.position++;
    return seen;
  }

  expect(text: string): Token {
    return this.sees(text) ? this.next() : this.fail(`"${text}"`);
  }

  take(kind: Token['kind'], description: string): Token {
    return this.peek().kind === kind ? this.next() : this.fail(description);
  }

  /** Makes two signs of the next one: in a value, `z >-1` compares z with -1. */
  split(): void {
    const { text, at } = this.peek();
    this.tokens[this.position] = { kind: 'sign', text: text[1], at: { ...at, start: at.start + 1 } };
    this.tokens[--this.position] = { kind: 'sign', text: text[0], at: { ...at, end: at.start + 1 } };
  }

  /** From an earlier token up to the last one read. */
  since(first: Span): Span {
    return between(first, this.peek(-1).at);
  }

  fail(expected: string, ...notes: string[]): never {
    const { kind, at } = this.peek();
    const found = kind === 'end' ? this.ending : `"${abridged(textOf(at))}"`;
    return reject(`expected ${expected}, but found ${found}`, at, ...notes);
  }
}
