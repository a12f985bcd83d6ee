// Short pieces of stack code that several passes write.
import { valueOperators } from '../../theories/terms/value-operators';
import { computationOf } from '../installed';
import { pushing, type Instruction } from './code';
import type { Drafting } from './draft';

export function transfer(from: number, to: number): Instruction[] {
  return [
    { op: 'load', cell: from },
    { op: 'store', cell: to },
  ];
}

/** Runs some code if what `operand` pushes stands in a relation to a number. */
export function when(
  operand: Instruction,
  relation: 'eq' | 'ne',
  value: number,
  code: readonly Instruction[],
  drafting: Pick<Drafting, 'label'>,
): Instruction[] {
  const label = drafting.label();
  return [
    operand,
    pushing(value),
    { op: 'compute', operator: computationOf(valueOperators[relation]) },
    { op: 'unless', label },
    ...code,
    { op: 'label', label },
  ];
}
