// An equation may declare a whole library. Wherever the prover meets an unknown action, it compares every procedure which that
// could call; so procedures with unknown actions in them are much cheaper to prove one at a time.
import { withoutDeclarations } from '../../semantics/outline';
import { declarationsIn, procedure, scope } from '../../theories/extensions/scope';
import { hasHole, subjectOf, type Action, type Operation } from '../../theories/terms/action';
import { operation } from '../../theories/terms/build';
import type { Goal } from '../prover/goal';

/** Those that a side leaves to the scope around it, and that are the same in every phrase. */
function libraryOf(side: Action): Operation[] {
  return declarationsIn(side).filter(
    (declaration) =>
      declaration.operator === procedure &&
      !declaration.indices.some(({ unknown }) => unknown) &&
      !hasHole(declaration),
  );
}

/**
 * Goals that together imply this one: that the sides are equal without those declarations, whatever the procedures may be,
 * and that their bodies are equal.
 */
export function procedureByProcedure(goal: Goal): Goal[] {
  const [lefts, rights] = [goal.left, goal.right].map(libraryOf);
  const namesOf = (library: readonly Operation[]): string => JSON.stringify(library.map(subjectOf));
  if (lefts.length < 2 || namesOf(lefts) !== namesOf(rights)) return [goal];
  const [left, right] = [goal.left, goal.right].map((side) => withoutDeclarations(side, [...lefts, ...rights]));
  const body = ({ operands }: Operation): Action => operation(scope, { operands });
  const bodies = lefts.map((declaration, i) => ({
    ...goal,
    left: body(declaration),
    right: body(rights[i]),
    apart: true,
  }));
  return [{ ...goal, left, right }, ...bodies];
}
