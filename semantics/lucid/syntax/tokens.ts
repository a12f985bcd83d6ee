// Lucid's words and signs, and a cursor over them.
import { last } from '../../../theories/collections';
import { reject } from '../../../theories/text/diagnostic';
import { between, matchAt, textOf, type Source, type Span } from '../../../theories/text/source';
import { abridged, showCharacter } from '../../../theories/text/wording';

export interface LucidToken {
  readonly kind: 'name' | 'number' | 'sign' | 'end';
  /** With one spelling for each operator. */
  readonly text: string;
  readonly at: Span;
}

const blank = /\s+|\/\/.*/y;
const patterns = [
  ['sign', /latest\s*(?:\^\s*[-−]\s*1(?!\d)|⁻¹)/y],
  ['name', /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/uy],
  ['number', /\d+/y],
  ['sign', /\*\*|<=|>=|<>|::|[-+*/<>=;,:()~^−×↑≤≥≠¬∧∨]/y],
] as const;

const synonyms = new Map([
  ...Object.entries({ '<': 'lt', '<=': 'le', '≤': 'le', '>': 'gt', '>=': 'ge', '≥': 'ge', '≠': 'ne' }),
  ...Object.entries({ '−': '-', '×': '*', '↑': '**', '¬': 'not', '∧': 'and', '∨': 'or' }),
]);

const foreignLiterals = [
  [/\d*\.\d+|\d+\./y, 'reals'],
  [/["`']/y, 'strings and words'],
  [/\[|::/y, 'lists'],
] as const;

export function unsupported(what: string, at: Span): never {
  return reject(`${what} are not supported: this Lucid has integers and truth values`, at);
}

function tokenAt(source: Source, start: number): LucidToken {
  const span = (length: number): Span => ({ source, start, end: start + length });
  for (const [pattern, what] of foreignLiterals) if (matchAt(pattern, source.text, start)) unsupported(what, span(1));
  for (const [kind, pattern] of patterns) {
    const written = matchAt(pattern, source.text, start);
    if (written === undefined) continue;
    const inverse = kind === 'sign' && written.startsWith('latest');
    const text = inverse ? 'latest^-1' : (synonyms.get(written) ?? written.normalize());
    return { kind, text, at: span(written.length) };
  }
  return reject(`unexpected ${showCharacter(source.text, start)}`, span(1));
}

export class LucidTokens {
  readonly all: LucidToken[] = [];
  private position = 0;

  constructor(source: Source) {
    for (let offset = 0; offset < source.text.length;) {
      const skipped = matchAt(blank, source.text, offset);
      if (skipped === undefined) this.all.push(tokenAt(source, offset));
      offset = skipped === undefined ? last(this.all).at.end : offset + skipped.length;
    }
    const end = this.all.at(-1)?.at.end ?? 0;
    this.all.push({ kind: 'end', text: '', at: { source, start: end, end } });
  }

  peek(ahead = 0): LucidToken {
    return this.all[Math.min(this.position + ahead, this.all.length - 1)];
  }

  sees(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  next(): LucidToken {
    return this.all[Math.min(this.position++, this.all.length - 1)];
  }

  accept(text: string): LucidToken | undefined {
    return this.sees(text) ? this.next() : undefined;
  }

  expect(text: string, expected = `"${text}"`): LucidToken {
    return this.accept(text) ?? this.fail(expected);
  }

  /** From an earlier place up to the last word read. */
  since(start: Span): Span {
    return between(start, this.peek(-1).at);
  }

  fail(expected: string): never {
    const { kind, text, at } = this.peek();
    const found = kind === 'end' ? 'the end of the program' : `"${abridged(textOf(at))}"`;
    return reject(`expected ${expected}, but found ${found}`, at, ...(text === '=' ? ['Equality is written eq.'] : []));
  }
}
