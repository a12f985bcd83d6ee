// No operand of an invariant or of a quantifier is ever performed, so none has code.
import { Assertions, cannotQuantify, invariant } from '../../theories/extensions/assertions';
import { faulting } from '../../theories/extensions/escapes';
import { declarationsIn, opensScope, procedure } from '../../theories/extensions/scope';
import type { Action } from '../../theories/terms/action';
import { bind, fix, operation, push, recur, sequence, skip } from '../../theories/terms/build';
import { pop } from '../../theories/terms/shuffles';
import { reversed } from '../../theories/terms/sort';
import type { Variable } from '../../theories/terms/value';
import { fold, operandsOf, type Recursive } from '../../theories/traverse';
import { implement, type Control } from '../implementation';
import type { Drafting, Position } from '../stack/draft';

function failing({ source, target, at }: Action): Action {
  return operation(faulting, { indices: [{ text: cannotQuantify, quoted: true }], annotation: { source, target }, at });
}

/** An operand of an equation may declare anything. */
const mayDeclare = (root: Action): boolean =>
  fold<Action, boolean>(
    root,
    (action) => (opensScope(action) ? [] : operandsOf(action)),
    (action, parts) =>
      action.kind === 'hole' || (action.kind === 'operation' && !!action.operator.declares) || parts.includes(true),
  );

/**
 * `x. claim`, for a claim that does what `effect` does. What its operand declares holds in the scope around it, so such
 * an operand stays. Since it is never performed, its inputs can come from an action that never ends.
 */
function unperformed(x: Variable, { operands: [operand], at }: Action, effect: Action): Action {
  if (!mayDeclare(operand)) return bind(x, effect);
  const bound = bind(x, operand);
  const never = fix('a', recur('a', { source: '', target: reversed(bound.source) }));
  return sequence(pop(x.domain), sequence(operation(invariant, { operands: [push(never, bound)], at }), effect));
}

/** The procedures that a claim's operand declares can be called from around it, so they have code all the same. */
function* flattened(claim: Action, effect: Action, position: Position, drafting: Drafting): Recursive<void> {
  for (const declaration of declarationsIn(claim))
    if (declaration.operator === procedure) yield drafting.flatten(declaration, position);
  yield drafting.flatten(effect, position);
}

const quantifier: Control = {
  flatten: (action, position, drafting) => flattened(action, failing(action), position, drafting),
  binder: { law: 'a quantifier faults', inward: (x, action) => unperformed(x, action, failing(action)) },
};

export const assertions = implement(Assertions, {
  invariant: {
    flatten: (action, position, drafting) => flattened(action, skip, position, drafting),
    binder: { law: 'an invariant is not performed', inward: (x, action) => unperformed(x, action, skip) },
  },
  forall: quantifier,
  exists: quantifier,
});
