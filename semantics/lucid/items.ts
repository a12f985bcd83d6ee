// What a stream may hold at one time, and how that is read and printed. The theory Items says the same in actions.
import { decimal } from '../../theories/extensions/texts';
import { visit } from '../../theories/traverse';

export type List = { readonly kind: 'nil' } | { readonly kind: 'cons'; readonly head: Datum; readonly tail: List };
export type Spelled = { readonly kind: 'word' | 'string'; readonly text: string };

/** A real is a number. */
export type Datum = bigint | number | boolean | Spelled | List;
export type Item = Datum | 'eod';

export const nil: List = { kind: 'nil' };

export const isList = (item: Item): item is List =>
  typeof item === 'object' && (item.kind === 'nil' || item.kind === 'cons');

export function listOf(elements: readonly Datum[], rest: List = nil): List {
  return elements.reduceRight<List>((tail, head) => ({ kind: 'cons', head, tail }), rest);
}

export function elementsOf(list: List): Datum[] {
  const elements: Datum[] = [];
  for (let rest = list; rest.kind === 'cons'; rest = rest.tail) elements.push(rest.head);
  return elements;
}

/** The truth values are the words true and false. */
export const wordOf = (text: string): Datum =>
  text === 'true' || text === 'false' ? text === 'true' : { kind: 'word', text };

export const wordPattern = /[A-Za-z][A-Za-z0-9]*|[-+*/$&=<>:#^]+|[[(]%|%[\])]|[().,;"]/;

const escapes: Readonly<Record<string, string>> = { n: '\n', t: '\t', b: '\b', f: '\f', r: '\r' };

export function unescaped(written: string): string {
  return written.replace(/\\(?:([0-7]{1,3})|(.))/gsu, (_, octal?: string, other = '') =>
    octal === undefined ? (escapes[other] ?? other) : String.fromCodePoint(parseInt(octal, 8)),
  );
}

export function escaped(text: string): string {
  const spelled = (character: string): string =>
    ({ "'": "'", '\\': '\\', '\n': 'n', '\t': 't' })[character] ?? character.charCodeAt(0).toString(8).padStart(3, '0');
  return text.replace(/[^ -&(-[\]-\uffff]/g, (character) => `\\${spelled(character)}`);
}

export function showItem(root: Item): string {
  let text = '';
  visit<Item | { readonly kind: 'mark'; readonly text: string }>(root, (item) => {
    if (typeof item !== 'object') text += Object.is(item, -0) ? '-0' : String(item);
    else if ('text' in item) text += item.kind === 'string' ? `\`${escaped(item.text)}'` : item.text;
    else {
      text += '[';
      const parts = elementsOf(item).flatMap((element) => [{ kind: 'mark', text: ' ' } as const, element]);
      return [...parts.slice(1), { kind: 'mark', text: ']' }];
    }
    return [];
  });
  return text;
}

/** Characters that are still to be read. Past their end, `peek` gives the empty text. */
export interface Cursor {
  readonly peek: () => string;
  readonly advance: () => void;
}

function taken(cursor: Cursor): string {
  const character = cursor.peek();
  cursor.advance();
  return character;
}

function gathered(cursor: Cursor, pattern: RegExp): string {
  let text = '';
  while (pattern.test(cursor.peek())) text += taken(cursor);
  return text;
}

function readNumber(cursor: Cursor, negative: boolean): Datum | undefined {
  const digits = gathered(cursor, /\d/);
  if (!/[A-Za-z.]/.test(cursor.peek())) return negative ? -BigInt(digits) : BigInt(digits);
  const numeral = digits + gathered(cursor, /[-+.A-Za-z\d]/);
  return decimal.test(numeral) ? (negative ? -1 : 1) * Number(numeral) : undefined;
}

function readString(cursor: Cursor): Datum | undefined {
  for (let written = '', next = taken(cursor); next !== ''; next = taken(cursor)) {
    if (next === "'") return { kind: 'string', text: unescaped(written) };
    written += next === '\\' ? next + taken(cursor) : next;
  }
  return undefined;
}

/** Anything but a list: an item, a bracket, or nothing for what is neither. */
function readAtom(cursor: Cursor, inList: boolean): Item | '[' | ']' | undefined {
  if (/\d/.test(cursor.peek())) return readNumber(cursor, false);
  const first = taken(cursor);
  if (/[A-Za-z]/.test(first)) {
    const word = first + gathered(cursor, /[A-Za-z\d]/);
    return !inList && /^[TF]$/.test(word) ? word === 'T' : wordOf(word);
  }
  if (first === '`') return readString(cursor);
  if (first === ']') return first;
  if (first === '?') return undefined;
  if (first === '@' && !inList) return 'eod';
  if (/^[-+~]\d/.test(first + cursor.peek())) return readNumber(cursor, first !== '+');
  if (/^([[(]%|%[\])])/.test(first + cursor.peek())) return wordOf(first + taken(cursor));
  if (first === '[') return first;
  if (/[-+*/$&=<>:#^]/.test(first)) return wordOf(first + gathered(cursor, /[-+*/$&=<>:#^]/));
  return /[().,;"]/.test(first) ? wordOf(first) : void gathered(cursor, /[^\0- \]]/);
}

/** The next item; `eod` at the end; or nothing for a text that is no item, such as a list that holds one. */
export function readItem(cursor: Cursor): Item | undefined {
  const open: Datum[][] = [];
  for (let sound = true; ;) {
    gathered(cursor, /[\0- ]/);
    if (cursor.peek() === '') return open.length === 0 ? 'eod' : undefined;
    const atom = readAtom(cursor, open.length > 0);
    if (atom === '[') {
      open.push([]);
      continue;
    }
    const closed = atom === ']' ? open.pop() : undefined;
    const item = atom === ']' ? closed && listOf(closed) : atom;
    if (open.length === 0) return sound ? item : undefined;
    if (item === undefined || item === 'eod') sound = false;
    else open[open.length - 1].push(item);
  }
}
