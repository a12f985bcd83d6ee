// The combinators of Table 6. Their indices list the stack from the bottom up: `up[d, ds]` lifts d from beneath ds.
import { range } from '../collections';
import { reject } from '../text/diagnostic';
import type { Action, ShuffleName } from './action';
import { node } from './build';
import { integers } from './domain';
import { reversed, rowOf, type Domains } from './sort';

/** `before` is the stack from the bottom up, and `after` lists positions in it. */
function shuffle(name: ShuffleName, indices: readonly (Domains | number)[], before: Domains, after: number[]): Action {
  const picks = after.map((position) => before.length - 1 - position);
  const target = after.map((position) => before[position]).join('');
  return node({ kind: 'shuffle', name, indices, picks }, reversed(before), target, []);
}

export const swap: Action = shuffle('switch', [], rowOf(integers, integers), [1, 0]);

export function pop(domain: Domains): Action {
  return shuffle('pop', [domain], domain, []);
}

export function copy(domain: Domains): Action {
  return shuffle('copy', [domain], domain, [0, 0]);
}

export function up(domain: Domains, over: Domains): Action {
  return shuffle('up', [domain, over], domain + over, [...range(over.length).map((i) => i + 1), 0]);
}

export function down(domain: Domains, under: Domains): Action {
  return shuffle('down', [domain, under], under + domain, [under.length, ...range(under.length)]);
}

/** Brings the deepest `count` values to the top, the deepest of all uppermost. */
export function flip(count: number, domains: Domains): Action {
  if (count < 0 || count > domains.length) reject(`ill-sorted: flip cannot take ${count} of ${domains.length} values`);
  const positions = range(domains.length);
  const after = [...positions.slice(count), ...positions.slice(0, count).reverse()];
  return shuffle('flip', [count, domains], domains, after);
}

/** Whether an action is a shuffle that leaves the stack as it is. */
export function isIdentity(action: Action): boolean {
  if (action.kind !== 'shuffle') return action.kind === 'skip';
  const { picks, source } = action;
  return picks.length === source.length && picks.every((pick, i) => pick === picks.length - 1 - i);
}
