// The compiler that a definition gives: `imp` after `sem`, equation by equation, with the variables eliminated.
import { deriveAction, type DerivedEquation } from '../implementations/derive';
import { DerivedCompiler } from '../printing/derived';
import { sampleOf, statedSide, varyingOperands } from '../semantics/equation';
import type { Construct, Language } from '../semantics/language';
import type { Action } from '../theories/terms/action';
import { textOf } from '../theories/text/source';

/** The implementations that have something to do in an action. */
function stagesOf(stated: Action, { lowering }: Language): DerivedEquation['stages'] {
  let action = stated;
  const stages = (lowering?.stages ?? []).flatMap(({ theory, implementation, translate }) => {
    const before = action;
    action = translate(before);
    return action === before ? [] : [{ theory, implementation, before }];
  });
  return stages.length === 0 ? undefined : stages;
}

function deriveConstruct(construct: Construct, language: Language): DerivedEquation {
  const operands = varyingOperands(construct, language);
  const { length, sorts, meaning } = sampleOf(construct, language);
  const varies = operands.length === 0 ? undefined : { operands, length };
  const sugar =
    construct.sugar &&
    textOf(construct.sugar.text)
      .trim()
      .replace(/\s*\n\s*/g, ' ');
  const stages = language.lowering && stagesOf(statedSide(construct, language, sorts), language);
  const equation = {
    sort: construct.sort.name,
    pattern: construct.written,
    meaning,
    code: deriveAction(meaning),
    varies,
  };
  return { ...equation, ...(sugar !== undefined && { sugar }), ...(stages && { stages }) };
}

/** One equation for each construct, sort by sort. */
export function derive(language: Language): DerivedEquation[] {
  const sorts = [...language.sorts.keys()];
  return language.constructs
    .map((construct) => deriveConstruct(construct, language))
    .sort((a, b) => sorts.indexOf(a.sort) - sorts.indexOf(b.sort));
}

export const derivation = (language: Language): DerivedCompiler => ({ language, equations: derive(language) });
