// Questions that the case files of several folders ask.
import type { Language } from '../../semantics/language';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import { entry } from '../../theories/collections';
import type { Source } from '../../theories/text/source';
import type { Case, Given, Questions } from './case-file';
import { errorOf } from './notation';
import { readProgram } from './programs';

const languages = new Map<Source | string, Language>();

export function languageOf({ definition, files }: Given): Language {
  if (definition === undefined) throw new Error('no definition or language comes before this');
  return entry(languages, definition, () =>
    typeof definition === 'string'
      ? loadLanguage(bundledDefinition(definition))
      : loadLanguage(definition, (name) => files.get(`${name}.sem`)),
  );
}

export function subjectOf({ subject }: Given): Source {
  if (subject === undefined) throw new Error('no program, action or law comes before this');
  return subject;
}

export const programIn = (given: Given) => readProgram(languageOf(given), subjectOf(given));

/** `error` and `errors`, of whatever `read` reads. */
export function errorQuestions(read: (asked: Case) => unknown): Questions {
  const lines = (asked: Case) => errorOf(() => read(asked)).split('\n');
  return {
    error: (asked) => lines(asked).slice(0, asked.expected.split('\n').length).join('\n'),
    errors: (asked) =>
      lines(asked)
        .filter((line) => (asked.subject ? /^p:/ : /^\S+\.sem:/).test(line))
        .join('\n'),
  };
}
