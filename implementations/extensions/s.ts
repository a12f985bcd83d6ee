import { S } from '../../theories/s';
import { subjectOf } from '../../theories/terms/action';
import { implement, type Expansion } from '../implementation';
import { division } from './division';
import { values } from './values';

export function access(op: 'load' | 'store'): Expansion {
  return {
    emit: (action, { draft }, { cells }) => draft.code.push({ op, cell: cells.of(subjectOf(action)), at: action.at }),
  };
}

export const s = implement(S, {
  ...values,
  contents: access('load'),
  update: access('store'),
  div: division('div'),
  mod: division('mod'),
  quot: division('quot'),
  rem: division('rem'),
});
