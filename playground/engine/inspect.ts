// What the editors show while the user types: errors, and the colours of a program in the user's own language.
import type { Language } from '../../semantics/language';
import { Alphabet, endOfText } from '../../semantics/syntax/alphabet';
import { lexerFor, stray } from '../../semantics/syntax/lexer';
import { present } from '../../theories/collections';
import { readKid } from '../../theories/kid/read';
import { attempt, separately, type Diagnostic } from '../../theories/text/diagnostic';
import { whole, type Source } from '../../theories/text/source';
import { kindOf, type Range, type Workspace } from '../workspace';
import { suiteIn } from './laws';
import { languageIn, lucidIn, problemOf, programIn, sourceIn, type Problem } from './subject';

export interface Coloured extends Range {
  readonly colour: 'terminal' | 'operator' | 'number' | 'string' | 'comment';
}

export interface Inspection {
  readonly problems: readonly Problem[];
  /** Absent while the definition cannot be read, so that the old colours stay. */
  readonly colours?: readonly Coloured[];
}

const tokenColours = {
  name: undefined,
  integer: 'number',
  real: 'number',
  text: 'string',
  character: 'string',
} as const;
const mostColoured = 100_000;

/** By the language's own lexer. Whatever that skips, unless it is blank, is a comment. */
function coloursOf(language: Language, source: Source): Coloured[] {
  const alphabet = new Alphabet(language);
  const next = lexerFor(language, alphabet)(whole(source), false);
  const found: Coloured[] = [];
  const skipped = (from: number, to: number): void => {
    if (/\S/.test(source.text.slice(from, to))) found.push({ from, to, colour: 'comment' });
  };
  for (let offset = 0; found.length < mostColoured;) {
    const lexeme = attempt(next);
    if (lexeme._tag === 'Left' || lexeme.right.letter === endOfText)
      return (skipped(offset, source.text.length), found);
    const { letter, start, end } = lexeme.right;
    skipped(offset, start);
    offset = end;
    if (letter === stray) continue;
    const { kind, text } = alphabet.letters[letter];
    const terminal = /\p{L}/u.test(text) ? 'terminal' : 'operator';
    const colour = kind === 'token' ? tokenColours[present(language.tokens.get(text)).kind] : terminal;
    if (colour !== undefined) found.push({ from: start, to: end, colour });
  }
  return found;
}

/** Reads the workspace, and gives its warnings. */
function read(workspace: Workspace): readonly Diagnostic[] {
  switch (kindOf(workspace)) {
    case 'language':
      return (programIn(workspace), suiteIn(workspace), programIn(workspace).warnings ?? []);
    case 'theory':
      return (suiteIn(workspace), []);
    case 'lucid':
      return lucidIn({ ...workspace, take: '' }).tree.warnings;
    case 'kid':
      return (readKid(sourceIn(workspace, 'program')), []);
  }
}

export function inspect(workspace: Workspace): Inspection {
  const reading = attempt(() => read(workspace));
  const problems =
    reading._tag === 'Left'
      ? separately(reading.left).map(problemOf)
      : reading.right.map((warning) => ({ ...problemOf(warning), warning: true }));
  if (kindOf(workspace) !== 'language') return { problems, colours: [] };
  const colours = attempt(() => coloursOf(languageIn(workspace), sourceIn(workspace, 'program')));
  return { problems, colours: colours._tag === 'Right' ? colours.right : undefined };
}
