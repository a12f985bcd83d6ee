import { Arrays } from '../../theories/extensions/arrays';
import { arrayPieces } from '../backends/c/arrays';
import type { CContext } from '../backends/c/context';
import { fetchElement, storeElement } from '../backends/wasm/elements';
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
    wasm: fetchElement,
    c: (context, site, index) => {
      const element = direct(context, site, index);
      if (element !== undefined) return (context.width ?? 8) === 8 ? element : `(Z)${element}`;
      return context.call(arrayPieces.fetch, 'fetch', context.array(site.subject), index);
    },
  },
  store: {
    subscripts: true,
    run: ({ arrays }, { subject }, index, value) => arrays.store(subject, index, value),
    js: ({ subject }, index, value) => `arrays.store(${subject}, ${index}, ${value})`,
    wasm: storeElement,
    c: (context, site, index, value) => {
      const element = direct(context, site, index);
      if (element !== undefined) return `${element} = ${value}`;
      return context.call(arrayPieces.store, 'store', context.array(site.subject), index, value);
    },
  },
});
