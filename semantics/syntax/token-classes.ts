import { present } from '../../theories/collections';
import { textPattern } from '../../theories/notation/tokens';
import type { TokenValue } from '../../theories/terms/fill';
import { reject } from '../../theories/text/diagnostic';
import { withLetters } from '../../theories/text/letters';
import { unescape } from '../../theories/text/quoting';
import { textOf, type Span } from '../../theories/text/source';
import { abridged } from '../../theories/text/wording';
import type { TokenClass } from '../language';

const standard: readonly TokenClass[] = [
  { name: 'Id', kind: 'name', pattern: withLetters(/[\p{L}_][\p{L}\p{M}\p{N}_]*/uy) },
  { name: 'Int', kind: 'integer', pattern: /[0-9]+/y },
  { name: 'String', kind: 'text', pattern: new RegExp(textPattern) },
  { name: 'Char', kind: 'character', pattern: /'(?:[^'\\\n]|(?:\\.[\w{}]*)+)'/uy },
];

export const standardTokens: ReadonlyMap<string, TokenClass> = new Map(standard.map((token) => [token.name, token]));

/** What a definition's own class of tokens can stand for. */
export const tokenMeanings = new Map<string, Pick<TokenClass, 'kind' | 'tally' | 'base' | 'verbatim'>>([
  ...standardTokens,
  ['Hex', { kind: 'integer', base: '0x' }],
  ['Octal', { kind: 'integer', base: '0o' }],
  ['Binary', { kind: 'integer', base: '0b' }],
  ['Length', { kind: 'integer', tally: true }],
  ['Real', { kind: 'real' }],
  ['Verbatim', { kind: 'text', verbatim: true }],
]);

/** A user's regular expression. The Unicode dialect is stricter about escapes, so the other is tried as well. */
export function tokenPattern(written: string, flags: string, at: Span): RegExp {
  if (/[^isu]|(.).*\1/.test(flags)) reject(`a pattern may have the flags i, s and u, once each, but not ${flags}`, at);
  let problem = '';
  for (const dialect of flags.includes('u') ? [''] : ['u', '']) {
    try {
      return new RegExp(written, `${flags}${dialect}y`);
    } catch (error) {
      problem = String(error).replace(/.*: /s, '');
    }
  }
  return reject(`this is not a regular expression: ${problem.toLowerCase()}`, at);
}

const marking = "In the token's pattern, (?<content>…) marks the part that counts.";

const quotes = /^(["'`])(?<content>.*)\1$/s;

/** An ordinary group only groups: `[0-9]+(_[0-9]+)*` must not stand for its last digits. */
function contentOf({ kind, pattern }: TokenClass, at: Span): string {
  pattern.lastIndex = at.start;
  const marked = pattern.exec(at.source.text)?.groups?.content;
  const quoted = kind === 'text' || kind === 'character' ? quotes.exec(textOf(at))?.groups?.content : undefined;
  return marked ?? quoted ?? textOf(at);
}

function undoubled(content: string, at: Span): string {
  const quote = quotes.exec(textOf(at))?.[1];
  return quote === undefined ? content : content.replaceAll(quote + quote, quote);
}

function numeral(written: string, base: TokenClass['base'], at: Span): bigint {
  const bare = written.replaceAll('_', '');
  const marked = base === undefined ? bare : bare.replace(new RegExp(`^([-+]?)(?:${base})?`, 'i'), `$1${base}`);
  const [, sign, digits] = /^([-+]?)(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.exec(marked) ?? [];
  if (digits === undefined)
    reject(
      `${abridged(written)} is a token for an integer, but it is not a numeral`,
      at,
      marking,
      'A token of the kind Hex, Octal or Binary needs no prefix for its base.',
    );
  return sign === '-' ? -BigInt(digits) : BigInt(digits);
}

export function tokenValue(token: TokenClass, at: Span, foldCase: boolean): TokenValue {
  const { kind, tally, base, verbatim } = token;
  const content = contentOf(token, at);
  switch (kind) {
    case 'name':
      return { text: (foldCase ? content.toLowerCase() : content).normalize(), quoted: false, at };
    case 'integer': {
      const integer = tally ? BigInt([...content].length) : numeral(content, base, at);
      return { text: content.length > 40 ? content : String(integer), quoted: false, integer, at };
    }
    case 'real': {
      const text = content.replaceAll('_', '');
      if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text))
        reject(`${abridged(content)} is a token for a real, but it is not a numeral`, at, marking);
      return { text, quoted: true, at };
    }
    case 'text':
      return { text: (verbatim ? undoubled : unescape)(content, at), quoted: true, at };
    case 'character': {
      const text = unescape(content, at, kind);
      if ([...text].length !== 1)
        reject(`${abridged(textOf(at))} is a token for a character, but it does not hold just one`, at, marking);
      return { text, quoted: true, integer: BigInt(present(text.codePointAt(0))), at };
    }
  }
}
