import { catching } from '../../theories/extensions/escapes';
import { isOperation, type Action } from '../../theories/terms/action';
import { noNames, union, type Names } from '../../theories/terms/names';
import { isIdentity } from '../../theories/terms/shuffles';
import { fold } from '../../theories/traverse';
import { isConcatenation } from '../binder-rules';

/** Whether anything remains to be done, within an action, after its first operand. */
export function awaitsFirst(action: Action): boolean {
  if (action.kind !== 'sequence' && action.kind !== 'push') return isOperation(action, catching);
  const second = action.operands[1];
  return !(isConcatenation(action) && isIdentity(second));
}

/** Tells the `fix`es that call themselves other than last. They become routines, and all others become loops. */
export function routineFixes(): (fix: Action) => boolean {
  const known = new Map<Action, boolean>();
  // A fix is asked about before those inside it, and that settles each of them that calls it.
  const survey = (root: Action): Names =>
    // The result is the set of action variables that are called other than last.
    fold<Action, Names>(
      root,
      (action) => (action === root || action.calls.size > 0 ? action.operands : []),
      (action, awaited) => {
        if (awaited.length === 0) return noNames;
        if (action.kind !== 'fix')
          return awaited.reduce(union, awaitsFirst(action) ? action.operands[0].calls : noNames);
        known.set(action, awaited[0].has(action.variable));
        // No jump leads out of a routine, so what it calls must be a routine too.
        return known.get(action) ? action.calls : awaited[0];
      },
    );
  return (fix) => (known.has(fix) || survey(fix), known.get(fix) === true);
}
