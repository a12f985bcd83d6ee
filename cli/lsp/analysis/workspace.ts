// The texts as the editor has them, and what has been read from them. A reading is kept until anything that it looked at changes.
import { dirname } from 'node:path';
import * as E from 'fp-ts/Either';
import type { Language } from '../../../semantics/language';
import { entry } from '../../../theories/collections';
import { attempt, type Diagnostic } from '../../../theories/text/diagnostic';
import { sourceOf, type Source } from '../../../theories/text/source';
import { onLook, preferTexts } from '../../files';
import { definitionFor, foldersAbove, loadFile } from '../../languages';
import { stampOf } from '../../watch/stamp';
import { isNotation, type Editing } from '../vocabulary';

type Opened = Editing['documents'][number] & { readonly source: Source };

let roots: Editing['roots'] = [];
let open = new Map<string, Opened>();

/** The paths that the job in hand has looked at, with their stamps from just before. */
export const looked = new Map<string, string>();
/** Those of each reading that is being made, innermost last. */
const readings: Set<string>[] = [];

function look(path: string): void {
  entry(looked, path, () => stampOf(path));
  for (const paths of readings) paths.add(path);
}
onLook(look);

const sources = new Map<string, Source>();

/** A text that has not changed stays the same `Source`, so that what is known of it stays known. */
function sourceAt(path: string, text: string): Source {
  const source = sourceOf(path, text);
  if (sources.get(path)?.text !== source.text) sources.set(path, source);
  return sources.get(path) ?? source;
}

export function takeUp(editing: Editing): void {
  const opened = editing.documents.map((document) => ({ ...document, source: sourceAt(document.path, document.text) }));
  [roots, open] = [editing.roots, new Map(opened.map((each) => [each.path, each]))];
  preferTexts(new Map(opened.map(({ path, source }) => [path, source])));
  looked.clear();
}

export const openAt = (path: string): Opened | undefined => open.get(path);

function versionOf(path: string): string {
  look(path);
  const within = [...open.keys()].filter((other) => isNotation(other) && dirname(other) === path);
  return open.get(path)?.text ?? [looked.get(path), ...within].join('\0');
}

/** Keeps the last result for each file, for as long as its text and all else that was looked at stay the same. */
export function remembered<Result>(read: (source: Source) => Result): (source: Source) => Result {
  const known = new Map<string, { text: string; versions: (readonly [string, string])[]; result: Result }>();
  return (source) => {
    const old = known.get(source.name);
    if (old?.text === source.text && old.versions.every(([path, version]) => versionOf(path) === version))
      return old.result;
    const paths = new Set<string>();
    readings.push(paths);
    try {
      const result = read(source);
      known.set(source.name, {
        text: source.text,
        versions: [...paths].map((path) => [path, versionOf(path)]),
        result,
      });
      return result;
    } finally {
      readings.pop();
    }
  };
}

const lastSound = new Map<string, Language>();

export const languageOf = remembered((definition): E.Either<Diagnostic, Language> => {
  const loaded = attempt(() => loadFile(definition));
  if (E.isRight(loaded)) lastSound.set(definition.name, loaded.right);
  return loaded;
});

/** While a definition is being changed it mostly has errors, and then the last language that it gave must do. */
export function latestLanguage(definition: Source): Language | undefined {
  return (languageOf(definition), lastSound.get(definition.name));
}

/** As `run` finds it, from any folder between the program's and the root of the workspace. */
export function definitionOfProgram(path: string): E.Either<Diagnostic, Source | undefined> {
  return attempt(() => definitionFor(path, [...roots.flatMap((root) => foldersAbove(path, root)), ...roots]));
}
