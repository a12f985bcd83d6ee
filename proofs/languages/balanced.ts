// Derived code is a chain that nests to the left. Each link of it is handed the whole stack, so a long chain over a tall
// stack takes quadratic time to perform. Chains are associative (T, 4 and 12), and a balanced one is quick.
import { isConcatenation } from '../../implementations/binder-rules';
import type { Action } from '../../theories/terms/action';
import { push, withOperands } from '../../theories/terms/build';
import { fold } from '../../theories/traverse';

/** Shorter chains stay as they are. */
const longChain = 2000;

const isLink = (action: Action): boolean => action.kind === 'push' && isConcatenation(action);

function linksOf(chain: Action): readonly Action[] {
  const links: Action[] = [];
  let rest = chain;
  for (; isLink(rest); rest = rest.operands[0]) links.push(rest.operands[1]);
  return [rest, ...links.reverse()];
}

function joined(links: readonly Action[]): Action {
  const half = links.length >> 1;
  return half === 0 ? links[0] : push(joined(links.slice(0, half)), joined(links.slice(half)));
}

export function balanced(code: Action): Action {
  return fold<Action, Action>(
    code,
    (action) => (action.size < longChain ? [] : isLink(action) ? linksOf(action) : action.operands),
    (action, parts) => {
      if (action.size < longChain) return action;
      if (!isLink(action)) return withOperands(action, parts);
      return parts.length < longChain ? parts.reduce((left, right) => push(left, right)) : joined(parts);
    },
  );
}
