// The playground's static site, which the build leaves beside cli/.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { reject } from '../../theories/text/diagnostic';
import { replaceFile, statOf, withFile } from '../files';
import { installed } from '../installed';

/** Its files, by name. */
export type StaticFiles = ReadonlyMap<string, Buffer>;

export function readSite(): StaticFiles {
  const folder = installed('playground');
  if (statOf(join(folder, 'page.js')) === undefined) reject('the playground is not built; run npm run build');
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

/** An earlier playground is replaced, but somebody's own page is not. */
export function writeSite(site: StaticFiles, folder: string): void {
  withFile('make the folder', folder, () => mkdirSync(folder, { recursive: true }));
  const index = join(folder, 'index.html');
  const isOurs =
    statOf(index) && withFile('read', index, () => readFileSync(index)).includes('<title>semimp playground</title>');
  const clash = isOurs ? undefined : [...site.keys()].find((name) => statOf(join(folder, name)));
  if (clash !== undefined) reject(`${join(folder, clash)} exists, and is not the playground's; choose another folder`);
  for (const [name, content] of site) replaceFile(join(folder, name), content);
}
