// Finds the cases: programs that have a file of expected output, or of an expected error, beside them.
import * as E from 'fp-ts/Either';
import { dirname, extname, join, resolve } from 'node:path';
import { entry } from '../../theories/collections';
import { attempt, reject, type Diagnostic } from '../../theories/text/diagnostic';
import { isBundled } from '../../theories/text/source';
import { dialectNamed, dialects } from '../dialects';
import { entriesIn, readSource, statOf } from '../files';
import { definitionFor, findLanguage, foldersAbove, loadFile } from '../languages';
import { warn } from '../terminal';

export interface Case {
  readonly program: string;
  /** What `run` needs to find its language; or why that cannot be loaded. */
  readonly language: E.Either<Diagnostic, { readonly lang?: string }>;
  /** The paths of the files beside it, which need not exist. */
  readonly in: string;
  readonly out: string;
  readonly err: string;
}

const companions = ['.in', '.out', '.err'];
const isExpectation = (name: string): boolean => /.\.(out|err)$/.test(name);
const stemOf = (path: string): string => path.slice(0, path.length - extname(path).length);

/** `sum.calc.out` goes before `sum.out`, so that programs in two languages can have one name. */
function caseOf(program: string, language: Case['language']): Case {
  const beside = (ending: string): string =>
    statOf(program + ending)?.isFile() ? program + ending : stemOf(program) + ending;
  return { program, language, in: beside('.in'), out: beside('.out'), err: beside('.err') };
}

/** The language of a file, or nothing if the file is no program. */
type Languages = (path: string) => Case['language'] | undefined;

/** With `--lang`, a program is a file with one of that language's extensions, or any file if it has none. */
function given(name: string): Languages {
  const { extensions } = dialectNamed(name) ?? findLanguage(name);
  const isProgram = (extension: string): boolean =>
    extensions.length > 0 ? extensions.includes(extension) : ![...companions, '.sem', '.laws'].includes(extension);
  return (path) => (isProgram(extname(path).toLowerCase()) ? E.right({ lang: name }) : undefined);
}

/** As `run` finds it; but each folder from the program's up to the one that is tested comes before the current one. */
function byExtension(root: string): Languages {
  const loaded = new Map<string, Case['language']>();
  return (path) => {
    if (dialects.some(({ extensions }) => extensions.includes(extname(path).toLowerCase()))) return E.right({});
    const found = attempt(() => definitionFor(path, [...foldersAbove(path, root), '.']));
    if (E.isLeft(found)) return found;
    const source = found.right;
    if (source === undefined) return undefined;
    if (isBundled(source)) return E.right({});
    return entry(loaded, source.name, () => attempt(() => (loadFile(source), { lang: source.name })));
  };
}

function casesIn(folder: string, languageOf: Languages): Case[] {
  const entries = entriesIn(folder)
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const files = entries.filter((each) => !each.isDirectory()).map(({ name }) => join(folder, name));
  const expectations = files.filter(isExpectation);
  const stems = new Set(expectations.map(stemOf));
  const cases = files
    .filter((path) => !companions.includes(extname(path)) && (stems.has(path) || stems.has(stemOf(path))))
    .flatMap((path) => {
      const language = languageOf(path);
      return language === undefined ? [] : [caseOf(path, language)];
    });
  const used = new Set(cases.flatMap(({ out, err }) => [out, err]));
  for (const path of expectations.filter((each) => !used.has(each)))
    warn(`semimp: warning: ${path} has no program beside it in a language that can be found; --lang names one`);
  const folders = entries.filter((each) => each.isDirectory());
  return [...cases, ...folders.flatMap(({ name }) => casesIn(join(folder, name), languageOf))];
}

/** A program that is named by itself is a case even if it has no files beside it yet. */
function caseNamed(path: string, lang: string | undefined): Case {
  readSource(path);
  if ([...companions, '.sem', '.laws'].includes(extname(path))) reject(`${path} is neither a program nor a folder`);
  const language = lang === undefined ? byExtension(dirname(path))(path) : E.right({ lang });
  return caseOf(path, language ?? reject(`cannot tell the language of ${path}; name one with --lang`));
}

export function findCases(paths: readonly string[], lang?: string): Case[] {
  const named = lang === undefined ? undefined : given(lang);
  const cases = paths.flatMap((path) =>
    statOf(path)?.isDirectory() ? casesIn(path, named ?? byExtension(path)) : [caseNamed(path, lang)],
  );
  return [...new Map(cases.map((each) => [resolve(each.program), each])).values()];
}
