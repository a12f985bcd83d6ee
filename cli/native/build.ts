import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { reject } from '../../theories/text/diagnostic';
import { withFile } from '../files';
import { errorCode } from '../terminal';
import { follow } from './child';

const advice =
  'Install one (Debian or Ubuntu: apt install gcc; Fedora: dnf install gcc; macOS: xcode-select --install), or set CC to its path.';

/** The shell's statuses for a command that it cannot run, and for one that it cannot find. */
const unusable = [126, 127];

/** As with make, CC is the start of a shell command, so it may hold a wrapper, flags and quotes. */
async function compile(source: string, executable: string, folder: string): Promise<void> {
  const cc = process.env.CC?.trim() || 'cc';
  const words = [...(/\s-O/.test(cc) ? [] : ['-O2']), '-pthread', '-o', executable, source];
  const command = cc.includes('/') && existsSync(cc) ? '"$0"' : cc;
  const child = spawn('/bin/sh', ['-c', `${command} "$@"`, cc, ...words], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, TMPDIR: folder },
  });
  const missing = (): never => reject(`native code needs a C compiler, and ${cc} cannot be run`, undefined, advice);
  let complaints = '';
  await follow(child, child.stderr, (bytes) => (complaints = (complaints + bytes).slice(0, 2000))).catch((error) => {
    throw errorCode(error) === undefined ? error : missing();
  });
  if (unusable.includes(child.exitCode ?? 0)) missing();
  if (child.exitCode !== 0 || !existsSync(executable))
    reject(`${cc} failed to compile the program`, undefined, complaints.trimEnd(), advice);
}

/** Compiles C with `$CC` or `cc`. The executable lasts, in a folder of its own, until `use` returns. */
export async function withExecutable<Result>(
  c: string,
  use: (path: string, folder: string) => Result,
): Promise<Result> {
  const folder = withFile('write in', tmpdir(), () => mkdtempSync(resolve(tmpdir(), 'semimp-')));
  try {
    const [source, executable] = [join(folder, 'program.c'), join(folder, 'program')];
    withFile('write', source, () => writeFileSync(source, c));
    await compile(source, executable, folder);
    return use(executable, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
