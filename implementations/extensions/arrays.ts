import { Arrays } from '../../theories/extensions/arrays';
import { arrayPieces } from '../backends/c/arrays';
import type { CContext } from '../backends/c/context';
import { smallest } from '../backends/intervals';
import { elementAddress } from '../backends/wasm/elements';
import { i64 } from '../backends/wasm/text';
import { implement } from '../implementation';
import type { Site } from '../machine-code';

/** An element in C, if it can be reached without a test. */
function direct({ array }: CContext, { subject, safe, cursor }: Site, index: string): string | undefined {
  return cursor ? `cursor[${cursor.offset}]` : safe ? `${array(subject)}.origin[${index}]` : undefined;
}

export const arrays = implement(Arrays, {
  fetch: {
    subscripts: true,
    run: ({ arrays }, { subject }, index) => arrays.fetch(subject, index),
    js: ({ subject }, index) => `arrays.fetch(${subject}, ${index})`,
    wasm: (context, site, index) => {
      const value = context.hold(`(i64.load ${elementAddress(context, site, index)})`);
      if (context.marked) context.stopIf(`(i64.eq ${value} ${i64(smallest)})`);
      return value;
    },
    c: (context, site, index) =>
      direct(context, site, index) ?? context.call(arrayPieces.fetch, 'fetch', context.array(site.subject), index),
  },
  store: {
    subscripts: true,
    run: ({ arrays }, { subject }, index, value) => arrays.store(subject, index, value),
    js: ({ subject }, index, value) => `arrays.store(${subject}, ${index}, ${value})`,
    wasm: (context, site, index, value) => {
      if (context.marked) context.stopIf(`(i64.eq ${value.code} ${i64(smallest)})`);
      return `(i64.store ${elementAddress(context, site, index)} ${value.code})`;
    },
    c: (context, site, index, value) => {
      const element = direct(context, site, index);
      if (element !== undefined) return `${element} = ${value}`;
      return context.call(arrayPieces.store, 'store', context.array(site.subject), index, value);
    },
  },
});
