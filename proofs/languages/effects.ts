// What the phrases of a sort can do, as far as the language's equations show.
import { sampleOf } from '../../semantics/equation';
import type { Construct, Language } from '../../semantics/language';
import { reachable } from '../../theories/collections';
import { declarationsIn, opensScope, scope } from '../../theories/extensions/scope';
import { effectsOf } from '../../theories/model/effects';
import { isOperation, type Action } from '../../theories/terms/action';
import { visit } from '../../theories/traverse';
import type { EffectSummary } from '../prover/goal';

/** The forms in an equation's right side are the same at every length. */
export function meaningOf(construct: Construct, language: Language): Action {
  return sampleOf(construct, language).meaning;
}

/** The constructs of these sorts, and of the sorts that can be reached from them by way of `operandsOf`. */
export function constructsUnder(
  sorts: readonly string[],
  { constructs }: Language,
  operandsOf: (construct: Construct) => Construct['operands'],
): Construct[] {
  const own = (name: string): Construct[] => constructs.filter(({ sort }) => sort.name === name);
  const inner = (name: string): string[] => own(name).flatMap((construct) => operandsOf(construct).map(({ of }) => of));
  return [...reachable(sorts, inner)].flatMap(own);
}

/** The parts of an action, without what lies inside those that are `closed`. */
function partsOutside(root: Action, closed: (action: Action) => boolean): Action[] {
  const parts: Action[] = [];
  visit(root, (action) => (parts.push(action), closed(action) ? [] : action.operands));
  return parts;
}

/** The operands of a construct that are among some parts of its meaning. */
export function operandsAmong(parts: readonly Action[], { operands }: Construct): Construct['operands'] {
  return operands.filter(({ name }) => parts.some((part) => part.kind === 'hole' && part.name === name));
}

/** The constructs by which a phrase of this sort can leave a declaration to the scope around it. */
export function declarersOf(sort: string, language: Language): Construct[] {
  const inSameScope = constructsUnder([sort], language, (construct) =>
    operandsAmong(partsOutside(meaningOf(construct, language), opensScope), construct),
  );
  return inSameScope.filter((construct) => declarationsIn(meaningOf(construct, language)).length > 0);
}

const isQuantifier = (action: Action): boolean => action.kind === 'operation' && effectsOf(action).next === 'quantify';

/** The parts of a construct's meaning that a run can reach, which a quantifier's body is not. */
function performed(construct: Construct, language: Language): Action[] {
  return partsOutside(meaningOf(construct, language), isQuantifier);
}

/** Whether it does more than read memory, and fault with messages of its own. */
function isEffect(action: Action): boolean {
  if (action.kind !== 'operation') return false;
  const { accesses, transfers, next } = effectsOf(action);
  const changes = accesses.includes('assign') || accesses.includes('store') || action.operator.declares !== undefined;
  return changes || transfers || (next !== 'give' && next !== 'quantify');
}

export function hasEffect(construct: Construct, language: Language): boolean {
  return performed(construct, language).some(isEffect);
}

/** Phrases that only read, and can fail only in known ways, can be moved about as no others can. */
export function summaryOf(sort: string, language: Language): EffectSummary | undefined {
  const reached = constructsUnder([sort], language, (construct) => {
    const meaning = meaningOf(construct, language);
    return isQuantifier(meaning) && isOperation(meaning.operands[0], scope) ? [] : construct.operands;
  });
  const parts = reached.flatMap((construct) => performed(construct, language));
  if (parts.some((action) => action.kind === 'fix' || isEffect(action))) return undefined;
  const faults = parts.flatMap((action) => (action.kind === 'operation' ? effectsOf(action).faults : []));
  return { kind: 'reading', faults: [...new Set(faults)] };
}
