// Runs one program by `semimp run`. It gets a process, so that one which never ends can be stopped.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { takesPrecedence } from '../../semantics/load';
import { limits } from '../../theories/limits';
import { statOf, withFile } from '../files';
import { installed } from '../installed';
import { fileNamed } from '../languages';
import type { Case } from './cases';

export interface Settings {
  readonly lang?: string;
  readonly via?: string;
  /** In seconds. */
  readonly timeout: number;
}

export interface Ending {
  readonly status: number;
  readonly stdout: Buffer;
  readonly stderr: Buffer;
}

/** Node's timers hold no more milliseconds than this. */
const longest = 2 ** 31 - 1;

export function contentOf(path: string): Buffer | undefined {
  return statOf(path)?.isFile() ? withFile('read', path, () => readFileSync(path)) : undefined;
}

function languageFlags(lang: string | undefined, folder: string): string[] {
  if (lang === undefined) return [];
  const file = takesPrecedence(lang) ? undefined : fileNamed(lang);
  return [`--lang=${file === undefined ? lang : relative(folder, file)}`];
}

/**
 * How the run ended, or why it did not. It runs in the program's folder, so that its messages are the same wherever
 * the tests are started.
 */
export function runCase({ program, in: input }: Case, { lang, via, timeout }: Settings): Promise<Ending | string> {
  const [cwd, given] = [dirname(program), contentOf(input)];
  const flags = [...languageFlags(lang, cwd), ...(via ? ['--via', via] : [])];
  const words = [installed('cli', 'main.js'), 'run', ...flags, '--', basename(program)];
  const options = { cwd, timeout: Math.min(1000 * timeout, longest), maxBuffer: limits.fileBytes };
  // A watcher must hear of the program, which only the other process reads.
  statOf(program);
  return new Promise((resolve) => {
    const child = execFile(process.execPath, words, { ...options, encoding: 'buffer' }, (error, stdout, stderr) => {
      if (error?.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') resolve('it prints more than a file may hold');
      else if (child.killed) resolve(`it did not end within ${timeout} s; --timeout allows more`);
      else if (error?.signal) resolve(`it was ended by ${error.signal}`);
      else if (typeof error?.code === 'string') resolve(`it could not be started: ${error.code}`);
      else resolve({ status: error?.code ?? 0, stdout, stderr });
    });
    // A program need not read all of its input.
    child.stdin?.on('error', () => {}).end(given);
  });
}
