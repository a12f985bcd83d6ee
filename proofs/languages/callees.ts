// Bodies for the procedures that a law's phrases call. They do only what the language's own procedures could.
import type { Language } from '../../semantics/language';
import { lazy } from '../../theories/collections';
import { escapeTo } from '../../theories/extensions/escapes';
import { declarationsIn, procedure } from '../../theories/extensions/scope';
import { isOperation, type Action } from '../../theories/terms/action';
import { sequenceOf } from '../../theories/terms/build';
import type { Sort } from '../../theories/terms/sort';
import { operationsIn } from '../../theories/terms/subjects';
import { hasPart, partsOf } from '../../theories/traverse';
import type { Draw } from '../generators/draw';
import { plainest } from '../generators/pieces';
import { constructsUnder, meaningOf, operandsAmong } from './effects';
import { samplesOf } from './samples';

/** The sorts of the phrases that can stand in a procedure's body. */
function sortsInBodies(language: Language): Set<string> {
  const bodies = language.constructs.flatMap((construct) => {
    const procedures = operationsIn(meaningOf(construct, language)).filter(({ operator }) => operator === procedure);
    return operandsAmong(procedures.flatMap(partsOf<Action>), construct).map(({ of }) => of);
  });
  return new Set(constructsUnder(bodies, language, ({ operands }) => operands).map(({ sort }) => sort.name));
}

const fitsInBody = (meaning: Action): boolean =>
  meaning.source === '' &&
  declarationsIn(meaning).length === 0 &&
  !hasPart(meaning, (part) => isOperation(part, escapeTo));

export function calleeIn(language: Language): (sort: Sort, draw: Draw) => Action {
  const parts = lazy(() => samplesOf(language).meanings(sortsInBodies(language)).filter(fitsInBody));
  return ({ source, target }, { choices }) => {
    const giving = (domains: string): Action => {
      const fitting = parts().filter((part) => part.target === domains);
      return fitting.length === 0 || choices.rarely(4)
        ? plainest({ source: '', target: domains })
        : choices.among(fitting);
    };
    return sequenceOf([plainest({ source, target: '' }), giving(''), ...[...target].map(giving)]);
  };
}
