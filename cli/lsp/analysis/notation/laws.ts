import * as E from 'fp-ts/Either';
import type { Range } from 'vscode-languageserver';
import type { Suite, Verdict } from '../../../../proofs/suite';
import { Library } from '../../../../theories/abstract/library';
import { attemptLater, orThrow, reject, showDiagnostic } from '../../../../theories/text/diagnostic';
import type { Source } from '../../../../theories/text/source';
import { readSource } from '../../../files';
import { finderFrom } from '../../../languages';
import type { LawName, LawResult } from '../../vocabulary';
import { rangeOf } from '../positions';
import { languageOf } from '../workspace';
import { declarationsIn } from './declarations';

export function lawsIn(source: Source): (LawName & { readonly range: Range })[] {
  return declarationsIn(source).flatMap(({ kind, name, owner, at }) =>
    kind === 'law' && owner ? { owner: owner.name, name, range: rangeOf(at) } : [],
  );
}

const worstFirst: readonly Verdict[] = ['refuted', 'undecided', 'tested', 'proved'];

/** As `check --prove` does, but for one law: under each implementation, if its theory has several. */
async function resultOf(source: Source, { owner, name }: LawName): Promise<LawResult> {
  const [{ checkSuites }, { showEntry }, { languageSuite, lawsSuite }] = await Promise.all([
    import('../../../../proofs/check'),
    import('../../../../proofs/report'),
    import('../../../../proofs/suites/laws'),
  ]);
  const law = declarationsIn(source).find(
    (each) => each.kind === 'law' && each.name === name && each.owner?.name === owner,
  );
  const inTheory = (law ?? reject(`${owner} has no law ${name}`)).owner?.kind === 'theory';
  const whole = inTheory
    ? lawsSuite(new Library(finderFrom(source)).theoriesIn(source).filter((theory) => theory.name === owner))
    : languageSuite(orThrow(languageOf(source)));
  const claims: Suite['claims'] = () =>
    whole.claims().filter((claim) => claim.name.replace(/\s+/g, ' ').normalize() === name && (inTheory || !claim.part));
  const { laws } = await checkSuites([{ ...whole, claims }], { prove: true });
  return {
    verdict: worstFirst.find((verdict) => laws.some((entry) => entry.verdict === verdict)) ?? 'undecided',
    report: laws.map((entry) => `${entry.suite}: ${showEntry(entry).trimStart().replace(/ +/, ' ')}`).join('\n'),
  };
}

export async function checkLaw(path: string, law: LawName): Promise<LawResult & { readonly range?: Range }> {
  const checked = await attemptLater(async () => {
    const source = readSource(path);
    const { range } = lawsIn(source).find(({ owner, name }) => owner === law.owner && name === law.name) ?? {};
    return { ...(await resultOf(source, law)), range };
  });
  return E.isRight(checked) ? checked.right : { verdict: 'undecided', report: showDiagnostic(checked.left) };
}
