import { join } from 'node:path';
import { defaults } from '../../proofs/check';
import { languageSuite, lawsSuite } from '../../proofs/suites/laws';
import { readTheories } from '../../theories/abstract/library';
import { testCaseFiles, type Case } from '../support/case-file';
import { errorQuestions, finderAmong, firstLines, flagIn, languageOf, subjectOf } from '../support/questions';

/** A solver that knows nothing: what is proved with it needs no arithmetic, and costs no start of z3. */
const solver = { ask: async () => ({ kind: 'unknown' as const }) };

const claimsIn = (asked: Case) =>
  (asked.subject
    ? lawsSuite(readTheories(subjectOf(asked), finderAmong(asked.files)))
    : languageSuite(languageOf(asked))
  ).claims();

/** The argument is a law's name, with its suite before a slash if need be, and then flags of `check`. */
function finding(asked: Case) {
  const [wanted] = asked.argument.split(' --');
  const claim = claimsIn(asked).findLast(({ name, part }) => name === wanted || `${part?.name}/${name}` === wanted);
  if (claim === undefined) throw new Error(`there is no law ${wanted}`);
  const [seed, runs] = (['seed', 'runs'] as const).map((flag) => flagIn(asked, flag) ?? defaults[flag]);
  return claim.check({ prove: asked.argument.includes('--prove'), seed, runs, solver });
}

testCaseFiles(join(__dirname, 'cases'), {
  ...errorQuestions(claimsIn),
  verdict: async (asked) => {
    const { verdict, detail = '' } = await finding(asked);
    return firstLines(asked, `${verdict}\n${detail}`);
  },
  advice: async (asked) => {
    const { verdict, detail = '' } = await finding(asked);
    return `${verdict}\n${/it holds with.*/.exec(detail)?.[0] ?? ''}`.trimEnd();
  },
});
