// Arrays' elements. An index outside its window, or a value too wide for it, goes to the exact tier, which may change the window.
import type { Cursor, Site } from '../../machine-code';
import type { Width } from '../../runtime/arrays';
import { smallest, within } from '../intervals';
import { elementRanges } from '../widths';
import { indicesOf, type WasmContext, type WasmOperand, type Window } from './context';
import { i32, i64, load, outside } from './text';

export const accesses: Readonly<Record<Width, { readonly load: string; readonly store: string }>> = {
  1: { load: 'i64.load8_u', store: 'i64.store8' },
  4: { load: 'i64.load32_s', store: 'i64.store32' },
  8: { load: 'i64.load', store: 'i64.store' },
};

/** The bytes of so many elements, as an i32. */
export function scaled(count: string, width: Width): string {
  return width === 1 ? `(i32.wrap_i64 ${count})` : `(i32.shl (i32.wrap_i64 ${count}) ${i32(Math.log2(width))})`;
}

const only = { low: 0, high: 0 };

/** The test that some index in a span around this one lies outside the array's window. */
export function outsideWindow(context: WasmContext, array: number, index: string, span = only): string {
  const window = context.window(array);
  if ('keptAt' in window) {
    const [low, length] = [window.keptAt.low, window.keptAt.length].map((address) => load('i64', address));
    const beyond = (offset: number): string =>
      `(i64.ge_u (i64.sub (i64.add ${index} ${i64(offset)}) ${low}) ${length})`;
    return span.low === span.high ? beyond(span.low) : `(i32.or ${beyond(span.low)} ${beyond(span.high)})`;
  }
  const indices = indicesOf(window);
  const [low, high] = [indices.low - BigInt(span.low), indices.high - BigInt(span.high)];
  return low > high ? i32(1) : outside(index, { low, high });
}

/** Where the element at index 0 would be. */
const originOf = ({ base, low }: Window, width: Width): bigint => BigInt(base) - BigInt(width) * low;

/** The address of the element at an offset from an index. */
export function addressOf(context: WasmContext, array: number, index: string, offset = 0): string {
  const [window, width] = [context.window(array), context.width(array)];
  if (!('keptAt' in window))
    return `(i32.add ${scaled(index, width)} ${i32(BigInt.asIntN(32, originOf(window, width) + BigInt(width * offset)))})`;
  const place = `(i64.sub (i64.add ${index} ${i64(offset)}) ${load('i64', window.keptAt.low)})`;
  return `(i32.add ${load('i32', window.keptAt.base)} ${scaled(place, width)})`;
}

/** An instruction's offset cannot be negative, so the cursor points to the start of its span. */
export function cursorAddress(context: WasmContext, array: number, index: string, { span }: Cursor): string {
  return addressOf(context, array, index, span.low);
}

/** Emits any test, and gives what follows the name of a load or a store. */
function elementAddress(context: WasmContext, { subject, safe, cursor }: Site, index: WasmOperand): string {
  const width = context.width(subject);
  if (cursor) return `offset=${width * (cursor.offset - cursor.span.low)} (local.get $cursor)`;
  const window = context.window(subject);
  const fixed = 'keptAt' in window ? undefined : window;
  if (!safe && !(fixed && within(index, indicesOf(fixed)))) context.stopIf(outsideWindow(context, subject, index.code));
  const origin = fixed && fixed.low <= 0n && index.low >= 0n ? originOf(fixed, width) : undefined;
  return origin === undefined || origin >= 2n ** 32n
    ? addressOf(context, subject, index.code)
    : `offset=${origin} ${scaled(index.code, width)}`;
}

export function fetchElement(context: WasmContext, site: Site, index: WasmOperand): string {
  const width = context.width(site.subject);
  const element = `(${accesses[width].load} ${elementAddress(context, site, index)})`;
  if (width < 8 || !context.marked) return element;
  const value = context.hold(element);
  context.stopIf(`(i64.eq ${value} ${i64(smallest)})`);
  return value;
}

export function storeElement(context: WasmContext, site: Site, index: WasmOperand, value: WasmOperand): string {
  const width = context.width(site.subject);
  if (!within(value, elementRanges[width])) context.stopIf(outside(value.code, elementRanges[width]));
  if (width === 8 && context.marked) context.stopIf(`(i64.eq ${value.code} ${i64(smallest)})`);
  return `(${accesses[width].store} ${elementAddress(context, site, index)} ${value.code})`;
}
