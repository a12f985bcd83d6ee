// Tests the laws of a definition or a theory. Proofs need the solver, which only the command line has.
import { checkSuites } from '../../proofs/check';
import { showSummary } from '../../proofs/report';
import type { Counterexample, Suite, Verdict } from '../../proofs/suite';
import { languageSuite, lawsSuite } from '../../proofs/suites/laws';
import { readTheories } from '../../theories/abstract/library';
import { counted } from '../../theories/text/wording';
import { kindOf, type Workspace } from '../workspace';
import { amongExamples, languageIn, problemOf, remembered, sourceIn, type Problem } from './subject';

export interface LawJudgement {
  readonly name: string;
  readonly verdict: Verdict;
  readonly note: string;
  readonly counterexample?: Counterexample;
  readonly problem?: Problem;
}

/** Making its claims rejects a law that is not well formed. */
export const suiteIn = remembered(['definition'], (workspace): Suite => {
  const suite =
    kindOf(workspace) === 'theory'
      ? lawsSuite(readTheories(sourceIn(workspace, 'definition'), amongExamples))
      : languageSuite(languageIn(workspace));
  const claims = suite.claims();
  return { ...suite, claims: () => claims };
});

/** Gives a summary, after each judgement as it is reached. */
export async function checkLaws(workspace: Workspace, report: (judgement: LawJudgement) => void): Promise<string> {
  const whole = suiteIn(workspace);
  const findings = await checkSuites([whole], {
    onEntry: ({ name, suite, verdict, detail, counts, counterexample, illSorted }) => {
      const problem = illSorted && problemOf({ kind: 'input', message: detail ?? '', at: illSorted });
      const notes = [problem ? undefined : detail, counts && `${counted(counts.agreed, 'run')} agreed`];
      report({
        name: suite === whole.name ? name : `${suite}: ${name}`,
        verdict,
        note: notes.filter(Boolean).join('; '),
        counterexample,
        problem,
      });
    },
  });
  return showSummary(findings);
}
