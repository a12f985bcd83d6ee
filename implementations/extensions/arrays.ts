import { Arrays } from '../../theories/extensions/arrays';
import { arrayPieces } from '../backends/c/arrays';
import { smallest, within } from '../backends/intervals';
import { indicesOf, type WasmContext, type WasmOperand } from '../backends/wasm/context';
import { i64, load, outside } from '../backends/wasm/text';
import { implement } from '../implementation';

/** The address of an element. An index outside the window goes to the exact tier, which may widen the window. */
function element(context: WasmContext, array: number, index: WasmOperand): string {
  const window = context.window(array);
  const scaled = (place: string): string => `(i32.shl (i32.wrap_i64 ${place}) (i32.const 3))`;
  if ('keptAt' in window) {
    const { low, length, base } = window.keptAt;
    const place = context.hold(`(i64.sub ${index.code} ${load('i64', low)})`);
    context.stopIf(`(i64.ge_u ${place} ${load('i64', length)})`);
    return `(i32.add ${load('i32', base)} ${scaled(place)})`;
  }
  const indices = indicesOf(window);
  if (!within(index, indices)) context.stopIf(window.length === 0 ? '(i32.const 1)' : outside(index.code, indices));
  const origin = BigInt(window.base) - 8n * window.low;
  return window.low === 0n
    ? `offset=${origin} ${scaled(index.code)}`
    : `(i32.add ${scaled(index.code)} (i32.const ${BigInt.asIntN(32, origin)}))`;
}

export const arrays = implement(Arrays, {
  fetch: {
    subscripts: true,
    run: ({ arrays }, { subject }, index) => arrays.fetch(subject, index),
    js: ({ subject }, index) => `arrays.fetch(${subject}, ${index})`,
    wasm: (context, { subject }, index) => {
      const value = context.hold(`(i64.load ${element(context, subject, index)})`);
      if (context.marked) context.stopIf(`(i64.eq ${value} ${i64(smallest)})`);
      return value;
    },
    c: ({ call, array }, { subject, safe }, index) =>
      safe ? `${array(subject)}.origin[${index}]` : call(arrayPieces.fetch, 'fetch', array(subject), index),
  },
  store: {
    subscripts: true,
    run: ({ arrays }, { subject }, index, value) => arrays.store(subject, index, value),
    js: ({ subject }, index, value) => `arrays.store(${subject}, ${index}, ${value})`,
    wasm: (context, { subject }, index, value) => {
      if (context.marked) context.stopIf(`(i64.eq ${value.code} ${i64(smallest)})`);
      return `(i64.store ${element(context, subject, index)} ${value.code})`;
    },
    c: ({ call, array }, { subject, safe }, index, value) =>
      safe
        ? `${array(subject)}.origin[${index}] = ${value}`
        : call(arrayPieces.store, 'store', array(subject), index, value),
  },
});
