// The abstraction from Tx' to S: Mosses, Table 8. It undoes `imp`, which is therefore injective.
import type { Action } from '../theories/terms/action';
import { consuming, pass, produce, producing, revised, withOperands } from '../theories/terms/build';
import type { Domains } from '../theories/terms/sort';
import { computed } from '../theories/terms/value';
import { fold, operandsOf } from '../theories/traverse';

/** Brings the last `count` values to the front, last first. */
function flop(count: number, domains: Domains): Action {
  const kept = domains.length - count;
  return consuming(domains, (xs) => producing([...xs.slice(kept).reverse(), ...xs.slice(0, kept)]));
}

export function abs(root: Action): Action {
  return fold<Action, Action>(root, operandsOf, (action, operands) => {
    const [first, second] = operands;
    switch (action.kind) {
      case 'push':
        return pass(pass(first, flop(action.count, first.target)), second, action.count);
      case 'compute':
        // The paper binds the operands the other way round, which would make 7 - 3 into -4.
        return consuming(action.source, (xs) => produce(computed(action.operator, xs.toReversed()), action.at));
      case 'shuffle':
        return consuming(action.source, (xs) => producing(action.picks.map((pick) => xs[pick])));
      case 'operation':
        return action.stacked
          ? consuming(action.source, (xs) => pass(producing(xs.toReversed()), revised(action, { stacked: false })))
          : withOperands(action, operands);
      case 'skip':
      case 'sequence':
      case 'pass':
      case 'produce':
      case 'bind':
      case 'choice':
      case 'fix':
      case 'recur':
      case 'hole':
        return withOperands(action, operands);
    }
  });
}
