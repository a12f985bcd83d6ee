// Elimination leaves shuffles that cancel. Without them, a derived equation reads as Mosses's Table 9 does.
import { entry, last, range } from '../theories/collections';
import { showAction } from '../theories/notation/print';
import type { Action, ActionOf } from '../theories/terms/action';
import { chain, withOperands } from '../theories/terms/build';
import { copy, down, flip, isIdentity, pop, swap, up } from '../theories/terms/shuffles';
import { reversed, sameSort } from '../theories/terms/sort';
import type { NameStage, Staged } from '../theories/terms/stages';
import { fold, visit } from '../theories/traverse';
import { isConcatenation } from './binder-rules';
import type { RewriteObserver } from './rewrite';

type Shuffle = ActionOf<'shuffle'>;

/** A `;` after a finished statement is the author's own punctuation, and stays. */
function isChain(action: Action): boolean {
  if (!isConcatenation(action)) return false;
  const [first, second] = action.operands;
  return action.kind === 'push' || first.target !== '' || first.kind === 'shuffle' || second.kind === 'shuffle';
}

function linksOf(action: Action): Action[] {
  const links: Action[] = [];
  visit(action, (part) => (isChain(part) ? part.operands : (links.push(part), [])));
  return links;
}

/** Rebuilds every chain from its edited links. An identity goes in front if the chain would lose its sort. */
function editChains(root: Action, edit: (links: Action[]) => Action[]): Action {
  return fold<Action, Action>(
    root,
    (action) => (isChain(action) ? linksOf(action) : action.operands),
    (action, parts) => {
      if (!isChain(action)) return withOperands(action, parts);
      const links = edit(parts);
      const edited = chain(links);
      return sameSort(edited, action) ? edited : chain([flip(0, reversed(action.source)), ...links]);
    },
  );
}

const singles = new Map<string, (Action | undefined)[]>();

/** One combinator with the effect of these shuffles, if there is one. The same few come up again and again. */
function single(shuffles: readonly Shuffle[]): Action | undefined {
  const key = shuffles.map(({ source, picks }) => `${source} ${picks}`).join(';');
  return key.length > 100 ? combinatorFor(shuffles) : entry(singles, key, () => [combinatorFor(shuffles)])[0];
}

function combinatorFor(shuffles: readonly Shuffle[]): Action | undefined {
  let domains = reversed(chain(shuffles).source);
  const stack = range(domains.length).reverse();
  for (const { source, picks } of shuffles) {
    const taken = stack.splice(stack.length - source.length).reverse();
    stack.push(...picks.map((pick) => taken[pick]));
  }
  // Values that stay at the bottom play no part.
  for (; domains !== '' && stack.lastIndexOf(domains.length - 1) === 0; stack.shift()) domains = domains.slice(1);
  if (domains === '') return flip(0, '');

  const candidates = [
    ...(domains.length === 1 ? [pop(domains), copy(domains)] : []),
    ...(domains === swap.source ? [swap] : []),
    up(domains[0], domains.slice(1)),
    down(domains.slice(-1), domains.slice(0, -1)),
    flip(domains.length, domains),
  ];
  return candidates.find((candidate) => candidate.kind === 'shuffle' && candidate.picks.join() === stack.join());
}

function mergeShuffles(links: readonly Action[]): Action[] {
  const merged: Action[] = [];
  for (const link of links) {
    let next = link.kind === 'shuffle' ? (single([link]) ?? link) : link;
    while (next.kind === 'shuffle') {
      const previous: Action | undefined = last(merged);
      const both = previous?.kind === 'shuffle' ? single([previous, next]) : undefined;
      if (both === undefined) break;
      merged.pop();
      next = both;
    }
    if (!isIdentity(next)) merged.push(next);
  }
  return merged;
}

const passes: readonly { law: string; edit: (links: Action[]) => Action[] }[] = [
  { law: 'T, 4 and 12', edit: (links) => links },
  { law: 'Table 6, 3 to 5: a shuffle that moves nothing', edit: (links) => links.filter((link) => !isIdentity(link)) },
  { law: 'Table 6, 1 to 5, and Tx, 2: shuffles composed', edit: mergeShuffles },
];

export function tidy<Theory extends "Tx'" | 'stack', Names extends NameStage>(
  root: Staged<Theory, Names>,
  observe?: RewriteObserver,
): Staged<Theory, Names> {
  return passes.reduce<Action>((action, { law, edit }) => {
    const result = editChains(action, edit);
    if (observe !== undefined && showAction(result) !== showAction(action)) observe(law, result);
    return result;
  }, root);
}
