// The small actions from which instances and their contexts are put together.
import { declared, scope } from '../../theories/extensions/scope';
import { announce } from '../../theories/extensions/variables';
import type { Signature } from '../../theories/signature';
import type { Action, Operator } from '../../theories/terms/action';
import { consuming, named, operation, pass, producing, sequenceOf, type Arguments } from '../../theories/terms/build';
import type { Sort } from '../../theories/terms/sort';
import { zero } from '../../theories/terms/value';

/** An operation on the cell, array, label, procedure or text of this name, if it is about one. */
export function about(operator: Operator, name: string | undefined, given: Arguments = {}): Action {
  return operation(operator, { indices: name === undefined ? undefined : named(name), ...given });
}

export function scoped(parts: readonly Action[]): Action {
  return operation(scope, { operands: [sequenceOf(parts)] });
}

/** The action of a sort that does least. */
export function plainest({ source, target }: Sort): Action {
  return consuming(source, () => producing(Array.from(target, zero)));
}

/** An action, for what it does and not for what it gives. */
export function discarding(action: Action): Action {
  return action.target === '' ? action : pass(action, plainest({ source: action.target, target: '' }));
}

/** The operators that are one step, whatever stands around them. */
export function primitivesOf({ operators }: Signature): Operator[] {
  return operators.filter(
    (each) => typeof each.sort !== 'function' && !each.declares && each !== declared && each !== announce,
  );
}
