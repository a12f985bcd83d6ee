// A Coq development: the library, and either a language's certificate or the laws of S.
import type * as E from 'fp-ts/Either';
import { deriveAction } from '../../implementations/derive';
import type { Language } from '../../semantics/language';
import { attempt, type Diagnostic } from '../../theories/text/diagnostic';
import type { Derive } from './equations';
import { examplesFile, fewOf, generatedExamples } from './examples';
import { compFile, exported, inductionFile, semFile, syntaxFile, theoremFile } from './language';
import library from './library/texts.json';
import { rowsFile } from './rows';
import theory from './theory/texts.json';

export interface Development {
  /** By path, with `/` between folders. */
  readonly files: ReadonlyMap<string, string>;
  /** The file to read first. */
  readonly main: string;
  /** What its user should know. */
  readonly notes: readonly string[];
}

function filesOf(folder: string, prefix: string, own: Readonly<Record<string, string>>): Map<string, string> {
  const within = (name: string, texts: typeof own): [string, string][] =>
    Object.entries(texts).map(([module, content]) => [`${name}/${module}.v`, content]);
  const sources = [...within('library', library), ...within(folder, own)];
  const project = [
    '-docroot Semimp',
    '-Q library Semimp',
    `-Q ${folder} ${prefix}`,
    ...sources.map(([path]) => path),
    '',
  ];
  return new Map([['_CoqProject', project.join('\n')], ...sources]);
}

export function languageDevelopment(
  language: Language,
  seed: number,
  derive: Derive = deriveAction,
): E.Either<Diagnostic, Development> {
  return attempt(() => {
    const whole = exported(language, derive);
    const examples = fewOf(generatedExamples(language, seed));
    const files = filesOf('language', 'Language', {
      Syntax: syntaxFile(whole),
      Sem: semFile(whole),
      Comp: compFile(whole),
      Induction: inductionFile(whole),
      Correct: theoremFile,
      Examples: examplesFile(whole, examples),
    });
    const notes =
      examples.length === 0 ? ['It has no examples, since no short program without errors could be generated.'] : [];
    return { files, main: 'language/Correct.v', notes };
  });
}

/** Table 2, and the homomorphism laws of `imp`. */
export function theoryDevelopment(): Development {
  return { files: filesOf('theory', 'Theory', { ...theory, Rows: rowsFile() }), main: 'theory/Table2.v', notes: [] };
}
