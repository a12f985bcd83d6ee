// The compiler that a definition gives: `imp` after `sem`, equation by equation, with the variables eliminated.
import { deriveAction, type DerivedEquation } from '../implementations/derive';
import { sampleOf, varyingOperands } from '../semantics/equation';
import type { Construct, Language } from '../semantics/language';

function deriveConstruct(construct: Construct, language: Language): DerivedEquation {
  const operands = varyingOperands(construct, language);
  const { length, meaning } = sampleOf(construct, language);
  const varies = operands.length === 0 ? undefined : { operands, length };
  return { sort: construct.sort.name, pattern: construct.written, meaning, code: deriveAction(meaning), varies };
}

/** One equation for each construct, sort by sort. */
export function derive(language: Language): DerivedEquation[] {
  const sorts = [...language.sorts.keys()];
  return language.constructs
    .map((construct) => deriveConstruct(construct, language))
    .sort((a, b) => sorts.indexOf(a.sort) - sorts.indexOf(b.sort));
}
