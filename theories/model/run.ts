// What a run is given and what it gives back, by whichever route it goes.
import type { Datum } from '../terms/domain';

/** The outside world, as streams of bytes. */
export interface Host {
  /** The next piece of input, waiting for it if need be; `undefined` at the end. */
  readonly read: () => Uint8Array | undefined;
  readonly write: (bytes: Uint8Array) => void;
  /** Whether someone is watching, so that each line is to be written as soon as it is complete. */
  readonly watched?: boolean;
  /** Takes the place of the system's clock. */
  readonly now?: () => number;
}

/** Cells and array elements. Whatever is not listed is 0. */
export interface Memory {
  readonly store: ReadonlyMap<string, bigint>;
  readonly arrays: ReadonlyMap<string, ReadonlyMap<bigint, bigint>>;
}

export interface Setup extends Partial<Memory> {
  /** The values of the action's source, in the order consumed. */
  readonly values?: readonly Datum[];
  readonly host?: Host;
  /** A step is one entry into the body of a `fix` or of a procedure. Unlimited if absent. */
  readonly steps?: number;
}

/** A run that ended well. A fault or a limit is thrown as a `Failure`, after the output so far has been written. */
export interface Outcome {
  /** The values of the action's target, in the order produced. */
  readonly values: readonly Datum[];
  readonly store: Memory['store'];
  /** Made on demand, since the arrays may be large. Elements that are 0 are left out. */
  readonly arrays: () => Memory['arrays'];
}

/** A host with fixed input, which keeps what is written. */
export function memoryHost(input: string | Uint8Array = ''): Host & { readonly written: () => Uint8Array } {
  const pending = [typeof input === 'string' ? new TextEncoder().encode(input) : input];
  const pieces: Uint8Array[] = [];
  return {
    read: () => pending.pop(),
    write: (bytes) => void pieces.push(bytes.slice()),
    written: () => {
      const all = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
      pieces.reduce((offset, piece) => (all.set(piece, offset), offset + piece.length), 0);
      return all;
    },
  };
}
