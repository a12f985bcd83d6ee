// The implementation of S by Tx': Mosses, Table 7.
import type { Action } from '../theories/terms/action';
import { compute, produce, push, revised, sequenceOf, stackable, withOperands } from '../theories/terms/build';
import { flip } from '../theories/terms/shuffles';
import { reversed } from '../theories/terms/sort';
import type { NameStage, Staged } from '../theories/terms/stages';
import type { Value } from '../theories/terms/value';
import type { Span } from '../theories/text/source';
import { fold, operandsOf } from '../theories/traverse';
import { rewrite, type RewriteObserver, type RewriteRule } from './rewrite';

/** imp[[V1 aop2 V2]] = (imp[[V1]] ; imp[[V2]]) -> aop2, and the like. */
function impValue(root: Value, at: Span | undefined): Action {
  return fold<Value, Action>(root, operandsOf, (value, operands) =>
    value.kind === 'computed' ? push(sequenceOf(operands), compute(value.operator, at)) : produce(value, at),
  );
}

/** One row of the table, for an action whose operands are translated. Nothing, for a form that stays as it is. */
function row(action: Action, [first, second]: readonly Action[]): Action | undefined {
  switch (action.kind) {
    case 'pass':
      return push(push(first, flip(action.count, first.target)), second, action.count);
    case 'produce':
      return action.value.kind === 'computed' ? impValue(action.value, action.at) : undefined;
    case 'operation':
      // Like aop2, an operator such as div finds its last argument on top.
      return stackable(action.operator) && !action.stacked
        ? push(flip(action.source.length, reversed(action.source)), revised(action, { stacked: true }))
        : undefined;
    case 'skip':
    case 'sequence':
    case 'bind':
    case 'choice':
    case 'fix':
    case 'recur':
    case 'hole':
    case 'push':
    case 'compute':
    case 'shuffle':
      return undefined;
  }
}

const table7: RewriteRule = (action) => {
  const result = row(action, action.operands);
  return result && { law: 'imp, Table 7', result };
};

export function imp<Names extends NameStage>(
  root: Staged<'S', Names>,
  observe?: RewriteObserver,
): Staged<"Tx'", Names> {
  if (observe !== undefined) return rewrite(root, [table7], () => false, observe);
  return fold<Action, Action>(root, operandsOf, (action, parts) => row(action, parts) ?? withOperands(action, parts));
}
