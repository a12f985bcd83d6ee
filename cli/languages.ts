// Finds the language that a name, a path or a program's extension stands for.
import { realpathSync } from 'node:fs';
import { basename, dirname, extname, join, relative } from 'node:path';
import { derivation } from '../compiler/derive';
import { readProgram, staticProgram } from '../compiler/pipeline';
import { bundledTables } from '../implementations/tables';
import type { Language } from '../semantics/language';
import { bundledDefinition, bundledDefinitions, glance, loadLanguage, takesPrecedence } from '../semantics/load';
import { readTheories, theoryNamesIn, type Finder } from '../theories/abstract/library';
import type { WrittenTheory } from '../theories/abstract/theory';
import { theories } from '../theories/bundled';
import { bundledLibraries } from '../theories/library';
import { attempt, orThrow, reject } from '../theories/text/diagnostic';
import type { Source } from '../theories/text/source';
import { alternatives, suggestion } from '../theories/text/wording';
import type { FrontEnd } from './dialect';
import { dialectNamed, dialects } from './dialects';
import { listFolder, readSource, statOf } from './files';
import { printWarnings } from './warnings';

/** One spelling for each bundled name. A shell makes the prime of Tx' awkward to type. */
export const spelled = (name: string): string => name.toLowerCase().replace(/(′|-?prime)$/, "'");

/** How the files of each kind are told, and what they name. */
const kinds = {
  language: {
    extension: '.sem',
    namesIn: (source: Source) => [glance(source).name ?? ''],
    bundled: () => [...bundledDefinitions.keys()].filter(takesPrecedence),
  },
  theory: { extension: '.laws', namesIn: theoryNamesIn, bundled: () => theories.map(({ name }) => name) },
};

const isPath = (name: string, extension: string): boolean =>
  name.toLowerCase().endsWith(extension) || /[/\\]/.test(name);

function sourcesIn(folder: string, extension: string): Source[] {
  const listing = attempt(() => listFolder(folder));
  const files = listing._tag === 'Left' ? [] : listing.right.filter((file) => file.toLowerCase().endsWith(extension));
  return files
    .map((file) => attempt(() => readSource(join(folder, file))))
    .flatMap((read) => (read._tag === 'Right' ? [read.right] : []));
}

/** A path is taken from the folder of the file that has it. A name is that of a file there, or of what one defines. */
function finderFrom(first: Source): Finder | undefined {
  if (!statOf(first.name)?.isFile()) return undefined;
  const known = new Map([[realpathSync(first.name), first]]);
  return (name, from, kind) => {
    const [folder, { extension, namesIn, bundled }] = [dirname(from.name), kinds[kind]];
    const matches = (other: string): boolean => other.toLowerCase() === name.toLowerCase();
    const beside = isPath(name, extension) ? [] : sourcesIn(folder, extension);
    const found =
      beside.find((source) => matches(basename(source.name).slice(0, -extension.length))) ??
      (bundled().some(matches) ? undefined : beside.find((source) => namesIn(source).some(matches)));
    const path = found?.name ?? (/^([/\\]|\w:)/.test(name) ? name : join(folder, name));
    if (found === undefined && !(isPath(name, extension) && statOf(path)?.isFile())) return undefined;
    const source = known.get(realpathSync(path)) ?? found ?? readSource(path);
    known.set(realpathSync(path), source);
    return source;
  };
}

/** The file that a name stands for. It comes before any bundled name but those of the first languages and theories. */
export function fileNamed(name: string): string | undefined {
  return [name, `${name}.sem`].find((file) => statOf(file)?.isFile());
}

export function tableNamed(name: string): Source | undefined {
  const table = bundledTables.get(name.toLowerCase()) ?? bundledLibraries.get(name.toLowerCase());
  return table && fileNamed(name) === undefined ? table : undefined;
}

export function loadTheories(source: Source): readonly WrittenTheory[] {
  return readTheories(source, finderFrom(source));
}

function loadFile(source: Source): Language {
  return loadLanguage(source, finderFrom(source));
}

/** DEF: a `.sem` path, or a bundled language's name in any letter case. `others` are names that would have done too. */
export function findLanguage(name: string, others: readonly string[] = []): Language {
  if (isPath(name, '.sem')) return loadFile(readSource(name));
  const path = takesPrecedence(name) ? undefined : fileNamed(name);
  if (path !== undefined) return loadFile(readSource(path));
  if (bundledDefinitions.has(name.toLowerCase())) return loadLanguage(bundledDefinition(name));
  const names = [...bundledDefinitions.keys(), ...others];
  return reject(`unknown language ${name}: expected a .sem file, or ${alternatives(names)}${suggestion(name, names)}`);
}

/** One of the first bundled languages; then a definition beside the program, or in the current folder; then any other. */
function languageOfProgram(path: string): Language {
  const extension = extname(path).toLowerCase();
  const claims = (source: Source): boolean => glance(source).extensions.includes(extension);
  const [name = '', bundled] = [...bundledDefinitions].find(([, source]) => claims(source)) ?? [];
  if (bundled !== undefined && takesPrecedence(name)) return loadLanguage(bundled);
  for (const folder of new Set([relative('.', dirname(path)) === '' ? '.' : dirname(path), '.'])) {
    const [first, second] = sourcesIn(folder, '.sem').filter(claims);
    if (second !== undefined)
      reject(`${first.name} and ${second.name} both have the extension ${extension}; choose one with --lang`);
    if (first !== undefined) return loadFile(first);
  }
  if (bundled !== undefined) return loadLanguage(bundled);
  if (extension === '.sem')
    reject(`${path} is a definition, not a program; "semimp derive ${path}" prints its compiler`);
  const why =
    extension === ''
      ? 'it has no extension'
      : `no bundled language or .sem file beside it has the extension ${extension}`;
  return reject(`cannot tell the language of ${path}: ${why}; name one with --lang`);
}

function frontEndOf(language: Language): FrontEnd {
  return {
    program: (source, flags) => {
      const program = orThrow((flags.static ? staticProgram : readProgram)(language, source));
      return (printWarnings(program.warnings ?? []), program);
    },
    derive: () => derivation(language),
  };
}

export async function frontEndNamed(name: string, others: readonly string[] = []): Promise<FrontEnd> {
  const dialect = dialectNamed(name);
  return (await dialect?.load()) ?? frontEndOf(findLanguage(name, [...dialects.map((each) => each.name), ...others]));
}

export async function frontEndFor(program: string, language: string | undefined): Promise<FrontEnd> {
  if (language !== undefined) return frontEndNamed(language);
  const dialect = dialects.find(({ extensions }) => extensions.includes(extname(program).toLowerCase()));
  return (await dialect?.load()) ?? frontEndOf(languageOfProgram(program));
}
