// The addresses of arrays' elements. An index outside its window goes to the exact tier, which may widen the window.
import type { Cursor, Site } from '../../machine-code';
import { within } from '../intervals';
import { indicesOf, type WasmContext, type WasmOperand } from './context';
import { i32, i64, load, outside } from './text';

const scaled = (place: string): string => `(i32.shl (i32.wrap_i64 ${place}) ${i32(3)})`;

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

/** The address of the element at an offset from an index. */
function addressOf(context: WasmContext, array: number, index: string, offset: number): string {
  const window = context.window(array);
  if (!('keptAt' in window))
    return `(i32.add ${scaled(index)} ${i32(BigInt.asIntN(32, BigInt(window.base + 8 * offset) - 8n * window.low))})`;
  const place = `(i64.sub (i64.add ${index} ${i64(offset)}) ${load('i64', window.keptAt.low)})`;
  return `(i32.add ${load('i32', window.keptAt.base)} ${scaled(place)})`;
}

/** An instruction's offset cannot be negative, so the cursor points to the start of its span. */
export function cursorAddress(context: WasmContext, array: number, index: string, { span }: Cursor): string {
  return addressOf(context, array, index, span.low);
}

/** Emits any test, and gives what follows the name of a load or a store. */
export function elementAddress(context: WasmContext, { subject, safe, cursor }: Site, index: WasmOperand): string {
  if (cursor) return `offset=${8 * (cursor.offset - cursor.span.low)} (local.get $cursor)`;
  const window = context.window(subject);
  const fixed = 'keptAt' in window ? undefined : window;
  if (!safe && !(fixed && within(index, indicesOf(fixed)))) context.stopIf(outsideWindow(context, subject, index.code));
  const origin = fixed && fixed.low <= 0n && index.low >= 0n ? BigInt(fixed.base) - 8n * fixed.low : undefined;
  return origin === undefined || origin >= 2n ** 32n
    ? addressOf(context, subject, index.code, 0)
    : `offset=${origin} ${scaled(index.code)}`;
}
