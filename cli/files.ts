import {
  chmodSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Dirent,
  type Stats,
} from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { limitMessages, limits } from '../theories/limits';
import { decode } from '../theories/text/decode';
import { Failure, reject, stop } from '../theories/text/diagnostic';
import { sourceOf, type Source } from '../theories/text/source';
import { suggestion } from '../theories/text/wording';
import { errorCode } from './terminal';

const reasons = new Map(
  Object.entries({
    ENOENT: 'no such file or folder',
    ENOTDIR: 'no such file or folder',
    EISDIR: 'it is a folder',
    EACCES: 'permission denied',
    EPERM: 'permission denied',
    EEXIST: 'it exists already',
    ENOSPC: 'the disk is full',
    EROFS: 'the disk is read-only',
  }),
);

function nearFile(path: string): string {
  try {
    return suggestion(
      basename(path),
      readdirSync(dirname(path)).filter((name) => extname(name) === extname(path)),
    );
  } catch {
    return '';
  }
}

/** Turns a refusal by the file system into a message. */
export function withFile<Result>(verb: string, path: string, use: () => Result): Result {
  try {
    return use();
  } catch (error) {
    const code = errorCode(error);
    if (error instanceof Failure || code === undefined) throw error;
    const hint = code === 'ENOENT' && verb === 'read' ? nearFile(path) : '';
    return reject(`cannot ${verb} ${path}: ${reasons.get(code) ?? code}${hint}`);
  }
}

let notice: ((path: string) => void) | undefined;

/** `listener` hears of each path that a command depends on, whether it exists or not, just before it is looked at. */
export function onLook(listener: (path: string) => void): void {
  notice = listener;
}

let edited: ReadonlyMap<string, Source> = new Map();

/** An editor's texts, by absolute path. They are read in the place of their files, which need not exist. */
export function preferTexts(texts: ReadonlyMap<string, Source>): void {
  edited = texts;
}

export function listFolder(folder: string): string[] {
  notice?.(folder);
  const open = [...edited.keys()].filter((path) => dirname(path) === folder).map((path) => basename(path));
  if (open.length > 0 && statOf(folder) === undefined) return open;
  return [...new Set([...withFile('list', folder, () => readdirSync(folder)), ...open])];
}

/** One name for a file, by whatever links it is reached; or nothing, if there is no such file. */
export function identityOf(path: string): string | undefined {
  return statOf(path)?.isFile() ? realpathSync(path) : edited.get(path)?.name;
}

/** Unlike `listFolder`, this depends on every name in the folder, and not only on its definitions and theories. */
export function entriesIn(folder: string): Dirent[] {
  notice?.(join(folder, '*'));
  return withFile('list', folder, () => readdirSync(folder, { withFileTypes: true }));
}

export function statOf(path: string): Stats | undefined {
  notice?.(path);
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function readSource(path: string): Source {
  notice?.(path);
  return (
    edited.get(path) ??
    withFile('read', path, () => {
      if (statSync(path).size > limits.fileBytes) stop(`${path}: ${limitMessages.file}`);
      return sourceOf(path, decode(readFileSync(path)));
    })
  );
}

/** Writes beside the file and then renames, so that a failure leaves the old file whole. */
export function replaceFile(path: string, content: string | Uint8Array, mode?: number): void {
  withFile('write', path, () => {
    const old = statOf(path);
    if (old !== undefined && !old.isFile()) return writeFileSync(path, content);
    const destination = old === undefined ? path : realpathSync(path);
    const temporary = join(dirname(destination), `.${basename(destination).slice(0, 50)}.${process.pid}.tmp`);
    try {
      writeFileSync(temporary, content, { mode });
      if (old !== undefined && mode === undefined) chmodSync(temporary, old.mode);
      renameSync(temporary, destination);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
