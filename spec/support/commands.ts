// Command lines as a user types them, with the built command on the PATH.
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { entry } from '../../theories/collections';
import type { Case, Questions } from './case-file';
import { command as main, scratch, spawn } from './cli';
import { statusIn } from './transcript';

const bin = scratch({
  semimp: '#!/bin/sh\nexec "$SEMIMP_NODE" "$SEMIMP_MAIN" "$@"\n',
  node: '#!/bin/sh\nexec "$SEMIMP_NODE" "$@"\n',
});
for (const name of ['semimp', 'node']) chmodSync(join(bin, name), 0o755);
const env = { PATH: bin + delimiter + process.env.PATH, SEMIMP_NODE: process.execPath, SEMIMP_MAIN: main };

export const shell = (line: string, cwd: string) => spawn('sh', ['-c', line], { cwd, env });

/** A section cannot show that its last line has no end, so that is put in words. */
const linesOf = (text: string) =>
  text === '' ? [] : `${text}(no end of line)`.replace(/\n\(no end of line\)$/, '').split('\n');

/** `$`. The commands of one case file share a folder from `newFolder`, to which the case file's own files are added. */
export function commandQuestions(newFolder: () => string): Questions {
  const folders = new Map<Case['files'], string>();
  const folderWith = (files: Case['files']) =>
    entry(folders, files, () => {
      const folder = newFolder();
      for (const [name, { text }] of files) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      }
      return folder;
    });
  return {
    $: ({ argument, files }) => {
      const { status, stdout, stderr } = shell(argument, folderWith(files));
      expect({ status, stdout, stderr }).toEqual({ status: statusIn(argument), stdout, stderr });
      const errors = linesOf(stderr).map((line) => `! ${line}`);
      return [...linesOf(stdout), ...errors].join('\n');
    },
  };
}
