// What a case file can ask of a definition and its programs.
import { doubtfulTerminals } from '../../semantics/definition/pattern';
import type { Phrase } from '../../semantics/language';
import { textOf } from '../../theories/text/source';
import { printed, routesFor, runNatively } from '../languages/support';
import type { Questions } from '../support/case-file';
import { errorQuestions, languageOf, memoryIn, programIn, subjectOf } from '../support/questions';
import { endOnEveryMachine } from '../support/routes';

function tree(phrase: Phrase, outermost = true): string {
  if (phrase.kind === 'list') return `[${phrase.operands.map((operand) => tree(operand)).join(', ')}]`;
  if (phrase.kind !== 'construct') return textOf(phrase.at);
  const operands = phrase.operands.map((operand) => tree(operand, outermost && phrase.construct.pattern.length === 1));
  const words = phrase.construct.pattern.flatMap((item) => {
    if (item.kind === 'terminal') return item.text;
    return item.kind === 'group' && item.items.every(({ kind }) => kind === 'terminal') ? [] : operands.splice(0, 1);
  });
  return words.length === 1 || (outermost && words.length > 0) ? words.join(' ') : `(${words.join(' ')})`;
}

export const questions: Questions = {
  ...errorQuestions((asked) => (asked.subject ? programIn(asked) : languageOf(asked))),
  tree: (asked) => tree(languageOf(asked).parse(subjectOf(asked))),
  prints: (asked) => {
    const program = programIn(asked);
    return routesFor(program).flatMap((route) =>
      [true, false].map((level) => printed(program, route, asked.input, level).trimEnd()),
    );
  },
  natively: (asked) => {
    const program = programIn(asked);
    const { stdout, stderr } = runNatively(program, asked.input);
    const native = stderr === '' ? stdout : `${stdout}${/[^\n]$/.test(stdout) ? '\n' : ''}! ${stderr}`;
    return [...routesFor(program).map((route) => printed(program, route, asked.input)), native].map((text) =>
      text.trimEnd(),
    );
  },
  memory: (asked) => endOnEveryMachine(programIn(asked), () => memoryIn(asked)),
  doubtful: (asked) =>
    doubtfulTerminals(languageOf(asked))
      .map(({ text }) => text)
      .join(' '),
};
