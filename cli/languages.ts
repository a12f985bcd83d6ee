// Finds the language that a name, a path or a program's extension stands for.
import { realpathSync } from 'node:fs';
import { basename, dirname, extname, join, relative } from 'node:path';
import { derive } from '../compiler/derive';
import { readProgram } from '../compiler/pipeline';
import type { Language } from '../semantics/language';
import { bundledDefinition, bundledDefinitions, glance, loadLanguage, type Finder } from '../semantics/load';
import { attempt, orThrow, reject } from '../theories/text/diagnostic';
import type { Source } from '../theories/text/source';
import { alternatives, suggestion } from '../theories/text/wording';
import type { FrontEnd } from './dialect';
import { dialectNamed, dialects } from './dialects';
import { listFolder, readSource, statOf } from './files';

/** One spelling for each bundled name. A shell makes the prime of Tx' awkward to type. */
export const spelled = (name: string): string => name.toLowerCase().replace(/(′|-?prime)$/, "'");

const isDefinitionPath = (name: string): boolean => /\.sem$|[/\\]/i.test(name);

function definitionsIn(folder: string): Source[] {
  const listing = attempt(() => listFolder(folder));
  const files = listing._tag === 'Left' ? [] : listing.right.filter((file) => /\.sem$/i.test(file));
  return files
    .map((file) => attempt(() => readSource(join(folder, file))))
    .flatMap((read) => (read._tag === 'Right' ? [read.right] : []));
}

/** A path is taken from the folder of the heir. A name is that of a file beside it, or of the language in one. */
function finder(first: Source): Finder {
  const known = new Map([[realpathSync(first.name), first]]);
  return (name, from) => {
    const folder = dirname(from.name);
    const matches = (other = ''): boolean => other.toLowerCase() === name.toLowerCase();
    const beside = isDefinitionPath(name) ? [] : definitionsIn(folder);
    const found =
      beside.find((source) => matches(basename(source.name).slice(0, -'.sem'.length))) ??
      (bundledDefinitions.has(name.toLowerCase()) ? undefined : beside.find((source) => matches(glance(source).name)));
    const path = found?.name ?? (/^([/\\]|\w:)/.test(name) ? name : join(folder, name));
    if (found === undefined && !(isDefinitionPath(name) && statOf(path)?.isFile())) return undefined;
    const source = known.get(realpathSync(path)) ?? found ?? readSource(path);
    known.set(realpathSync(path), source);
    return source;
  };
}

function loadFile(source: Source): Language {
  return loadLanguage(source, statOf(source.name)?.isFile() ? finder(source) : undefined);
}

/** DEF: a `.sem` path, or a bundled language's name in any letter case. `others` are names that would have done too. */
export function findLanguage(name: string, others: readonly string[] = []): Language {
  if (isDefinitionPath(name)) return loadFile(readSource(name));
  if (bundledDefinitions.has(name.toLowerCase())) return loadLanguage(bundledDefinition(name));
  const path = [name, `${name}.sem`].find((file) => statOf(file)?.isFile());
  if (path !== undefined) return loadFile(readSource(path));
  const names = [...bundledDefinitions.keys(), ...others];
  return reject(`unknown language ${name}: expected a .sem file, or ${alternatives(names)}${suggestion(name, names)}`);
}

/** A bundled language first; then a definition beside the program, or in the current folder. */
function languageOfProgram(path: string): Language {
  const extension = extname(path).toLowerCase();
  const claims = (source: Source): boolean => glance(source).extensions.includes(extension);
  const bundled = [...bundledDefinitions.values()].find(claims);
  if (bundled !== undefined) return loadLanguage(bundled);
  for (const folder of new Set([relative('.', dirname(path)) === '' ? '.' : dirname(path), '.'])) {
    const [first, second] = definitionsIn(folder).filter(claims);
    if (second !== undefined)
      reject(`${first.name} and ${second.name} both have the extension ${extension}; choose one with --lang`);
    if (first !== undefined) return loadFile(first);
  }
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
    program: (source) => orThrow(readProgram(language, source)),
    derive: () => ({ name: language.name, equations: derive(language), language }),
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
