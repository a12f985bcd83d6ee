// No operand of an invariant or of a quantifier is ever performed, so none has code.
import { Assertions, cannotQuantify } from '../../theories/extensions/assertions';
import { faulting } from '../../theories/extensions/escapes';
import type { Action } from '../../theories/terms/action';
import { bind, operation, skip } from '../../theories/terms/build';
import { implement, type Control } from '../implementation';

function failing({ source, target, at }: Action): Action {
  return operation(faulting, { indices: [{ text: cannotQuantify, quoted: true }], annotation: { source, target }, at });
}

const quantifier: Control = {
  flatten: (action, position, drafting) => drafting.flatten(failing(action), position),
  binder: { law: 'a quantifier faults', inward: (x, action) => bind(x, failing(action)) },
};

export const assertions = implement(Assertions, {
  invariant: {
    flatten: (_, position, drafting) => drafting.flatten(skip, position),
    binder: { law: 'an invariant is not performed', inward: (x) => bind(x, skip) },
  },
  forall: quantifier,
  exists: quantifier,
});
