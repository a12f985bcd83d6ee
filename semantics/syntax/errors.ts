import { reject } from '../../theories/text/diagnostic';
import { quote } from '../../theories/text/quoting';
import { locate, showPosition, textOf, type Span } from '../../theories/text/source';
import { abridged, alternatives, showCharacter, suggestion } from '../../theories/text/wording';
import { doubtfulTerminals, simpleItemsOf } from '../definition/pattern';
import type { Syntax } from '../language';
import { layoutWords, type TokenKind } from './alphabet';

const tokenNames = new Map(
  Object.entries({ Id: 'an identifier', Int: 'an integer', String: 'a string', Char: 'a character' }),
);

/** White space is all that some terminals have to show, so theirs is not collapsed. */
function shown(text: string): string {
  if (/^[ \t]*\n[ \t]*$/.test(text)) return 'the end of a line';
  return quote(text.trim() === '' ? text.slice(0, 40) : abridged(text, 40));
}

const layoutNames = ['the end of the line', 'an indented block', 'the end of the block'];

function layoutName({ kind, text }: TokenKind, { layout }: Syntax): string | undefined {
  return kind === 'terminal' ? layoutNames[layoutWords(layout).indexOf(text)] : undefined;
}

function describe({ kind, text }: TokenKind): string {
  return kind === 'end' ? 'the end' : kind === 'terminal' ? quote(text) : (tokenNames.get(text) ?? text);
}

/** A note on the last of these terminals that opens a bracket which none of them closes. */
function stillOpen(latestFirst: readonly Span[], matters: (open: Span) => boolean): string[] {
  let depth = 0;
  const open = latestFirst.find(
    (at) => (depth += Number(/^[([{]$/.test(textOf(at))) - Number(/^[)\]}]$/.test(textOf(at)))) > 0,
  );
  return open === undefined || !matters(open)
    ? []
    : [`The ${quote(textOf(open))} at ${showPosition(open)} is still open.`];
}

/** A note on a word that has run into a keyword. A letter such as λ is easily taken for a sign, so it is looked for further back. */
function runTogether(at: Span, keywords: readonly string[], { constructs }: Syntax): string[] {
  const line = at.source.text.slice(locate(at).lineStart, at.end);
  const signs = constructs
    .flatMap(({ pattern }) => simpleItemsOf(pattern))
    .flatMap((item) => (item.kind === 'terminal' && /^(?!\p{ASCII})\p{L}$/u.test(item.text) ? item.text : []));
  const words = line.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
  for (const word of words.reverse()) {
    const front = [...signs, ...(word === textOf(at) ? keywords : [])].find(
      (keyword) => /\p{L}$/u.test(keyword) && word !== keyword && word.startsWith(keyword),
    );
    if (front === undefined) continue;
    const note = `${quote(abridged(word, 40))} is read as one word. If it begins with the terminal ${quote(front)}, put a space after that.`;
    const cure = `To do without the space, keep ${front} out of names in the definition: token Id = /[a-zA-Z_]\\w*/`;
    return signs.includes(front) ? [note, cure] : [note];
  }
  return [];
}

/** A terminal that the program uses is evidently no misspelt operand. */
function misspelt({ source }: Span, syntax: Syntax): string[] {
  return doubtfulTerminals(syntax)
    .filter(({ text, warning }) => warning.at?.source === source || !source.text.includes(text))
    .map(({ warning: { at, message } }) => `In the definition${at ? `, at ${showPosition(at)}` : ''}, ${message}.`);
}

/** `found` is absent for a stray character. `pending` has the lexemes of the phrases that have begun but not ended, latest first. */
export function rejectSyntax(
  found: TokenKind | undefined,
  at: Span,
  expected: readonly TokenKind[],
  pending: readonly Span[],
  syntax: Syntax,
): never {
  const order = { token: 0, terminal: 1, end: 2, hole: 3 };
  const letters = expected.filter(({ kind }) => kind !== 'hole').sort((a, b) => order[a.kind] - order[b.kind]);
  const text = textOf(at);
  const wantsString = letters.some((letter) => letter.kind === 'token' && letter.text === 'String');
  if (found === undefined && text === '"' && wantsString)
    reject('syntax error: this string has no closing quote on its line', at);
  const lexeme = found ? (layoutName(found, syntax) ?? shown(text)) : showCharacter(at.source.text, at.start);
  const seen = found?.kind === 'end' ? 'the end' : lexeme;
  const keywords = letters.flatMap((letter) =>
    letter.kind === 'terminal' && !layoutName(letter, syntax) ? letter.text : [],
  );
  const hint = /^\p{L}/u.test(text) ? suggestion(text, keywords) : '';
  const hidesLineEnd = (open: Span): boolean =>
    open.start < locate(at).lineStart && syntax.layout?.joining.some((pair) => pair.open === textOf(open)) === true;
  const notes = stillOpen(pending, (open) => found?.kind === 'end' || hidesLineEnd(open));
  const wanted = letters.map((letter) => layoutName(letter, syntax) ?? describe(letter));
  return reject(
    `syntax error: expected ${alternatives(wanted)}, but found ${seen}${hint}`,
    at,
    ...notes,
    ...runTogether(at, keywords, syntax),
    ...misspelt(at, syntax),
  );
}
