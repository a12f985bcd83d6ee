// What the implementations of the heap theories share.
import { range } from '../../theories/collections';
import type { Operation } from '../../theories/terms/action';
import { reversed } from '../../theories/terms/sort';
import type { HeapOperation } from '../heap-code';
import type { Expansion } from '../implementation';

/** An operator that is one instruction, whose operands come in the order of the operator's own source. */
export function instruction(
  make: (action: Operation, trusting: boolean) => Omit<HeapOperation, 'name' | 'sort'>,
): Expansion {
  return {
    emit: (action, { draft }, { trusting }) => {
      const { operator, source, target, stacked, at } = action;
      const sort = { source: stacked ? reversed(source) : source, target };
      if (!stacked && source.length > 1)
        draft.code.push({ op: 'shuffle', takes: source.length, order: range(source.length).reverse() });
      draft.code.push({ op: 'heap', operation: { name: operator.name, sort, ...make(action, trusting) }, at });
    },
  };
}
