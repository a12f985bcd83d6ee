// Where the store keeps each variable's values.
import { entry, present } from '../../../theories/collections';
import type { Span } from '../../../theories/text/source';
import type { Sites } from '../actions/link';
import { kinds, type Arguments } from '../actions/template';
import { applies, type Clause, type Flat, type FlatTerm, type StreamVariable } from '../flat';

/** A variable of the program, or one that an equation asks for. */
export type Stored = Omit<StreamVariable, 'term'>;

export interface Memo {
  readonly at: Span;
  readonly number: number;
  readonly store: '#rows' | '#heap';
  /** Its name, where it lies and how it is marked, for the equations. */
  readonly parts: Arguments;
}

/** A call or a nested loop that is entered from the outermost place. */
export function isEntrance({ kind, region }: FlatTerm): boolean {
  return (kind === 'call' || kind === 'nest') && region.depth === 0;
}

/** How many variables of its own a term's equation asks for. */
function auxiliaries(term: FlatTerm): number {
  return applies(term, 'and', 'or') ? 2 : Number(applies(term, 'asa') || isEntrance(term));
}

/** Gives each variable its memo. They are numbered as they are first asked for. */
export function allocator(flat: Flat, terms: readonly FlatTerm[], ring: number, sites: Sites): (of: Stored) => Memo {
  const memos = new Map<Stored, Memo>();
  const [widths, offsets] = [new Map<Clause, number>(), new Map<Clause, number>()];
  const widen = (region: Clause, count: number): void => void widths.set(region, (widths.get(region) ?? 0) + 2 * count);
  for (const { region } of flat.variables) widen(region, 1);
  for (const term of terms) widen(term.region, auxiliaries(term));
  // With `latest^-1`, the outermost region has many places, so its variables go in the heap too.
  const vectors = terms.some((term) => applies(term, 'latest^-1'));

  return (variable) =>
    entry(memos, variable, () => {
      const { name, auxiliary, region, at } = variable;
      const [number, Width, Offset] = [memos.size, present(widths.get(region)), offsets.get(region) ?? 0];
      offsets.set(region, Offset + 2);
      const store = region.depth === 0 && !vectors ? '#rows' : '#heap';
      const Rows = 2 ** Math.max(0, Math.floor(Math.log2(ring / Width)));
      const marks = { Alarm: auxiliary ? kinds.Suspended : kinds.Busy, Site: sites.timed('itself', name, at) };
      const parts = { Id: `${name}#${number}`, Number: number, Store: store, Width, Offset, Rows, ...marks };
      return { at, number, store, parts };
    });
}
