import { utf8 } from './decode';
import { reject } from './diagnostic';
import { textOf, type Span } from './source';
import { abridged, showCharacter } from './wording';

const named = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\n': '' };
const simple = new Map([...Object.entries(named), ...[...`\\'"?`].map((sign) => [sign, sign] as const)]);

const byte = /\\(?:[0-7]{1,3}|x[\da-fA-F]+)/gu;
const pair = /\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}/u;
const point = /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|u\{[\da-fA-F]+\})/u;
const escape = new RegExp(`((?:${byte.source})+)|(${pair.source})|(${point.source})|\\\\[^]?`, 'gu');

const usage = new Map([
  ['x', '\\x needs hexadecimal digits, as in \\x1b'],
  ['u', '\\u needs four hexadecimal digits, or any number in braces, as in \\u00e9 or \\u{1F600}'],
  ['U', '\\U needs eight hexadecimal digits, as in \\U0001F600'],
  ['', 'this text ends in the middle of an escape'],
]);

function bytesOf(run: string, at: Span): number[] {
  return Array.from(run.matchAll(byte), ([written]) => {
    const hexadecimal = written[1] === 'x';
    const value = hexadecimal ? parseInt(written.slice(2), 16) : parseInt(written.slice(1), 8);
    const notes = hexadecimal ? ['As in C, \\x takes all the hexadecimal digits that follow it.'] : [];
    return value < 256 ? value : reject(`the escape ${abridged(written)} is too large for a byte`, at, ...notes);
  });
}

/** A text is written as UTF-8, so these are the only bytes that come out as C would write them. */
function spelled(run: string, at: Span): string {
  const bytes = bytesOf(run, at);
  const text = utf8(Uint8Array.from(bytes));
  if (text !== undefined) return text;
  const advice = `For the character with such a code, write \\u{${bytes.find((value) => value > 127)?.toString(16)}}.`;
  return reject(`a text holds characters, but the bytes ${abridged(run)} are not UTF-8`, at, advice);
}

function character(written: string, at: Span): string {
  const code = parseInt(written.replace(/\P{AHex}/gu, ''), 16);
  const exists = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return exists ? String.fromCodePoint(code) : reject(`the escape ${abridged(written)} is no Unicode character`, at);
}

function unknown(sign: string, at: Span): never {
  const shown = /[\p{C}\p{Z}]/u.test(sign) ? ` before ${showCharacter(sign, 0)}` : sign;
  return reject(usage.get(sign) ?? `unknown escape \\${shown}`, at, 'A backslash itself is written \\\\.');
}

/**
 * Reads C's escapes, and `\u{…}`, in the `body` of the literal that stands `at`. Whatever delimits the body may be
 * escaped too. In a character's literal, a byte is the character's code.
 */
export function unescape(body: string, at: Span, kind: 'text' | 'character' = 'text'): string {
  if (!body.includes('\\')) return body;
  const literal = textOf(at);
  const opening = literal.indexOf(body);
  const delimiters = [literal[opening - 1], literal[opening + body.length]];
  return body.replace(escape, (written, bytes?: string, halves?: string, code?: string) => {
    if (bytes !== undefined)
      return kind === 'text' ? spelled(bytes, at) : String.fromCharCode(...bytesOf(bytes, at).slice(0, 2));
    if (halves !== undefined) return JSON.parse(`"${halves}"`) as string;
    if (code !== undefined) return character(code, at);
    const sign = written.slice(1);
    return simple.get(sign) ?? (delimiters.includes(sign) && /[\p{P}\p{S}]/u.test(sign) ? sign : unknown(sign, at));
  });
}

/** A literal that `unescape` reads back, on one line and with no control character in it. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\p{Cc}\u2028\u2029\ufeff]/gu,
    (hidden) => `\\u${hidden.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
