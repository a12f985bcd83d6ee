// Stand-alone JavaScript carries the text of `createArrays`, so it may refer to nothing outside itself.

/** The bytes of an element. */
export type Width = 1 | 4 | 8;

export type Elements = Uint8Array | Int32Array | BigInt64Array;

/** An array is a dense window of elements, which grows, and a table for the indices outside it. */
export interface ArrayWindow {
  low: bigint;
  elements: Elements;
  width: Width;
  readonly scattered: Map<bigint, bigint>;
  /** The window's elements that do not fit in 64 bits, in pages. Place 0 of page 0 is `shifted` places into the window. */
  readonly pages: Map<number, (bigint | undefined)[]>;
  shifted: number;
}

/** Where windows are kept. WebAssembly's is its own memory, where it can reach them. */
export interface ArraySpace {
  /** The width that elements have until a value needs more. */
  readonly narrowest: Width;
  /** May move the windows, and must then update them. */
  readonly allocate: (length: number, width: Width, windows: readonly ArrayWindow[]) => Elements;
}

export interface Arrays {
  readonly windows: readonly ArrayWindow[];
  readonly fetch: (array: number, index: bigint) => bigint;
  readonly store: (array: number, index: bigint, value: bigint) => void;
  readonly elements: (array: number) => Map<bigint, bigint>;
  /** Whether some window holds -2^63 as a mark that the true element is in a page. */
  readonly marked: () => boolean;
}

export function createArrays(
  count: number,
  most: { readonly arrayElements: number; readonly scatteredElements: number },
  full: () => never,
  checkHeap: () => void,
  space: ArraySpace = { narrowest: 8, allocate: (length) => new BigInt64Array(length) },
): Arrays {
  const mark = -(2n ** 63n);
  const [freeWindow, nearby] = [2 ** 22, 2 ** 14];
  const smallestWindow = Math.max(2 ** 13, Math.min(2 ** 16, Math.floor(freeWindow / count)));
  // A first window starts a little early, so that a cursor at its first index has room on both sides. That costs no allowance.
  const lead = 2 ** 11;
  const pageBits = 8;
  // Fast code is compiled anew for each width, so after this many changes all elements get 64 bits.
  const mostChanges = 4;
  const windows = Array.from({ length: count }, (): ArrayWindow => ({
    low: 0n,
    elements: new BigInt64Array(),
    width: space.narrowest,
    scattered: new Map(),
    pages: new Map(),
    shifted: 0,
  }));
  let [dense, scattered, large, changes, marked] = [-lead * count, 0, 0, 0, false];

  /** Moves a window's elements to new memory, so many places up. */
  function move(window: ArrayWindow, size: number, width: Width, shift: number): void {
    const to = space.allocate(size, width, windows);
    const from = window.elements;
    if (from.length > 0 && (from instanceof BigInt64Array || !(to instanceof BigInt64Array)))
      to.set(from as never, shift);
    else for (let place = 0; place < from.length; place++) if (from[place]) to[place + shift] = BigInt(from[place]);
    [window.elements, window.width] = [to, width];
  }

  function makeRoomFor(window: ArrayWindow, value: bigint): void {
    const width = value >= 0n && value < 256n ? 1 : BigInt.asIntN(32, value) === value ? 4 : 8;
    if (width <= window.width) return;
    if (++changes <= mostChanges) move(window, window.elements.length, width, 0);
    else for (const each of windows) if (each.width < 8) move(each, each.elements.length, 8, 0);
  }

  /** Widens a window to take in an index, unless that would leave it mostly empty. */
  function widen(window: ArrayWindow, index: bigint): boolean {
    const { length } = window.elements;
    if (BigInt.asIntN(62, index) !== index) return false;
    const from = length > 0 ? window.low : (index >= 0n && index < freeWindow ? 0n : index) - BigInt(lead);
    const offset = Number(index - from);
    const needed = offset < 0 ? length - offset : offset + 1;
    const room = most.arrayElements - dense + length;
    const adjacent = needed <= length + nearby;
    if (adjacent && needed > room) full();
    if (needed > room || !(adjacent || needed <= Math.max(freeWindow + lead, 64 * window.scattered.size))) return false;

    // Fast code is compiled anew for each window, so a small one grows in few steps.
    const size = Math.min(Math.max(needed, (length < 2 ** 20 ? 8 : 2) * length, smallestWindow), room);
    const shift = offset < 0 ? size - length : 0;
    move(window, size, window.width, shift);
    dense += size - length;
    window.low = from - BigInt(shift);
    window.shifted += shift;
    for (const [key, value] of window.scattered) {
      const place = Number(key - window.low);
      if (place < 0 || place >= size) continue;
      window.scattered.delete(key);
      scattered--;
      put(window, place, key, value);
    }
    return true;
  }

  /** Where an index lies in its window, or -1. */
  function placeOf(window: ArrayWindow, index: bigint): number {
    const place = Number(index - window.low);
    if (place >= 0 && place < window.elements.length) return place;
    return widen(window, index) ? Number(index - window.low) : -1;
  }

  function put(window: ArrayWindow, place: number, index: bigint, value: bigint): void {
    const fits = value > mark && value < -mark;
    if (!fits && ++large % 64 === 0) checkHeap();
    if (place < 0) {
      const { size } = window.scattered;
      scattered += window.scattered.set(index, value).size - size;
    } else {
      if (window.width < 8) makeRoomFor(window, value);
      if (marked || !fits) setAside(window, place, fits ? undefined : value);
      window.elements[place] = window.width < 8 ? Number(value) : fits ? value : mark;
    }
    if (scattered > most.scatteredElements) full();
  }

  function setAside({ pages, shifted }: ArrayWindow, place: number, value: bigint | undefined): void {
    const [number, slot] = [(place - shifted) >> pageBits, (place - shifted) & (2 ** pageBits - 1)];
    let page = pages.get(number);
    if (page === undefined && value === undefined) return;
    if (page === undefined) pages.set(number, (page = new Array<bigint | undefined>(2 ** pageBits)));
    scattered += Number(value !== undefined) - Number(page[slot] !== undefined);
    page[slot] = value;
    marked = true;
  }

  /** Fast code may have overwritten a mark and left its entry in a page, so the window has the last word. */
  function elementAt({ elements, pages, shifted }: ArrayWindow, place: number): bigint {
    const value = elements[place];
    if (typeof value === 'number') return BigInt(value);
    return value === mark
      ? (pages.get((place - shifted) >> pageBits)?.[(place - shifted) & (2 ** pageBits - 1)] ?? mark)
      : value;
  }

  function fetch(array: number, index: bigint): bigint {
    const window = windows[array];
    const place = placeOf(window, index);
    return place < 0 ? (window.scattered.get(index) ?? 0n) : elementAt(window, place);
  }

  function elements(array: number): Map<bigint, bigint> {
    const { low, elements, width, scattered } = windows[array];
    const found = new Map([...scattered].filter(([, value]) => value !== 0n));
    // Zeros are passed over as numbers, which is far quicker.
    const parts = width < 8 ? elements : new Int32Array(elements.buffer, elements.byteOffset, 2 * elements.length);
    for (let part = 0; part < parts.length; part++) {
      const place = width < 8 ? part : part >> 1;
      if (parts[part] !== 0) found.set(low + BigInt(place), elementAt(windows[array], place));
    }
    return found;
  }

  return {
    windows,
    fetch,
    store: (array, index, value) => put(windows[array], placeOf(windows[array], index), index, value),
    elements,
    marked: () => marked,
  };
}
