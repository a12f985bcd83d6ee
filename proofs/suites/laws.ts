// The suites of a theory and of a language.
import { deriveAction } from '../../implementations/derive';
import type { Language } from '../../semantics/language';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import type { Theory } from '../../theories/theory';
import { certificate } from '../languages/certificate';
import { phraseClaim } from '../languages/phrase-law';
import { lawClaim } from '../laws/claim';
import type { Suite } from '../suite';

/** A theory's own equations, in its model. Its metavariables range over the actions of `signature`. */
export function theorySuite(theory: Theory, signature: Signature = theory): Suite {
  const { name } = theory;
  return { name, title: `Theory ${name}`, claims: () => theory.laws().map((law) => lawClaim(law, signature)) };
}

/** The certificate of a language's compiler, construct by construct, and then its `law` lines. */
export function languageSuite(language: Language, derive: (meaning: Action) => Action = deriveAction): Suite {
  return {
    name: language.name,
    title: `Language ${language.name}: the derived code of each construct${language.laws.length > 0 ? ', and its laws' : ''}`,
    claims: () => [
      ...language.constructs.map((construct) => certificate(construct, language, derive)),
      ...language.laws.map((law) => ('cases' in law ? lawClaim(law, language.signature) : phraseClaim(law, language))),
    ],
  };
}
