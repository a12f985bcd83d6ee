// Lucid's words and signs, and a cursor over them.
import { last } from '../../../theories/collections';
import { reject } from '../../../theories/text/diagnostic';
import { between, matchAt, textOf, type Source, type Span } from '../../../theories/text/source';
import { abridged, showCharacter } from '../../../theories/text/wording';
import { readItem, unescaped, wordOf, wordPattern, type Item } from '../items';

export interface LucidToken {
  readonly kind: 'name' | 'number' | 'constant' | 'sign' | 'end';
  /** With one spelling for each operator. */
  readonly text: string;
  readonly item?: Item;
  readonly at: Span;
}

const blank = /\s+|\/\/.*/y;
const patterns = [
  ['sign', /latest\s*(?:\^\s*[-−]\s*1(?!\d)|⁻¹)/y],
  ['name', /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/uy],
  ['number', /\d+/y],
  ['sign', /\*\*|<=|>=|<>|::|\[%|%\]|[-+*/<>=;,:()~^−×↑≤≥≠¬∧∨]/y],
] as const;

const synonyms = new Map([
  ...Object.entries({ '<': 'lt', '<=': 'le', '≤': 'le', '>': 'gt', '>=': 'ge', '≥': 'ge', '≠': 'ne' }),
  ...Object.entries({ '−': '-', '×': '*', '↑': '**', '¬': 'not', '∧': 'and', '∨': 'or' }),
]);

const constants: readonly (readonly [RegExp, (written: string) => Item])[] = [
  [/\d+\.\d*/y, Number],
  [new RegExp(`"(?:${wordPattern.source})"`, 'y'), (written) => wordOf(written.slice(1, -1))],
  [/`(?:[^'\\]|\\[^])*'/y, (written) => ({ kind: 'string', text: unescaped(written.slice(1, -1)) })],
];

const unfinished: Readonly<Record<string, string>> = {
  '"': "a word is one name, or one run of signs, between double quotes; a string stands between ` and '",
  '`': "this string has no ' to end it",
  '[': 'this list does not end, or holds what is not a number, a word, a string or a list',
};

/** A constant that is not an integer, with its length. */
function constantAt({ text }: Source, start: number): readonly [Item | undefined, number] | undefined {
  for (const [pattern, itemOf] of constants) {
    const written = matchAt(pattern, text, start);
    if (written !== undefined) return [itemOf(written), written.length];
  }
  if (text[start] !== '[' || text[start + 1] === '%') return undefined;
  let end = start;
  return [readItem({ peek: () => text.charAt(end), advance: () => void end++ }), end - start];
}

function tokenAt(source: Source, start: number): LucidToken {
  const span = (length: number): Span => ({ source, start, end: start + length });
  const [item, length = 0] = constantAt(source, start) ?? [];
  if (item !== undefined)
    return { kind: 'constant', text: source.text.slice(start, start + length), item, at: span(length) };
  for (const [kind, pattern] of patterns) {
    const written = matchAt(pattern, source.text, start);
    if (written === undefined) continue;
    const inverse = kind === 'sign' && written.startsWith('latest');
    const text = inverse ? 'latest^-1' : (synonyms.get(written) ?? written.normalize());
    return { kind, text, item: kind === 'number' ? BigInt(text) : undefined, at: span(written.length) };
  }
  return reject(unfinished[source.text[start]] ?? `unexpected ${showCharacter(source.text, start)}`, span(1));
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
