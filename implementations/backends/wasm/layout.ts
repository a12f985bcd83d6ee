// The memory that WebAssembly code shares with whoever runs it.

/** An i64: the steps that may still be taken, if steps are counted. */
export const fuelAt = 0;

/** An i32: how many bytes of frames have been written. It is 0 until the code stops. */
export const stoppedAt = 8;

/** An i32: the number of the assumption whose guard stopped the code, if one did. */
export const failedAssumptionAt = 12;

/** The native stack that calls may use. Past it the code stops, and its frames move to the machine's own stack. */
export const stackRoom = 600_000;

export const pageSize = 2 ** 16;

export interface Layout {
  readonly cell: (cell: number) => number;
  /** An array's window: its lowest index and its length (i64), and the address of its elements (i32). */
  readonly window: (array: number) => { readonly low: number; readonly length: number; readonly base: number };
  /**
   * When the code stops, each function writes its frame here, innermost first: the address in the stack code and the
   * frame's size (i32), then its private cells and its slots (i64). A region also finds its slots here on entry.
   */
  readonly frames: number;
  /** An i32: the address of the latest call of one of the definition's own procedures. */
  readonly caller: number;
  /** Where the elements of arrays begin. */
  readonly heap: number;
}

/** What a layout needs to know of stack code. */
interface Sizes {
  readonly cells: readonly string[];
  readonly arrays: readonly string[];
  readonly heights: readonly number[];
}

export function layoutOf({ cells, arrays, heights }: Sizes): Layout {
  const windows = 16 + 8 * cells.length;
  const frames = windows + 24 * arrays.length;
  const largestFrame = 8 * (1 + cells.length + heights.reduce((most, height) => Math.max(most, height), 0));
  const heap = Math.ceil((frames + stackRoom + 2 * largestFrame + 8) / pageSize) * pageSize;
  return {
    cell: (cell) => 16 + 8 * cell,
    window: (array) => {
      const low = windows + 24 * array;
      return { low, length: low + 8, base: low + 16 };
    },
    frames,
    caller: heap - 8,
    heap,
  };
}
