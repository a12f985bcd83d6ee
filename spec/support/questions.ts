// Questions that the case files of several folders ask.
import { memoryOf } from '../../compiler/execute';
import type { Language } from '../../semantics/language';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import type { Finder } from '../../theories/abstract/library';
import { entry } from '../../theories/collections';
import { readAction } from '../../theories/notation/read-action';
import type { Source } from '../../theories/text/source';
import type { Case, Given, Questions } from './case-file';
import { errorOf } from './notation';
import { programOf, readProgram } from './programs';

const languages = new Map<Source | string, Language>();

export const finderAmong =
  (files: Given['files']): Finder =>
  (name, _, kind) =>
    files.get(`${name}.${kind === 'theory' ? 'laws' : 'sem'}`);

export function languageOf({ definition, files }: Given): Language {
  if (definition === undefined) throw new Error('no definition or language comes before this');
  return entry(languages, definition, () =>
    typeof definition === 'string'
      ? loadLanguage(bundledDefinition(definition))
      : loadLanguage(definition, finderAmong(files)),
  );
}

export function subjectOf({ subject }: Given): Source {
  if (subject === undefined) throw new Error('no program, action or theory comes before this');
  return subject.source;
}

export const programIn = (given: Given) =>
  given.subject?.kind === 'action'
    ? programOf(readAction(subjectOf(given)))
    : readProgram(languageOf(given), subjectOf(given));

/** The memory that an argument such as `n=3 a[1]=4` sets. */
export const memoryIn = ({ argument }: Case) =>
  memoryOf([...argument.matchAll(/(\S+)=(\S+)/g)].map(([, name, value]) => [name, BigInt(value)]));

/** The number after a flag in the argument. */
export function flagIn({ argument }: Case, flag: string): number | undefined {
  const found = new RegExp(`--${flag} (\\d+)`).exec(argument);
  return found === null ? undefined : Number(found[1]);
}

/** As many lines of an answer as are expected; or all, if a line of `…` leaves their number open. */
export const firstLines = ({ expected }: Case, answer: string) =>
  /^…$/m.test(expected) ? answer : answer.split('\n', expected.split('\n').length).join('\n');

/** `error` and `errors`, of whatever `read` reads. */
export function errorQuestions(read: (asked: Case) => unknown): Questions {
  const message = (asked: Case) => errorOf(() => read(asked));
  return {
    error: (asked) => firstLines(asked, message(asked)),
    errors: (asked) =>
      message(asked)
        .match(asked.subject ? /^p:.*/gm : /^\S+\.sem:.*/gm)
        ?.join('\n') ?? '',
  };
}
