// The implementation of S by Tx': Mosses, Table 7.
import type { NameStage, Staged } from '../theories/terms/stages';
import { rewrite, type RewriteObserver, type RewriteRule } from './rewrite';
import { table7 } from './tables';

const byRow: RewriteRule = (action) => {
  const result = table7().step(action, action.operands);
  return result && { law: 'imp, Table 7', result };
};

export function imp<Names extends NameStage>(
  root: Staged<'S', Names>,
  observe?: RewriteObserver,
): Staged<"Tx'", Names> {
  return observe === undefined ? table7().of(root) : rewrite(root, [byRow], () => false, observe);
}
