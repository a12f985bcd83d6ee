// `check --export`: writes a Coq development, and replaces only what an earlier export wrote.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { languageDevelopment, theoryDevelopment, type Development } from '../../proofs/coq/development';
import type { Suite } from '../../proofs/suite';
import { S } from '../../theories/s';
import { orThrow, reject } from '../../theories/text/diagnostic';
import { replaceFile, withFile } from '../files';

/** Has the hash of each file as it was written. */
const manifest = '.semimp-export';

const lineFor = (path: string, content: string | Uint8Array): string =>
  `${createHash('sha256').update(content).digest('hex')}  ${path}`;

function contentOf(path: string): Buffer | undefined {
  return withFile('read', path, () => lstatSync(path, { throwIfNoEntry: false }) && readFileSync(path));
}

function write({ files }: Development, folder: string): void {
  const existing = withFile('read', folder, () => statSync(folder, { throwIfNoEntry: false }));
  if (existing?.isDirectory() === false) reject(`cannot export to ${folder}: it is not a folder`);
  const written = new Set(String(contentOf(join(folder, manifest)) ?? '').split('\n'));
  const changed = [...files].filter(([path, content]) => {
    const old = contentOf(join(folder, path));
    if (old === undefined || String(old) === content) return old === undefined;
    if (written.has(lineFor(path, old))) return true;
    const why = `${join(folder, path)} is not as an export left it`;
    return reject(`cannot export to ${folder}: ${why}`, undefined, 'Move that file, or name another folder.');
  });
  withFile('create', folder, () => mkdirSync(folder, { recursive: true }));
  // The manifest comes first and keeps its old lines, so that an export that is cut short can be repeated.
  const lines = new Set([...written, ...[...files].map(([path, content]) => lineFor(path, content))]);
  if (lines.size > written.size) replaceFile(join(folder, manifest), `${[...lines].filter(Boolean).join('\n')}\n`);
  for (const [path, content] of changed) {
    const place = join(folder, path);
    withFile('create', dirname(place), () => mkdirSync(dirname(place), { recursive: true }));
    replaceFile(place, content);
  }
}

function developmentOf(subjects: readonly string[], suites: readonly Suite[], seed: number): Development {
  if (subjects.length !== 1) reject('--export needs one subject: a language, or S');
  const [{ language, name }] = suites;
  if (language !== undefined) return orThrow(languageDevelopment(language, seed));
  const isS = name === S.name && subjects[0].toUpperCase() === S.name;
  return isS ? theoryDevelopment() : reject(`only a language or S can be exported, and ${subjects[0]} is neither`);
}

/** Gives what to tell the user. */
export function exportToCoq(
  subjects: readonly string[],
  suites: readonly Suite[],
  folder: string,
  seed: number,
): string {
  if (folder === '') reject('--export needs the name of a folder');
  const development = developmentOf(subjects, suites, seed);
  write(development, folder);
  return [
    `Exported to ${folder}; begin with ${join(folder, development.main)}.`,
    ...development.notes,
    'Coq has not checked it yet. In that folder, run: coq_makefile -f _CoqProject -o CoqMakefile && make -f CoqMakefile',
    '',
  ].join('\n');
}
