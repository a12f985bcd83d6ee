import { catching } from '../../theories/extensions/escapes';
import { isOperation, type Action } from '../../theories/terms/action';
import { noNames, union, type Names } from '../../theories/terms/names';
import { isIdentity } from '../../theories/terms/shuffles';
import { fold, operandsOf } from '../../theories/traverse';
import { isConcatenation } from '../binder-rules';

/** Whether anything remains to be done, within an action, after its first operand. */
export function awaitsFirst(action: Action): boolean {
  if (action.kind !== 'sequence' && action.kind !== 'push') return isOperation(action, catching);
  const second = action.operands[1];
  return !(isConcatenation(action) && isIdentity(second));
}

/** The `fix`es that call themselves other than last. They become routines, and all others become loops. */
export function routineFixes(root: Action): Set<Action> {
  const found = new Set<Action>();
  // The result is the set of action variables that are called other than last.
  fold<Action, Names>(root, operandsOf, (action, awaited) => {
    if (action.kind === 'fix') {
      if (!awaited[0].has(action.variable)) return awaited[0];
      found.add(action);
      // No jump leads out of a routine, so what it calls must be a routine too.
      return action.calls;
    }
    if (action.calls.size === 0) return noNames;
    return awaited.reduce(union, awaitsFirst(action) ? action.operands[0].calls : noNames);
  });
  return found;
}
