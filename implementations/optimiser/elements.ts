// What is known of the arrays within a segment of straight code. Two indices are told apart if they are one base with
// different offsets; any others may be equal.
import { entry } from '../../theories/collections';
import type { Atom, Statement } from '../../theories/kid/term';

export type Subscript = readonly [base: Atom, offset: bigint];

export interface KnownElement {
  readonly value: Atom;
  /** The serial at which it became known. */
  readonly since: number;
}

export class Elements {
  private readonly known = new Map<string, Map<Atom, Map<bigint, KnownElement>>>();
  /** The stores that no fetch can have seen yet. */
  private readonly unread = new Map<string, { readonly base: Atom; readonly stores: Map<bigint, Statement> }>();

  private row(array: string, base: Atom): Map<bigint, KnownElement> {
    const rows = entry(this.known, array, () => new Map<Atom, Map<bigint, KnownElement>>());
    return entry(rows, base, () => new Map());
  }

  at(array: string, [base, offset]: Subscript): KnownElement | undefined {
    return this.known.get(array)?.get(base)?.get(offset);
  }

  fetched(array: string, [base, offset]: Subscript, element: KnownElement): void {
    this.row(array, base).set(offset, element);
    if (this.unread.get(array)?.base === base) this.unread.get(array)?.stores.delete(offset);
    else this.unread.delete(array);
  }

  /** Gives the earlier store that this one makes useless, if there is one. */
  stored(array: string, [base, offset]: Subscript, element: KnownElement, store: Statement): Statement | undefined {
    this.known.set(array, new Map([[base, this.row(array, base).set(offset, element)]]));
    if (this.unread.get(array)?.base !== base) this.unread.delete(array);
    const { stores } = entry(this.unread, array, () => ({ base, stores: new Map<bigint, Statement>() }));
    const overwritten = stores.get(offset);
    stores.set(offset, store);
    return overwritten;
  }
}
