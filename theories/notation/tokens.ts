import { last } from '../collections';
import { basicValues, type ValueSignature } from '../signature';
import { reject } from '../text/diagnostic';
import { withLetters } from '../text/letters';
import { unescape } from '../text/quoting';
import { between, matchAt, textOf, type Span } from '../text/source';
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
const blankPattern = /\s+|--.*/y;
const numberPattern = /\d+/y;
const realPattern = /\d+(?:\.\d+)?(?:e[-+]?\d+)?/y;
const signPattern = />-|->|<-|<=|>=|=>|[-+*<>=;.,:!?/(){}[\]]/y;
const unicodeSigns = new Map(Object.entries({ '→': '->', '←': '<-', '≤': '<=', '≥': '>=', '≠': 'ne', '⤙': '>-' }));
const phraseBrackets = [
  ['[[', ']]'],
  ['⟦', '⟧'],
];

const plainWord = (written: string): string => written.replaceAll('′', "'").normalize();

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

function scan({ source, start, end }: Span, heap = false): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  let offset = start;
  let lastEnd = start;
  const span = (length: number): Span => ({ source, start: offset, end: offset + length });

  function next(): Token {
    const brackets = phraseBrackets.find(([open]) => text.startsWith(open, offset));
    if (brackets !== undefined) {
      const close = phraseEnd(text, offset + brackets[0].length, end, brackets);
      if (close === undefined) reject(`this ${brackets[0]} has no closing ${brackets[1]}`, span(1));
      return { kind: 'phrase', text: brackets[0], at: span(close + brackets[1].length - offset) };
    }
    const word = matchAt(wordPattern, text, offset);
    if (word !== undefined) return { kind: 'word', text: plainWord(word), at: span(word.length) };
    const number = matchAt(heap ? realPattern : numberPattern, text, offset);
    if (number !== undefined) return { kind: 'number', text: number, at: span(number.length) };
    if (text[offset] === '"') {
      const at = span(matchAt(textPattern, text, offset)?.length ?? reject('this text has no closing quote', span(1)));
      return { kind: 'text', text: unescape(textOf(at).slice(1, -1), at), at };
    }
    const unicode = unicodeSigns.get(text[offset]);
    if (unicode !== undefined) return { kind: 'sign', text: unicode, at: span(1) };
    const sign =
      matchAt(signPattern, text, offset) ??
      (heap && text[offset] === '|' ? '|' : undefined) ??
      reject(`unexpected ${showCharacter(text, offset)}`, span(1), ...operatorAdvice(span(1)));
    return { kind: 'sign', text: sign, at: span(sign.length) };
  }

  while (offset < end) {
    const blank = matchAt(blankPattern, text, offset);
    if (blank !== undefined) {
      offset += blank.length;
      continue;
    }
    const token = next();
    tokens.push(token);
    offset = lastEnd = token.at.end;
  }
  tokens.push({ kind: 'end', text: '', at: { source, start: lastEnd, end: lastEnd } });
  return tokens;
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
  private readonly tokens: Token[];
  private readonly closers = new Map<Token, number>();
  private position = 0;

  constructor(
    span: Span,
    /** Its words for domains and values are read as such. */
    readonly signature: ValueSignature = basicValues,
  ) {
    this.tokens = scan(span, signature.heap);
    const open: Token[] = [];
    this.tokens.forEach((token, i) => {
      if (token.kind === 'sign' && token.text === '(') open.push(token);
      const opener = token.kind === 'sign' && token.text === ')' ? open.pop() : undefined;
      if (opener !== undefined) this.closers.set(opener, i);
    });
  }

  /** Before the first token, as after the last, there is the end. */
  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)] ?? last(this.tokens);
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
    const found = kind === 'end' ? 'the end' : `"${abridged(textOf(at))}"`;
    return reject(`expected ${expected}, but found ${found}`, at, ...notes);
  }
}
