// Mosses's Tables 7 and 8, which are the `.laws` files beside this one.
import { readTheories } from '../../theories/abstract/library';
import { Translation } from '../../theories/abstract/translation';
import { lazy, present } from '../../theories/collections';
import { sourceOf, type Source } from '../../theories/text/source';
import texts from './texts.json';

/** By name, in lower case. */
export const bundledTables: ReadonlyMap<string, Source> = new Map(
  Object.entries(texts).map(([name, text]) => [name, sourceOf(`<semimp>/${name}.laws`, text)]),
);

function translationBy(name: keyof typeof texts): () => Translation {
  return lazy(() => new Translation(readTheories(present(bundledTables.get(name)))[0].implementations[0]));
}

export const table7 = translationBy('table7');
export const table8 = translationBy('table8');
