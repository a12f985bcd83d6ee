// Files are polled by path. That sees through renames, links and folders that come and go, on any file system.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';

export const missing = 'missing';

/**
 * A text that changes when the thing at a path does. Of a folder, only the definitions and theories in it matter, unless
 * a `*` after it asks for all its names.
 */
export function stampOf(path: string): string {
  try {
    if (basename(path) === '*') return `other ${readdirSync(dirname(path)).filter((name) => name[0] !== '.')}`;
    const stats = statSync(path, { bigint: true });
    if (stats.isFile()) return `file ${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
    const names = stats.isDirectory() ? readdirSync(path) : [];
    return `other ${names.filter((name) => /^[^.].*\.(sem|laws)$/i.test(name)).join('/')}`;
  } catch {
    return missing;
  }
}
