// Any word of a pattern that names no operand is a terminal, so a misspelt sort is no error. It gets a warning.
import type { Diagnostic } from '../../theories/text/diagnostic';
import { textOf, type Span } from '../../theories/text/source';
import { distance } from '../../theories/text/wording';
import type { Vocabulary } from '../language';

const isCapital = (word: string): boolean => /^\p{Lu}/u.test(word);

/** For an unquoted terminal. Keywords such as `int` and `If` are near to `Int` and `Id`, but are no slips. */
export function misspelling(at: Span, { sorts, tokens }: Vocabulary): Diagnostic | undefined {
  for (const [word, stem] of textOf(at).matchAll(/([\p{L}_][\p{L}\p{M}_]*)\d*/gu)) {
    const near = [...sorts.keys(), ...tokens.keys()].find(
      (name) => word.length > 2 && isCapital(name) === isCapital(stem) && distance(stem, name) === 1,
    );
    if (near === undefined) continue;
    const meant = `${sorts.has(near) ? 'the sort' : 'the token'} ${near}`;
    return {
      kind: 'input',
      message: `${textOf(at)} is read as a terminal, but ${stem === textOf(at) ? 'it' : stem} is one letter from ${meant}`,
      at,
      notes: ['If it is meant as a terminal, put it in double quotes.'],
    };
  }
  return undefined;
}
