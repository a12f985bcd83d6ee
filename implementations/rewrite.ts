import type { Action } from '../theories/terms/action';
import { withOperands } from '../theories/terms/build';
import { recurse, type Recursive } from '../theories/traverse';

/** An equation, read from left to right. Where it applies, it gives the result and the law that justifies it. */
export type RewriteRule = (action: Action) => { readonly law: string; readonly result: Action } | undefined;

/** Is told each rewrite: its law, and the whole action after it. */
export type RewriteObserver = (law: string, result: Action) => void;

/** Rewrites, innermost first, until no rule applies. An action that is `settled` is not looked into. */
export function rewrite(
  root: Action,
  rules: readonly RewriteRule[],
  settled: (action: Action) => boolean,
  observe?: RewriteObserver,
): Action {
  /** The way down to the action in hand. */
  const path: { readonly parent: Action; readonly done: readonly Action[] }[] = [];
  const whole = (part: Action): Action =>
    path.reduceRight(
      (child, { parent, done }) => withOperands(parent, [...done, child, ...parent.operands.slice(done.length + 1)]),
      part,
    );

  function* normalise(action: Action): Recursive<Action> {
    const done: Action[] = [];
    path.push({ parent: action, done });
    for (const operand of action.operands) done.push(settled(operand) ? operand : yield normalise(operand));
    path.pop();
    const rebuilt = withOperands(action, done);
    for (const rule of rules) {
      const step = rule(rebuilt);
      if (step === undefined) continue;
      observe?.(step.law, whole(step.result));
      return yield normalise(step.result);
    }
    return rebuilt;
  }
  return recurse(normalise(root));
}
