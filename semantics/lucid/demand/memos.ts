// Where the store keeps each variable's values.
import { entry, present } from '../../../theories/collections';
import type { Sites } from '../actions/link';
import { kinds, type Arguments } from '../actions/template';
import { applies, type Clause, type Flat, type FlatTerm, type StreamVariable } from '../flat';

/** A variable of the program, or one that an equation asks for. */
type Stored = Omit<StreamVariable, 'term'>;

export interface Memo {
  readonly variable: Stored;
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

export class Memos {
  private readonly memos = new Map<Stored, Memo>();
  private readonly widths = new Map<Clause, number>();
  private readonly offsets = new Map<Clause, number>();
  /** With `latest^-1`, the outermost region has many places, so its variables go in the heap too. */
  private readonly vectors: boolean;

  constructor(
    { variables }: Flat,
    terms: readonly FlatTerm[],
    private readonly ring: number,
    private readonly sites: Sites,
  ) {
    const widen = (region: Clause, count: number): void =>
      void this.widths.set(region, (this.widths.get(region) ?? 0) + 2 * count);
    for (const { region } of variables) widen(region, 1);
    for (const term of terms) widen(term.region, auxiliaries(term));
    this.vectors = terms.some((term) => applies(term, 'latest^-1'));
  }

  /** In the order of their numbers. */
  all(): Memo[] {
    return [...this.memos.values()];
  }

  of(variable: Stored): Memo {
    return entry(this.memos, variable, () => {
      const { name, auxiliary, region, at } = variable;
      const [number, Width, Offset] = [
        this.memos.size,
        present(this.widths.get(region)),
        this.offsets.get(region) ?? 0,
      ];
      this.offsets.set(region, Offset + 2);
      const store = region.depth === 0 && !this.vectors ? '#rows' : '#heap';
      const Rows = 2 ** Math.max(0, Math.floor(Math.log2(this.ring / Width)));
      const marks = { Alarm: auxiliary ? kinds.Suspended : kinds.Busy, Site: this.sites.timed('itself', name, at) };
      const parts = { Id: `${name}#${number}`, Number: number, Store: store, Width, Offset, Rows, ...marks };
      return { variable, number, store, parts };
    });
  }
}
