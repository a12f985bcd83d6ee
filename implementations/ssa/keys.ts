// Where a program reaches the maps or the records of a domain only by constant keys, each key becomes a named field.
import { entry, present } from '../../theories/collections';
import type { Datum, Letter } from '../../theories/terms/domain';
import { withFixedKey } from '../extensions/fields';
import type { Census } from './census';
import { roleOf, type Graphs } from './graph';

export function fixKeys(graphs: Graphs, { objects }: Census): void {
  const keys = new Map<Letter, Map<Datum, number>>();
  for (const { blocks } of graphs.values()) {
    for (const node of blocks.flatMap(({ nodes }) => nodes)) {
      const [{ instruction }, role] = [node, roleOf(node.instruction)];
      if (instruction?.op !== 'heap' || (role?.kind !== 'map' && role?.kind !== 'record')) continue;
      if (!objects.get(role.domain)?.hasFixedKeys) continue;
      const numbers = entry(keys, role.domain, () => new Map<Datum, number>());
      const key = role.verb === 'new' ? undefined : present(node.operands.splice(1, 1)[0].constant);
      if (key !== undefined) entry(numbers, key, () => numbers.size);
      node.instruction = { ...instruction, operation: withFixedKey(instruction.operation, role, key, numbers) };
    }
  }
}
