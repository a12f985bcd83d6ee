// Seeded bugs in `imp` and in elimination. Each is the real translation with one step gone wrong.
import { byLaw } from '../../implementations/binder-rules';
import { eliminationRules as rules } from '../../implementations/eliminate';
import { imp } from '../../implementations/imp';
import { rewrite, type RewriteRule } from '../../implementations/rewrite';
import { catching } from '../../theories/extensions/escapes';
import { div, quot } from '../../theories/s';
import { isOperation, type Action } from '../../theories/terms/action';
import { bind, choice, compute, operation, produce, push, sequence, withOperands } from '../../theories/terms/build';
import { flip, pop, swap } from '../../theories/terms/shuffles';
import { reversed } from '../../theories/terms/sort';
import { substitute } from '../../theories/terms/substitute';
import { integer, zero, type Variable } from '../../theories/terms/value';
import { valueOperators } from '../../theories/terms/value-operators';
import { fold, operandsOf } from '../../theories/traverse';

export type Translate = (action: Action) => Action;

function impWith(slip: (action: Action) => Action | false): Translate {
  return (root) =>
    fold<Action, Action>(imp(root), operandsOf, (action, operands) => {
      const rebuilt = withOperands(action, operands);
      return slip(rebuilt) || rebuilt;
    });
}

/** `count` and `stack` are the indices of a `flip`. */
function flipping(slip: (count: number, stack: string) => Action | false): Translate {
  return impWith(
    (action) =>
      action.kind === 'shuffle' && action.name === 'flip' && slip(Number(action.indices[0]), reversed(action.source)),
  );
}

const computes = (action: Action, name: string): boolean => action.kind === 'compute' && action.operator.name === name;
const hasLoop = (action: Action): boolean => action.kind === 'fix' || action.operands.some(hasLoop);

export const impBugs: Readonly<Record<string, Translate>> = {
  'flips nothing': flipping((_, stack) => flip(0, stack)),
  'flips the whole stack': flipping((_, stack) => flip(stack.length, stack)),
  'leaves three integers unflipped': flipping((count, stack) => count === 3 && stack === 'ZZZ' && flip(0, stack)),
  'leaves Z T Z unflipped': flipping((count, stack) => count === 3 && stack === 'ZTZ' && flip(0, stack)),
  'indexes flip from the top': flipping((count, stack) => flip(count, reversed(stack))),
  'subtracts the wrong way round': impWith((action) => computes(action, '-') && push(swap, action)),
  'takes < for <=': impWith((action) => computes(action, '<') && compute(valueOperators['<='])),
  'takes su for pr': impWith((action) => computes(action, 'pr') && compute(valueOperators.su)),
  'truncates div': impWith((action) => isOperation(action, div) && operation(quot, { stacked: true })),
  'stores the index': impWith(
    (action) => action.kind === 'operation' && action.operator.name === 'store' && push(swap, action),
  ),
  'swaps the branches': impWith((action) => action.kind === 'choice' && choice(action.operands[1], action.operands[0])),
};

function eliminateWith(slip: (x: Variable, body: Action) => Action | false): Translate {
  const rule: RewriteRule = byLaw('seeded', (x, body) => slip(x, body) || undefined);
  return (action) => rewrite(action, [rule, ...rules], (part) => !part.binds);
}

/** Forgets a variable in one part of an action. */
function lost(x: Variable, action: Action): Action {
  return substitute(action, { values: new Map([[x.name, zero(x.domain)]]) });
}

function losing(where: (body: Action, x: Variable) => boolean, operand: number): Translate {
  return eliminateWith((x, body) => {
    const part = body.operands[operand];
    return (
      where(body, x) && part.free.has(x.name) && bind(x, withOperands(body, body.operands.with(operand, lost(x, part))))
    );
  });
}

const isPair = ({ kind }: Action): boolean => kind === 'sequence' || kind === 'push';

export const eliminationBugs: Readonly<Record<string, Translate>> = {
  'leaves a binder that is not used': (action) =>
    rewrite(
      action,
      rules
        .slice(1)
        .map((rule) => (a) => (a.kind === 'bind' && !a.operands[0].free.has(a.variable) ? undefined : rule(a))),
      (part) => !part.binds,
    ),
  'pops after, not before': eliminateWith(
    (x, body) => !body.free.has(x.name) && body.source !== '' && sequence(body, pop(x.domain)),
  ),
  'forgets to copy': losing((body, x) => isPair(body) && body.operands[0].free.has(x.name), 1),
  'forgets the second branch': losing(({ kind }) => kind === 'choice', 1),
  'forgets a handler': losing((body) => isOperation(body, catching), 1),
  'does not carry a variable round a loop': losing(({ kind }) => kind === 'fix', 0),
  'does not carry a variable round nested loops': losing((body) => body.kind === 'fix' && hasLoop(body.operands[0]), 0),
  'does not sink a variable beneath two inputs': losing(
    (body) => isPair(body) && body.operands[0].source.length > 1,
    1,
  ),
  'pushes 1 for a variable': eliminateWith(
    (x, body) =>
      body.kind === 'produce' && body.free.has(x.name) && x.domain === 'Z' && sequence(pop('Z'), produce(integer(1n))),
  ),
};
