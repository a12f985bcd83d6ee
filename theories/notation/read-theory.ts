import { theories as bundled } from '../bundled';
import type { Law } from '../laws/law';
import { reject } from '../text/diagnostic';
import { textOf, whole, type Source } from '../text/source';
import { alternatives } from '../text/wording';
import { combine, type Theory } from '../theory';
import { entriesOf } from './entries';
import { readLaw, rejectRepeatedNames } from './read-law';
import { Tokens } from './tokens';

function readBase(tokens: Tokens, theories: readonly Theory[]): Theory {
  const { text, at } = tokens.take('word', 'the name of a theory');
  const base = theories.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  return base ?? reject(`unknown theory ${text}; expected ${alternatives(theories.map(({ name }) => name))}`, at);
}

/** Reads a `.laws` file: `theory Name extends S`, then laws. */
export function readTheory(source: Source, theories = bundled): Theory {
  const [heading = whole(source), ...entries] = entriesOf(source);
  if (!/^theory\b/.test(textOf(heading))) reject('a file of laws starts with "theory NAME extends S"', heading);
  const tokens = new Tokens(heading);
  tokens.expect('theory');
  const name = tokens.take('word', 'the name of the theory').text;
  tokens.expect('extends');
  const bases: Theory[] = [];
  do bases.push(readBase(tokens, theories));
  while (tokens.accept(','));
  tokens.take('end', '"," or the end of the line');

  const signature = combine(name, bases);
  const laws = entries.map((entry): Law => {
    const law = readLaw(entry, signature);
    return 'phrases' in law ? reject('a law over phrases belongs in the definition of their language', law.at) : law;
  });
  rejectRepeatedNames(laws);
  return { ...signature, own: {}, laws: () => laws };
}
