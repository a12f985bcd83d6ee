// The suites of a theory and of a language.
import { deriveAction } from '../../implementations/derive';
import { choosing } from '../../semantics/definition/uses';
import type { Language, PhraseLaw } from '../../semantics/language';
import { reportEnd, staticLaw } from '../../semantics/statics';
import { chainOf } from '../../theories/abstract/chain';
import type { WrittenTheory } from '../../theories/abstract/theory';
import { last } from '../../theories/collections';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import { isBundled } from '../../theories/text/source';
import type { Theory } from '../../theories/theory';
import { certificate } from '../languages/certificate';
import { phraseClaim } from '../languages/phrase-law';
import { lawClaim } from '../laws/claim';
import { soundnessClaims } from '../soundness/claim';
import type { Claim, Finding, Suite, Verdict } from '../suite';
import { chainSuites, claimUnder, linkSuite } from './chains';
import { tableSuites } from './tables';

/** A theory's own equations, in its model. Its metavariables range over the actions of `signature`. */
export function theorySuite(theory: Theory, signature: Signature = theory): Suite {
  const { name } = theory;
  return { name, title: `Theory ${name}`, claims: () => theory.laws().map((law) => lawClaim(law, signature)) };
}

const claimsOf = (parts: readonly Suite[]): Claim[] =>
  parts.flatMap((part) => part.claims().map((claim) => ({ ...claim, part })));

/** Each law of a file's theories, under each of their implementations. */
export function lawsSuite(theories: readonly WrittenTheory[]): Suite {
  const partsOf = (theory: WrittenTheory): Suite[] => [
    ...chainSuites(theory),
    ...theory.implementations.flatMap((implementation) =>
      implementation.isTable ? tableSuites(theory, implementation) : [],
    ),
  ];
  const { name } = last(theories);
  return { name, title: `Theory ${name}`, claims: () => claimsOf(theories.flatMap(partsOf)) };
}

/** The laws of each theory of the user's on a language's way to S, under the implementations that it has chosen. */
function usedSuites({ chain, uses }: Language): Suite[] {
  const own = chain.filter(({ theory }) => !isBundled(theory.at.source));
  const suites = own.map((link) => {
    if (link.shared) return linkSuite(link, chain, []);
    // A copy's laws are checked on the theory's own operators, which they are written with.
    const copy = chainOf([link.theory], choosing(uses), link.implementation);
    return linkSuite(copy[0], copy, []);
  });
  return suites.filter((suite, i) => suites.findIndex(({ name }) => name === suite.name) === i);
}

const worstFirst: readonly Verdict[] = ['refuted', 'undecided', 'tested', 'proved'];

/** A law whose sides are phrases of several sorts gets the worst of its verdicts. */
function claimAtEverySort(law: PhraseLaw, language: Language): Claim {
  const { name, readings = [] } = law;
  if (readings.length < 2) return phraseClaim(law, language);
  const claims = readings.map((reading) => phraseClaim({ ...law, ...reading }, language));
  const check: Claim['check'] = async (settings) => {
    const findings: Finding[] = [];
    for (const claim of claims) findings.push(await claim.check(settings));
    const [worst] = worstFirst.flatMap((verdict) => findings.filter((finding) => finding.verdict === verdict));
    const sorts = readings.filter((_, i) => findings[i].verdict === worst.verdict).map(({ sort }) => sort);
    return { ...worst, detail: [`as ${sorts.join(' and as ')}`, worst.detail].filter(Boolean).join('; ') };
  };
  return { name, check };
}

/** A proof says what it leaves out, and a counterexample is shown without the bytes that end its reports. */
function staticClaim(law: PhraseLaw, language: Language): Claim {
  const claim = claimAtEverySort(...staticLaw(law, language));
  const plain = (side: string): string => side.replaceAll(String.fromCharCode(reportEnd), '');
  const check: Claim['check'] = async (settings) => {
    const finding = await claim.check(settings);
    const { verdict, detail, counterexample: found } = finding;
    if (found) return { ...finding, counterexample: { ...found, left: plain(found.left), right: plain(found.right) } };
    if (verdict !== 'proved') return finding;
    return { ...finding, detail: [detail, 'apart from the places of reports'].filter(Boolean).join('; ') };
  };
  return { ...claim, check };
}

/** The certificate of a language's compiler, construct by construct, then its `law` lines, and then those of the theories that it uses. */
export function languageSuite(language: Language, derive: (meaning: Action) => Action = deriveAction): Suite {
  return {
    name: language.name,
    language,
    title: `Language ${language.name}: the derived code of each construct${language.laws.length > 0 ? ', and its laws' : ''}`,
    claims: () => [
      ...language.constructs.map((construct) => certificate(construct, language, derive)),
      ...language.laws.map((law) =>
        'cases' in law
          ? claimUnder(language.chain, law, language.lexicon.signature)
          : (law.isStatic ? staticClaim : claimAtEverySort)(law, language),
      ),
      ...soundnessClaims(language),
      ...claimsOf(usedSuites(language)),
    ],
  };
}
