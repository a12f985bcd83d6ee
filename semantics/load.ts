import { isBundled, Library, partsOfFile, type Finder } from '../theories/abstract/library';
import { semanticSignature } from '../theories/bundled';
import type { Signature } from '../theories/signature';
import { reject } from '../theories/text/diagnostic';
import { sourceOf, whole, type Source } from '../theories/text/source';
import { alternatives, suggestion } from '../theories/text/wording';
import { define } from './definition/define';
import { readDeclarations } from './definition/read';
import type { Language } from './language';
import texts from './languages/texts.json';

/** By name, in lower case. */
export const bundledDefinitions: ReadonlyMap<string, Source> = new Map(
  Object.entries(texts).map(([name, text]) => [name, sourceOf(`<semimp>/${name}.sem`, text)]),
);

export function bundledDefinition(name: string): Source {
  const names = [...bundledDefinitions.keys()];
  return (
    bundledDefinitions.get(name.toLowerCase()) ??
    reject(`unknown language ${name}: expected a .sem file, or ${alternatives(names)}${suggestion(name, names)}`)
  );
}

/** What a definition says of itself, read without checking it: enough to tell which one a program needs. */
export function glance({ text }: Source): { name?: string; extensions: string[]; summary: string } {
  const lines = [...text.matchAll(/^extension\s+(.*?)(?:--.*)?$/gm)];
  return {
    name: /^language\s+(\S+)/m.exec(text)?.[1],
    extensions: lines.flatMap(([, words]) => words.toLowerCase().match(/\.[^\s"]+/g) ?? []),
    summary: /^--\s*(?:\S+:\s)?(.*)/.exec(text)?.[1] ?? '',
  };
}

/** Reads and checks a definition. What it extends is looked for with `find`, then among the bundled languages. */
export function loadLanguage(source: Source, find?: Finder, signature = semanticSignature): Language {
  return load(source, { find, signature, library: new Library(find) }, []);
}

interface Loading {
  readonly find?: Finder;
  readonly signature: Signature;
  readonly library: Library;
}

function load(source: Source, loading: Loading, heirs: readonly { source: Source; name: string }[]): Language {
  const { signature, library } = loading;
  const find = isBundled(source) ? undefined : loading.find;
  const { theories, definition } = partsOfFile(source);
  const { declarations, parent } = readDeclarations(definition.length > 0 ? definition : [whole(source)], signature);
  if (theories.length > 0) library.theoriesIn(source, theories);
  if (parent === undefined) return define(declarations, undefined, library);

  const line = [...heirs, { source, name: declarations.name.text }];
  const [found, bundled] = [find?.(parent.text, source, 'language'), bundledDefinitions.get(parent.text.toLowerCase())];
  const extended = (found?.name === source.name ? bundled : undefined) ?? found ?? bundled;
  const repeated = line.findIndex((heir) =>
    extended ? heir.source.name === extended.name : heir.name === parent.text,
  );
  if (repeated >= 0) {
    reject(
      `a cycle of extends: ${[...line.slice(repeated), line[repeated]].map(({ name }) => name).join(' extends ')}`,
      parent.at,
    );
  }
  if (extended === undefined) {
    const hint = suggestion(parent.text, bundledDefinitions.keys());
    reject(
      `cannot find the language ${parent.text}: it is not bundled, and no .sem file beside this one defines it${hint}`,
      parent.at,
    );
  }
  return define(declarations, load(extended, loading, line), library);
}
