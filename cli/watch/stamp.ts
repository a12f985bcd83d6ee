// Files are polled by path. That sees through renames, links and folders that come and go, on any file system.
import { readdirSync, statSync } from 'node:fs';

export const missing = 'missing';

/** A text that changes when the thing at a path does. Of a folder, only the definitions and theories in it matter. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true });
    if (stats.isFile()) return `file ${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
    const names = stats.isDirectory() ? readdirSync(path) : [];
    return `other ${names.filter((name) => /^[^.].*\.(sem|laws)$/i.test(name)).join('/')}`;
  } catch {
    return missing;
  }
}
