// Short pieces of stack code that several passes write.
import { valueOperators } from '../../theories/terms/value-operators';
import { computationOf } from '../installed';
import { pushing, type Instruction } from './code';
import type { Drafting } from './draft';

/** Copies each of some cells to the one in the same place among others. */
export function copying(from: readonly number[], to: readonly number[]): Instruction[] {
  return from.flatMap((cell, i): Instruction[] => [
    { op: 'load', cell },
    { op: 'store', cell: to[i] },
  ]);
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
  const test: Instruction = { op: 'compute', operator: computationOf(valueOperators[relation]) };
  return [operand, pushing(value), test, { op: 'unless', label }, ...code, { op: 'label', label }];
}
