import type { NameStage, Staged } from '../theories/terms/stages';
import { binderRule, binderRules } from './binder-rules';
import { codeOf } from './installed';
import { rewrite, type RewriteObserver, type RewriteRule } from './rewrite';

const pastOperator = binderRule((x, action) => {
  if (action.kind !== 'operation') return undefined;
  const code = codeOf(action.operator);
  return 'binder' in code && code.binder !== 'closed'
    ? { law: code.binder.law, result: code.binder.inward(x, action) }
    : undefined;
});

export const eliminationRules: readonly RewriteRule[] = [...binderRules, pastOperator];

/** An equal action of Tx' that binds no value variable. A closed action so becomes one without any. */
export function eliminate<Names extends NameStage>(
  action: Staged<"Tx'", Names>,
  observe?: RewriteObserver,
): Staged<'stack', Names> {
  return rewrite(action, eliminationRules, (part) => !part.binds, observe);
}
