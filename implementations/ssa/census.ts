// What the whole program does with its cells, routines and objects.
import { entry } from '../../theories/collections';
import type { Letter } from '../../theories/terms/domain';
import type { Instruction } from '../stack/code';
import { forEachUse, isSame, roleOf, type Graphs, type Node } from './graph';

export interface CellUse {
  loads: number;
  /** Whether it is only ever given one constant. */
  isSettled: boolean;
  firstStored?: Node;
  /** Whether it is a variable, so that nothing reads it before it has been stored. */
  isDeclared: boolean;
}

export interface ObjectUse {
  /** Whether every key or index is a constant, and nothing asks for a size or removes a key. */
  hasFixedKeys: boolean;
  isWritten: boolean;
  losesKeys: boolean;
}

export interface Census {
  readonly cells: ReadonlyMap<number, CellUse>;
  /** For each domain of maps or of records. */
  readonly objects: ReadonlyMap<Letter, ObjectUse>;
  /** For each routine, how many calls of it other routines have. */
  readonly calls: ReadonlyMap<number, number>;
  /** For the routine of each closure, the instruction that makes it. */
  readonly closings: ReadonlyMap<number, Instruction & { readonly op: 'heap' }>;
}

export function censusOf(graphs: Graphs): Census {
  const [cells, objects] = [new Map<number, CellUse>(), new Map<Letter, ObjectUse>()];
  const [calls, closings] = [new Map<number, number>(), new Map<number, Instruction & { op: 'heap' }>()];
  graphs.forEach((graph, routine) =>
    forEachUse(graph, (it, [first, key]) => {
      if (it.op === 'load' || it.op === 'store') {
        const use = entry(cells, it.cell, (): CellUse => ({ loads: 0, isSettled: true, isDeclared: false }));
        if (it.op === 'load') use.loads++;
        else use.isSettled &&= first.constant !== undefined && isSame(first, (use.firstStored ??= first));
        use.isDeclared ||= it.declares === true;
      }
      if (it.op === 'call' && it.routine !== routine) calls.set(it.routine, (calls.get(it.routine) ?? 0) + 1);
      if (it.op === 'heap' && it.routine !== undefined) closings.set(it.routine, it);
      const role = roleOf(it);
      if (role?.kind !== 'map' && role?.kind !== 'record') return;
      const use = entry(objects, role.domain, () => ({ hasFixedKeys: true, isWritten: false, losesKeys: false }));
      use.hasFixedKeys &&= role.verb === 'new' || (role.verb !== 'remove' && key?.constant !== undefined);
      use.losesKeys ||= role.verb === 'remove';
      use.isWritten ||= role.verb === 'set';
    }),
  );
  return { cells, objects, calls, closings };
}
