import { textPattern } from '../notation/tokens';
import { reject } from '../text/diagnostic';
import { matchAt, type Source, type Span } from '../text/source';
import { abridged, showCharacter } from '../text/wording';
import { plainSubscripts, subscripted } from './words';

export interface KidToken {
  readonly kind: 'word' | 'subscript' | 'number' | 'text' | 'sign' | 'end';
  readonly text: string;
  readonly at: Span;
}

export const namePattern = /[\p{L}_][\p{L}\p{M}\p{N}_'′]*\??/uy;
const blankPattern = /\s+|--.*/y;
const patterns = [
  ['word', subscripted],
  // A block's number of values. `_2` is a name where a binding starts with it.
  ['subscript', /(?<=\{)(?:[₀-₉]+|_\{\d+\}|_?\d+(?=\s+[^\s=,-]))/y],
  ['word', namePattern],
  ['sign', /<=|>=|⊤_?s\b|-(?!\d)|[+*/<>≤≥=;.,(){}@⊤]/y],
  ['number', /-?\d+/y],
  ['text', textPattern],
] as const;

/** Other spellings, from the paper or from a keyboard. */
const synonyms = new Map(
  Object.entries({
    λ: 'lambda',
    In: 'in',
    Top: '⊤',
    '⊤s': 'Top_s',
    '⊤_s': 'Top_s',
    '≤': '<=',
    '≥': '>=',
    '/': 'Div',
    Less: '<',
    Greater: '>',
    Larray: 'I_array',
    L_array: 'I_array',
    Iarray: 'I_array',
    Apply_pc: 'Apply_pe',
  }),
);

/** A cursor over the tokens of a Kid program. */
export class Scanner {
  private readonly ahead: KidToken[] = [];
  private offset = 0;

  constructor(private readonly source: Source) {}

  private scan(): KidToken {
    const { source } = this;
    const before = this.offset;
    for (let blank; (blank = matchAt(blankPattern, source.text, this.offset));) this.offset += blank.length;
    const start = this.offset;
    if (start === source.text.length) return { kind: 'end', text: '', at: { source, start: before, end: before } };
    for (const [kind, pattern] of patterns) {
      const text = matchAt(pattern, source.text, start);
      if (text === undefined) continue;
      this.offset += text.length;
      const plain = pattern === subscripted || kind === 'subscript' ? plainSubscripts(text) : text.normalize();
      return { kind, text: synonyms.get(text) ?? plain, at: { source, start, end: this.offset } };
    }
    return reject(`unexpected ${showCharacter(source.text, start)}`, { source, start, end: start + 1 });
  }

  peek(distance = 0): KidToken {
    while (this.ahead.length <= distance) this.ahead.push(this.scan());
    return this.ahead[distance];
  }

  next(): KidToken {
    return this.ahead.shift() ?? this.scan();
  }

  sees(text: string, distance = 0): boolean {
    return this.peek(distance).text === text;
  }

  accept(text: string): boolean {
    return this.sees(text) && this.next() !== undefined;
  }

  expect(text: string): KidToken {
    return this.sees(text) ? this.next() : this.fail(`"${text}"`);
  }

  take(kind: KidToken['kind'], description: string): KidToken {
    return this.peek().kind === kind ? this.next() : this.fail(description);
  }

  fail(expected: string): never {
    const { kind, text, at } = this.peek();
    return reject(`expected ${expected}, but found ${kind === 'end' ? 'the end' : `"${abridged(text)}"`}`, at);
  }
}
