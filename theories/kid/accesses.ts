// Reads and stores of I-structures. A read may come before its store, and a second store is inconsistent.
import { entry } from '../collections';
import { element, type Agenda, type Future, type KidValue } from './dataflow';
import type { Statement } from './term';

export interface StructureAccess {
  readonly statement: Statement;
  readonly structure: Future;
  /** A future for an array, and 1 or 2 for a list. */
  readonly index: Future | number;
  /** Where a read puts the element, or where a store finds it. */
  readonly other: Future;
  readonly stores: boolean;
}

export interface AccessErrors {
  readonly clash: (statement: Statement) => void;
  readonly illTyped: (statement: Statement, operands: readonly KidValue[]) => void;
}

/** What a future holds; or, if it holds nothing, the variable that substitution would have left in its stead. */
function identity(start: Future | number): unknown {
  if (typeof start === 'number') return start;
  const path = new Set<Future>();
  let end = start;
  for (; end.source !== undefined && !path.has(end.source); end = end.source) path.add(end);
  for (const passed of path) passed.source = end;
  end.source &&= end;
  return end.value ?? end;
}

export class Accesses {
  private readonly blocked = new Set<StructureAccess>();

  constructor(
    private readonly agenda: Agenda,
    private readonly errors: AccessErrors,
  ) {}

  perform(access: StructureAccess): void {
    const { agenda } = this;
    const { statement, structure, index, other, stores } = access;
    const reach = (whole: KidValue, position: KidValue | number): void => {
      const found = element(whole, position);
      if (found === undefined) {
        return this.errors.illTyped(statement, typeof position === 'number' ? [whole] : [whole, position]);
      }
      this.blocked.delete(access);
      if (!stores) agenda.forward(found, other);
      else if (found.value === undefined && found.source === undefined) agenda.forward(other, found);
      else this.errors.clash(statement);
    };
    if (structure.value === undefined || (typeof index !== 'number' && index.value === undefined))
      this.blocked.add(access);
    agenda.when(structure, (whole) =>
      typeof index === 'number' ? reach(whole, index) : agenda.when(index, (position) => reach(whole, position)),
    );
  }

  /**
   * The rules match a read with a store whose operands are the same variables, even if those never get a value. This
   * does the same, once nothing else can happen. It says whether anything came of it.
   */
  matchBlocked(): boolean {
    const stored = new Map<unknown, Map<unknown, Future>>();
    const row = ({ structure }: StructureAccess): Map<unknown, Future> =>
      entry(stored, identity(structure), () => new Map());
    for (const access of this.blocked) {
      if (!access.stores) continue;
      if (row(access).has(identity(access.index))) this.errors.clash(access.statement);
      row(access).set(identity(access.index), access.other);
    }
    const before = this.blocked.size;
    for (const access of [...this.blocked]) {
      const found = access.stores ? undefined : row(access).get(identity(access.index));
      if (found === undefined) continue;
      this.blocked.delete(access);
      this.agenda.forward(found, access.other);
    }
    return this.blocked.size < before;
  }
}
