// What each stretch of a program is, for an editor to colour it by.
import { present } from '../../theories/collections';
import { attempt } from '../../theories/text/diagnostic';
import { whole, type Source } from '../../theories/text/source';
import type { Syntax } from '../language';
import { Alphabet, endOfText } from './alphabet';
import { lexerFor, stray } from './lexer';

export interface Coloured {
  readonly from: number;
  readonly to: number;
  readonly colour: 'terminal' | 'operator' | 'name' | 'number' | 'string' | 'comment';
}

const tokenColours = { name: 'name', integer: 'number', real: 'number', text: 'string', character: 'string' } as const;

/** Whether a terminal is a keyword, and not a sign. */
export const isKeyword = (terminal: string): boolean => /\p{L}/u.test(terminal);

/** By the language's own lexer, so the text need not parse. Whatever that skips, unless it is blank, is a comment. */
export function* coloursOf(syntax: Syntax, source: Source): Generator<Coloured> {
  const alphabet = new Alphabet(syntax);
  const next = lexerFor(syntax, alphabet)(whole(source), false);
  function* skipped(from: number, to: number): Generator<Coloured> {
    const text = source.text.slice(from, to);
    if (/\S/.test(text))
      yield { from: to - text.trimStart().length, to: from + text.trimEnd().length, colour: 'comment' };
  }
  for (let offset = 0; ;) {
    const lexeme = attempt(next);
    if (lexeme._tag === 'Left' || lexeme.right.letter === endOfText) return yield* skipped(offset, source.text.length);
    const { letter, start, end } = lexeme.right;
    if (offset < start) yield* skipped(offset, start);
    offset = end;
    if (letter === stray) continue;
    const { kind, text } = alphabet.letters[letter];
    const terminal = isKeyword(text) ? 'terminal' : 'operator';
    yield {
      from: start,
      to: end,
      colour: kind === 'token' ? tokenColours[present(syntax.tokens.get(text)).kind] : terminal,
    };
  }
}
