// From an assignment of holes to one of actions and values. A hole lists what it may mention, so conditions are met.
import type { Assignment } from '../../theories/notation/assignment';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import type { Sort } from '../../theories/terms/sort';
import { freeVariables } from '../../theories/terms/substitute';
import { constant, type Value } from '../../theories/terms/value';
import { ActionGenerator, closed, type ActionEnvironment } from './actions';
import type { Draw } from './draw';
import { probe } from './probes';
import { stackAction, stackValue } from './stack-actions';

/** `depth` is how deep the largest actions may be. */
export function generateAction(
  sort: Sort,
  around: ActionEnvironment,
  signature: Signature,
  draw: Draw,
  depth = 3,
): Action {
  const allowed = Math.ceil((depth * draw.size) / 3);
  if (signature.stack) return stackAction(sort, around, signature, draw, Math.max(1, allowed));
  return allowed < 2 || draw.choices.below(depth) < 2
    ? probe(sort, around, signature, draw)
    : new ActionGenerator(draw.choices, signature, draw).action(sort, around, allowed);
}

function generateValue(hole: Value, signature: Signature, draw: Draw): Value {
  const variables = freeVariables(hole);
  if (hole.kind === 'hole' && draw.choices.rarely(2))
    return constant(hole.domain, draw.datum(hole.domain, `value ${hole.name}`));
  return signature.stack
    ? stackValue(hole.domain, variables, draw)
    : new ActionGenerator(draw.choices, signature, draw).value(hole.domain, variables, Math.min(draw.size, 2));
}

export function instantiate(template: Assignment, signature: Signature, draw: Draw, depth?: number): Assignment {
  const action = (hole: Action): Action => {
    const recursions = hole.operands.flatMap((call) =>
      call.kind === 'recur' ? [{ name: call.variable, source: call.source, target: call.target }] : [],
    );
    return generateAction(hole, { ...closed, variables: freeVariables(hole), recursions }, signature, draw, depth);
  };
  return {
    ...template,
    actions: new Map([...(template.actions ?? [])].map(([name, hole]) => [name, action(hole)])),
    values: new Map([...(template.values ?? [])].map(([name, hole]) => [name, generateValue(hole, signature, draw)])),
  };
}
