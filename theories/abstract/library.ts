// The theories that a file holds or names. Each file is read once, so a theory that is reached twice is one theory.
import { theories as bundled, heapTheories } from '../bundled';
import { last } from '../collections';
import { bundledLibraries } from '../library';
import { entriesOf } from '../notation/entries';
import { reject } from '../text/diagnostic';
import { isBundled, whole, type Source, type Span } from '../text/source';
import { alternatives, suggestion } from '../text/wording';
import type { Theory } from '../theory';
import { keywordOf, readTheory } from './read-theory';
import type { WrittenTheory } from './theory';

/** Finds the file that another one names. One file must always come back under the same name. */
export type Finder = (name: string, from: Source, kind: 'language' | 'theory') => Source | undefined;

/** A file's theories, each from its heading on; and the entries of the definition that may follow them. */
export function partsOfFile(source: Source): { theories: Span[][]; definition: Span[] } {
  const [entries, theories]: [Span[], Span[][]] = [entriesOf(source), []];
  for (const [i, entry] of entries.entries()) {
    const keyword = keywordOf(entry);
    if (keyword === 'theory') theories.push([entry]);
    else if (theories.length === 0 || keyword === 'language') return { theories, definition: entries.slice(i) };
    else last(theories).push(entry);
  }
  return { theories, definition: [] };
}

/** The names of the theories in a file, read without checking it. */
export function theoryNamesIn({ text }: Source): string[] {
  return Array.from(text.matchAll(/^theory\s+([^\s,]+)/gm), ([, name]) => name);
}

const isNamed =
  (word: string) =>
  ({ name }: Theory): boolean =>
    name.toLowerCase() === word.toLowerCase();

export class Library {
  private readonly files = new Map<string, WrittenTheory[]>();
  /** The files that are being read, outermost first. */
  private readonly open: Source[] = [];

  constructor(
    private readonly find?: Finder,
    private readonly builtIn: readonly Theory[] = bundled,
  ) {}

  theoriesIn(source: Source, texts?: readonly Span[][]): readonly WrittenTheory[] {
    const known = this.files.get(source.name);
    if (known !== undefined) return known;
    const theories: WrittenTheory[] = [];
    this.files.set(source.name, theories);
    this.open.push(source);
    for (const entries of texts ?? partsOfFile(source).theories) {
      const theory = readTheory(entries, { theoryNamed: (word) => this.named(word, true), trusted: isBundled(source) });
      if (theories.some(isNamed(theory.name))) reject(`this file already has a theory named ${theory.name}`, theory.at);
      theories.push(theory);
    }
    this.open.pop();
    return theories;
  }

  /** One that stands earlier in the same file comes first. Then comes another file, unless `bundledFirst`. */
  named({ text, at }: { readonly text: string; readonly at: Span }, bundledFirst = false): Theory {
    const builtIn = this.builtIn.find(isNamed(text));
    const earlier = this.files.get(at.source.name)?.find(isNamed(text));
    const near = earlier ?? (bundledFirst ? builtIn : undefined);
    if (near !== undefined) return near;

    const source = isBundled(at.source) ? undefined : this.find?.(text, at.source, 'theory');
    const circle = this.open.findIndex(({ name }) => name === source?.name);
    if (source !== undefined && circle >= 0 && circle < this.open.length - 1)
      reject(
        `a cycle of theories: ${[...this.open.slice(circle), source].map(({ name }) => name).join(' needs ')}`,
        at,
      );
    const theories = source === undefined || source.name === at.source.name ? [] : this.theoriesIn(source);
    const library = bundledLibraries.get(text.toLowerCase());
    const own = theories.find(isNamed(text)) ?? theories.at(-1);
    const found = own ?? builtIn ?? heapTheories.find(isNamed(text)) ?? (library && last(this.theoriesIn(library)));
    if (found !== undefined) return found;
    const names = [
      ...[...this.builtIn, ...heapTheories].map(({ name }) => name),
      ...[...bundledLibraries.values()].flatMap(theoryNamesIn),
    ];
    const hint = suggestion(text, [...names, ...theoryNamesIn(at.source)]);
    return reject(
      `unknown theory ${text}; expected ${alternatives([...names, 'one that stands earlier in this file or in a .laws file beside it'])}${hint}`,
      at,
    );
  }
}

/** Reads a `.laws` file, which has one theory or more. */
export function readTheories(source: Source, find?: Finder, builtIn?: readonly Theory[]): readonly WrittenTheory[] {
  const { theories, definition } = partsOfFile(source);
  if (theories.length === 0)
    reject('a file of laws starts with "theory NAME extends S"', definition[0] ?? whole(source));
  if (definition.length > 0) reject('a language belongs in a .sem file', definition[0]);
  return new Library(find, builtIn).theoriesIn(source, theories);
}
