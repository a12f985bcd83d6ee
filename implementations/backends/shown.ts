import type { Domains } from '../../theories/terms/sort';

/** What a program prints after its own output, in this order. */
export interface Shown {
  readonly target: Domains;
  readonly cells: readonly string[];
  /** Of these, it prints each element that is not 0. */
  readonly arrays: readonly string[];
  /** The names that the program has as it was written. A setting of any other gets a warning. */
  readonly settable: (kind: 'cell' | 'array') => readonly string[];
}
