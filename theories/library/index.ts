// The bundled theories that are text: the `.laws` files beside this one.
import { sourceOf, type Source } from '../text/source';
import texts from './texts.json';

/** By name, in lower case. */
export const bundledLibraries: ReadonlyMap<string, Source> = new Map(
  Object.entries(texts).map(([name, text]) => [name, sourceOf(`<semimp>/${name}.laws`, text)]),
);
