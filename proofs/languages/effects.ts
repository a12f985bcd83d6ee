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
export function meaningOf(construct: Construct, language: Language): Action[] {
  return [sampleOf(construct, language).meaning];
}

const constructsOf = (sort: string, { constructs }: Language): Construct[] =>
  constructs.filter((construct) => construct.sort.name === sort);

/** The meanings of the constructs that a run of a phrase of this sort can reach. */
function meaningsUnder(sort: string, language: Language): Action[] {
  const own = (name: string): Construct[] => constructsOf(name, language);
  const quantifies = (construct: Construct): boolean =>
    meaningOf(construct, language).some((meaning) => isQuantifier(meaning) && isOperation(meaning.operands[0], scope));
  const sorts = reachable([sort], (name) =>
    own(name).flatMap((construct) => (quantifies(construct) ? [] : construct.operands.map(({ of }) => of))),
  );
  return [...sorts].flatMap(own).flatMap((construct) => meaningOf(construct, language));
}

/** The sorts of the operands that stand in the same scope as their construct. */
function unscoped(construct: Construct, language: Language): string[] {
  const names = new Set<string>();
  for (const meaning of meaningOf(construct, language)) {
    visit<Action>(meaning, (action) => {
      if (action.kind === 'hole') names.add(action.name);
      return opensScope(action) ? [] : action.operands;
    });
  }
  return construct.operands.flatMap(({ name, of }) => (names.has(name) ? [of] : []));
}

/** The constructs by which a phrase of this sort can leave a declaration to the scope around it. */
export function declarersOf(sort: string, language: Language): Construct[] {
  const own = (name: string): Construct[] => constructsOf(name, language);
  return [...reachable([sort], (name) => own(name).flatMap((construct) => unscoped(construct, language)))]
    .flatMap(own)
    .filter((construct) => meaningOf(construct, language).flatMap(declarationsIn).length > 0);
}

const isQuantifier = (action: Action): boolean => action.kind === 'operation' && effectsOf(action).next === 'quantify';

/** The parts of an action that a run can reach, which a quantifier's body is not. */
function performed(meaning: Action): Action[] {
  const parts: Action[] = [];
  visit(meaning, (action) => {
    parts.push(action);
    return isQuantifier(action) ? [] : action.operands;
  });
  return parts;
}

/** Whether it does more than read memory, and fault with messages of its own. */
function isEffect(action: Action): boolean {
  if (action.kind !== 'operation') return false;
  const { accesses, transfers, next } = effectsOf(action);
  const changes = accesses.includes('assign') || accesses.includes('store') || action.operator.declares !== undefined;
  return changes || transfers || (next !== 'give' && next !== 'quantify');
}

export function hasEffect(construct: Construct, language: Language): boolean {
  return meaningOf(construct, language).flatMap(performed).some(isEffect);
}

/** Phrases that only read, and can fail only in known ways, can be moved about as no others can. */
export function summaryOf(sort: string, language: Language): EffectSummary | undefined {
  const parts = meaningsUnder(sort, language).flatMap(performed);
  if (parts.some((action) => action.kind === 'fix' || isEffect(action))) return undefined;
  const faults = parts.flatMap((action) => (action.kind === 'operation' ? effectsOf(action).faults : []));
  return { kind: 'reading', faults: [...new Set(faults)] };
}
