import { Library, partsOfFile, type Finder } from '../theories/abstract/library';
import { semanticSignature } from '../theories/bundled';
import { last } from '../theories/collections';
import type { Signature } from '../theories/signature';
import { reject } from '../theories/text/diagnostic';
import { isBundled, sourceOf, whole, type Source } from '../theories/text/source';
import { alternatives, suggestion } from '../theories/text/wording';
import type { Theory } from '../theories/theory';
import type { Word } from './definition/declarations';
import { define } from './definition/define';
import { readDeclarations, readHeading, signatureOf } from './definition/read';
import type { Language } from './language';
import texts from './languages/texts.json';

/** By name, in lower case. */
export const bundledDefinitions: ReadonlyMap<string, Source> = new Map(
  Object.entries(texts).map(([name, text]) => [name, sourceOf(`<semimp>/${name}.sem`, text)]),
);

const firstBundled = new Set(['brainfuck', 'imp', 'l', 'moss', 'pl0', 'tinyc', 'while']);

/** Whether a bundled language goes before a user's file of its name or extension. One that came later must not. */
export function takesPrecedence(name: string): boolean {
  return firstBundled.has(name.toLowerCase());
}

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

interface Heir {
  readonly source: Source;
  readonly name: string;
}

function load(source: Source, loading: Loading, heirs: readonly Heir[]): Language {
  const { library } = loading;
  const { theories, definition } = partsOfFile(source);
  const [heading = whole(source), ...entries] = definition;
  const { name, parent: word } = readHeading(heading);
  if (theories.length > 0) library.theoriesIn(source, theories);
  const parent = word && loadParent(word, loading, [...heirs, { source, name: name.text }]);
  const theoryNamed = (used: Word): Theory =>
    parent?.uses.find(({ theory }) => theory.name === used.text)?.theory ?? library.named(used);
  const signature = signatureOf(entries, parent?.signature ?? loading.signature, theoryNamed);
  return define(readDeclarations(name, entries, signature), parent, library);
}

function loadParent(parent: Word, loading: Loading, line: readonly Heir[]): Language {
  const { source } = last(line);
  const find = isBundled(source) ? undefined : loading.find;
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
  return load(extended, loading, line);
}
