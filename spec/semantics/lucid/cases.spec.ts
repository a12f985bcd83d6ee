import { join } from 'node:path';
import { flatten } from '../../../semantics/lucid/flatten';
import { showGraph } from '../../../semantics/lucid/schedule/graph';
import { showLists } from '../../../semantics/lucid/schedule/listing';
import { planOf } from '../../../semantics/lucid/schedule/plan';
import { parseProgram } from '../../../semantics/lucid/syntax/parse';
import { showDiagnostic } from '../../../theories/text/diagnostic';
import { testCaseFiles, type Case } from '../../support/case-file';
import { errorOf } from '../../support/notation';
import { errorQuestions, firstLines, flagIn, subjectOf } from '../../support/questions';
import { bracketed, outcome, type readings } from './support';

const parsed = (asked: Case) => parseProgram(subjectOf(asked));
const flat = (asked: Case) => flatten(parsed(asked));

function printed(reading: keyof typeof readings, asked: Case): string {
  // To the iteration, a value that needs itself is just one that never comes.
  const circular = reading === 'kleene' ? /^! .*needs itself.*/m.exec(asked.expected)?.[0] : undefined;
  const options = { input: asked.input, take: flagIn(asked, 'take'), steps: circular ? 5000 : undefined };
  const { values, ended } = outcome(reading, subjectOf(asked).text, options);
  if (ended !== undefined) expect(ended).toMatchObject({ kind: circular ? 'limit' : 'fault' });
  return [values, ended && (circular ?? `! ${ended.message}`)].filter(Boolean).join('\n');
}

const unscheduled = ['kleene', 'farah', 'demand', 'literal', 'words', 'soonest', 'usual'] as const;

testCaseFiles(join(__dirname, 'cases'), {
  ...errorQuestions(flat),
  tree: (asked) => bracketed(parsed(asked).output),
  warnings: (asked) =>
    parsed(asked)
      .warnings.map((warning) => showDiagnostic(warning).split('\n')[0])
      .join('\n'),
  prints: (asked) => [...unscheduled, 'schedule' as const].map((reading) => printed(reading, asked)),
  demanded: (asked) => unscheduled.map((reading) => printed(reading, asked)),
  refused: (asked) => {
    expect(outcome('schedule', subjectOf(asked).text).ended).toMatchObject({ kind: 'input' });
    return firstLines(
      asked,
      errorOf(() => planOf(flat(asked))),
    );
  },
  graph: (asked) => showGraph(flat(asked)).trimEnd(),
  lists: (asked) => showLists(planOf(flat(asked))).trimEnd(),
});
