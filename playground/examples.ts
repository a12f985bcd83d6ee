// The menu: every bundled language with its programs, and every other example.
import { bundledTables } from '../implementations/tables';
import { bundledDefinitions, glance } from '../semantics/load';
import { parseProgram } from '../semantics/lucid/syntax/parse';
import { theoryNamesIn } from '../theories/abstract/library';
import { theories } from '../theories/bundled';
import { reachable } from '../theories/collections';
import { sourceOf, type Source } from '../theories/text/source';
import { blank, type Workspace } from './workspace';

export interface Example {
  readonly group: string;
  readonly name: string;
  readonly workspace: Workspace;
}

/** The files of examples/, by path. */
export type Files = ReadonlyMap<string, string>;

const extensionOf = (path: string): string => /\.[^./]*$/.exec(path)?.[0].toLowerCase() ?? '';
const stemOf = (path: string): string => path.replace(/\.[^./]*$/, '');

function withExtension(files: Files, extensions: readonly string[]): [path: string, text: string][] {
  return [...files].filter(([path]) => extensions.includes(extensionOf(path)));
}

export function definitionsAmong(files: Files): Source[] {
  return withExtension(files, ['.sem']).map(([path, text]) => sourceOf(path, text));
}

export function theoryAmong(files: Files, name: string): Source | undefined {
  const sources = withExtension(files, ['.laws']).map(([path, text]) => sourceOf(path, text));
  return sources.find((source) => theoryNamesIn(source).some((other) => other.toLowerCase() === name.toLowerCase()));
}

/** The text, after those of the theories that it names. The page has one pane for them all, so each can be edited. */
function withTheories(text: string, files: Files): string {
  const needed = (from: string): string[] =>
    [...from.matchAll(/^(?:uses|implementation \S+ into|theory \S+ extends) (.*)/gm)]
      .flatMap(([, list]) => list.split(',').map((item) => item.trim().split(' ')[0]))
      .flatMap((name) =>
        theories.some((theory) => theory.name === name) ? [] : (theoryAmong(files, name)?.text ?? []),
      );
  return [...reachable([text], needed)].reverse().join('\n');
}

/** An example's input is the `.in` file beside it. Its comments may show a command that runs it, or say "With n = 5". */
function suggested(path: string, program: string, files: Files): Partial<Workspace> {
  const settings = program.matchAll(/(?:--set|With) '?(\S+?) ?= ?(-?\d+)/g);
  return {
    program,
    input: files.get(`${stemOf(path)}.in`) ?? /echo '?(.*?)'? \| semimp/.exec(program)?.[1] ?? '',
    store: Array.from(settings, ([, name, value]) => `${name}=${value}`).join(' '),
    take: /--take (\d+)/.exec(program)?.[1] ?? '',
  };
}

function programs(group: string, extensions: readonly string[], base: Partial<Workspace>, files: Files): Example[] {
  return withExtension(files, extensions).map(([path, text]) => ({
    group,
    name: stemOf(path).replace(/.*\//, ''),
    workspace: { ...blank, ...base, ...suggested(path, text, files) },
  }));
}

/** A language without programs of its own borrows those of the language that it extends. */
function languageExamples(source: Source, files: Files): Example[] {
  const { name: own = source.name, extensions } = glance(source);
  const base = { definition: withTheories(source.text, files) };
  const name = base.definition === source.text ? own : `${own}, with its own theory`;
  const parent = bundledDefinitions.get(
    /^language\s+\S+\s+extends\s+(\S+)/m.exec(source.text)?.[1].toLowerCase() ?? '',
  );
  const choices = [extensions, parent ? glance(parent).extensions : []].map((each) =>
    programs(name, each, base, files),
  );
  return choices.find(({ length }) => length > 0) ?? [{ group: name, name: 'blank', workspace: { ...blank, ...base } }];
}

/** Those in pLucid's spelling are there twice: for its readers, and for its definition, which stops where the cell `take` says. */
function apartFromDialect(example: Example): Example[] {
  const { group, name, workspace } = example;
  const store = workspace.take === '' ? '' : `take=${workspace.take}`;
  if (group !== 'Lucid') return [example];
  const isPLucid = workspace.program === '' || parseProgram(sourceOf(name, workspace.program)).spelling === 'plucid';
  return isPLucid ? [{ group: "Lucid's definition", name, workspace: { ...workspace, store } }] : [];
}

/** L comes first, since the page opens with the first example. */
export function examplesOf(files: Files): Example[] {
  const isFirst = (source: Source): number => Number(source === bundledDefinitions.get('l'));
  const languages = [...bundledDefinitions.values(), ...definitionsAmong(files)].sort(
    (a, b) => isFirst(b) - isFirst(a),
  );
  return [
    ...languages.flatMap((source) => languageExamples(source, files)).flatMap(apartFromDialect),
    ...programs('Lucid', ['.lucid', '.lu'], { dialect: 'lucid' }, files),
    ...programs('Kid', ['.kid'], { dialect: 'kid' }, files),
    ...withExtension(files, ['.laws']).map(([path, definition]) => ({
      group: 'Laws',
      name: stemOf(path),
      workspace: { ...blank, definition: withTheories(definition, files) },
    })),
    ...[...bundledTables].map(([name, { text }]) => ({
      group: 'Laws',
      name,
      workspace: { ...blank, definition: text },
    })),
  ];
}
