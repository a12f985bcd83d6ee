// An action as a strictly built executable, and what the model says that it should print.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, resultLines, resultsOf } from '../../compiler/execute';
import { targets } from '../../compiler/targets';
import { memoryHost } from '../../theories/model/run';
import type { Action } from '../../theories/terms/action';
import { attempt } from '../../theories/text/diagnostic';
import { showPosition } from '../../theories/text/source';
import { scratch, spawn } from './cli';
import { programOf } from './programs';

const folder = scratch();
export const input = '12 -7 +3 x';
const strict = ['-O1', '-Wall', '-Wextra', '-Werror', '-pthread', '-fsanitize=undefined', '-fno-sanitize-recover'];

/** Gives the way to run it, until the next one is built. */
export function built(action: Action, { arrays = false, optimised = false } = {}) {
  writeFileSync(join(folder, 'p.c'), targets.c(programOf(action, { store: true, arrays }), optimised));
  expect(spawn(process.env.CC ?? 'cc', [...strict, 'p.c', '-o', 'p'], { cwd: folder })).toMatchObject({
    status: 0,
    stderr: '',
  });
  return (args: string[] = []) => spawn(join(folder, 'p'), args, { input });
}

/** What the executable should print, unless the model runs out of steps. */
export function expected(action: Action, store = new Map([['x', 5n]]), steps = 200) {
  const [program, host] = [programOf(action, { store: true }), memoryHost(input)];
  const result = attempt(() => resultLines(resultsOf(program, execute(program, 'model', { host, steps, store }))));
  const output = Buffer.from(host.written()).toString();
  if (result._tag === 'Left') {
    const { kind, at, message } = result.left;
    return kind === 'fault'
      ? { status: 1, stdout: output, stderr: `${at ? `${showPosition(at)}: ` : ''}${message}\n` }
      : undefined;
  }
  const gap = result.right.length > 0 && /[^\n]$/.test(output) ? '\n' : '';
  return { status: 0, stdout: output + gap + result.right.map((line) => `${line}\n`).join(''), stderr: '' };
}
