// Mosses lifts each `X!` out to its binder by the equations of Table 6, where equation 6 cancels the two. These rules
// are the same equations with 6 already applied, so that they move the binder inward to each `X!` instead.
import type { Action, ActionOf } from '../theories/terms/action';
import {
  bind,
  binderOf,
  chain,
  choice,
  countOf,
  fix,
  fullCount,
  produce,
  push,
  recur,
  sequence,
  withOperands,
} from '../theories/terms/build';
import { truths } from '../theories/terms/domain';
import { copy, down, isIdentity, pop, up } from '../theories/terms/shuffles';
import { command, reversed, sameSort, type Domains } from '../theories/terms/sort';
import { substitute } from '../theories/terms/substitute';
import type { Variable } from '../theories/terms/value';
import type { RewriteRule } from './rewrite';

type Pair = ActionOf<'sequence' | 'push'>;

const isPair = (action: Action): action is Pair => action.kind === 'sequence' || action.kind === 'push';

/** Whether the second operand finds all its inputs on top of the stack, so that its code simply follows the first's. */
export function isConcatenation(action: Action): action is Pair {
  return isPair(action) && countOf(action) === fullCount(action.operands[0], action.operands[1]);
}

/** A rule for `x. body`, where the body binds no variable of its own. */
export function binderRule(apply: (x: Variable, body: Action) => ReturnType<RewriteRule>): RewriteRule {
  return (action) =>
    action.kind === 'bind' && !action.operands[0].binds ? apply(binderOf(action), action.operands[0]) : undefined;
}

export function byLaw(law: string, apply: (x: Variable, body: Action) => Action | undefined): RewriteRule {
  return binderRule((x, body) => {
    const result = apply(x, body);
    return result && { law, result };
  });
}

const effective = (shuffle: Action): Action[] => (isIdentity(shuffle) ? [] : [shuffle]);

/** Puts x, which is on top, beneath the inputs of an action. If the action uses x too, it gets a copy of its own. */
export function beneath(x: Variable, action: Action): { before: Action[]; action: Action } {
  const d = x.domain;
  if (!action.free.has(x.name)) return { before: effective(down(d, reversed(action.source))), action };
  const sink = action.source === '' ? [] : [down(d, reversed(d + action.source))];
  return { before: [copy(d), ...sink], action: bind(x, action) };
}

/** `x. action`, for an x that lies beneath some values. */
export function fromBeneath(x: Variable, over: Domains, action: Action): Action {
  return chain([...effective(up(x.domain, over)), bind(x, action)]);
}

function carriedPast(x: Variable, body: Pair): Action {
  const [first, second] = body.operands;
  const { before, action } = beneath(x, first);
  if (isConcatenation(body))
    return push(chain([...before, action, ...effective(up(x.domain, first.target))]), bind(x, second));
  const handed = first.target.slice(first.target.length - countOf(body));
  return chain([...before, withOperands(body, [action, fromBeneath(x, handed, second)])]);
}

export const binderRules: readonly RewriteRule[] = [
  byLaw('Table 6, 13 and 6', (x, body) => (body.free.has(x.name) ? undefined : sequence(pop(x.domain), body))),

  byLaw('Table 6, 4', (x, body) =>
    body.kind === 'produce' && body.value.kind === 'variable' ? down(x.domain, '') : undefined,
  ),

  byLaw('T, 4 and 12; Table 6, 6', (x, body) =>
    isPair(body) && !body.operands[1].free.has(x.name)
      ? withOperands(body, [bind(x, body.operands[0]), body.operands[1]])
      : undefined,
  ),

  byLaw('Tx, 5', (x, body) => {
    const [first, second] = body.operands;
    const passes = body.kind === 'sequence' && sameSort(first, command) && !first.free.has(x.name);
    return passes ? sequence(first, bind(x, second)) : undefined;
  }),

  // Carrying x past one long action takes two shuffles; past each of its parts, it would take two for each.
  byLaw('T, 4 and 12', (x, body) => {
    if (!isConcatenation(body) || !isConcatenation(body.operands[1])) return undefined;
    const [first, [second, third]] = [body.operands[0], body.operands[1].operands];
    return first.free.has(x.name) || second.free.has(x.name) ? undefined : bind(x, chain([first, second, third]));
  }),

  byLaw('Table 6, 9, 10 and 6', (x, body) =>
    isPair(body) && body.operands[0].free.has(x.name) ? carriedPast(x, body) : undefined,
  ),

  byLaw('Table 6, 10 and 6', (x, body) => (isPair(body) ? carriedPast(x, body) : undefined)),

  byLaw('Table 6, 11 and 6', (x, body) => {
    const [ifTrue, ifFalse] = body.operands;
    return body.kind === 'choice'
      ? push(down(x.domain, truths.letter), choice(bind(x, ifTrue), bind(x, ifFalse), body.at))
      : undefined;
  }),

  byLaw('Table 6, 12 and 6', (x, body) => {
    if (body.kind !== 'fix') return undefined;
    const call = push(produce(x), recur(body.variable, { source: x.domain + body.source, target: body.target }));
    const passingX = substitute(body.operands[0], { actions: new Map([[body.variable, call]]) });
    return fix(body.variable, bind(x, passingX), body.at);
  }),
];
