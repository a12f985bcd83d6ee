import { spawn as start } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { command, root, scratch, semimp, spawn } from '../support/cli';

const example = (name: string) => readFileSync(join(root, 'examples', name), 'utf8');
const everyRoute = ['model', 'stack', 'js', 'wasm', 'c'];
const echo = `language Echo
extension .echo
sort Cmd : () -> ()
program Cmd
Cmd [[ squares ]] = fix a. eof >- tt? skip / ff? readint >- z. (z * z)! >- writeint ; writetext("\\n") ; a
Cmd [[ yes ]] = fix a. writetext("y\\n") ; a
`;
const cwd = scratch({
  'factorial.l': example('factorial.l'),
  'broken.l': 'x := 1;\ny := * 2',
  'echo.sem': echo,
  'squares.echo': 'squares',
  'yes.echo': 'yes',
  'old.js': 'precious',
});
const cli = (line: string, options = {}) => semimp(line.split(' '), { cwd, ...options });

describe.each(everyRoute)('run --via %s', (via) => {
  test('neither repeats output nor loses input at an overflow', () => {
    const numbers = Array.from({ length: 30_000 }, (_, i) => (i === 20_000 ? 2n ** 40n : BigInt(i)));
    expect(cli(`run squares.echo --via ${via}`, { input: numbers.join(' ') }).stdout).toBe(
      numbers.map((n) => `${n * n}\n`).join(''),
    );
  });

  test('ends quietly, as by SIGPIPE, when its output is closed', async () => {
    const child = start(process.execPath, [command, 'run', 'yes.echo', '--via', via], { cwd });
    let errors = '';
    child.stderr.on('data', (text) => (errors += text));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], errors]).toEqual([141, '']);
  });
});

test('a failed -o leaves the old file whole, and nothing else behind', () => {
  const before = readdirSync(cwd);
  expect(cli('compile broken.l --to js -o old.js').status).toBe(2);
  expect(cli('compile factorial.l --to exe -o old.js', { env: { CC: 'no-such-compiler' } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('apt install gcc'),
  });
  expect([readFileSync(join(cwd, 'old.js'), 'utf8'), readdirSync(cwd)]).toEqual(['precious', before]);
});

test.each(['model', 'stack', 'wasm'])('large integers that fill the heap end a run by %s with status 3', (route) => {
  const cwd = scratch({
    'calls.moss': 'fun f(n) { return f(n * 1024) + n; } print(f(1));',
    'array.while': 'x := 2; while i < 18 do (x := x * x; i := i + 1); while true do (a[i] := x + i; i := i + 1)',
  });
  for (const file of ['calls.moss', 'array.while']) {
    const { status, stderr } = spawn(
      process.execPath,
      ['--max-old-space-size=200', command, 'run', file, '--via', route],
      { cwd },
    );
    expect([status, stderr]).toEqual([3, expect.stringContaining('the run has used up its memory')]);
  }
});

test('an equation that uses its variable 12,000 times is derived in a small heap', () => {
  const sum = Array(12_000).fill('z').join(' + ');
  const cwd = scratch({ 'sum.sem': `language Sum extends L\nAExp [[ big AExp ]] right 4 = AExp >- z. (${sum})!` });
  const { status, stdout } = spawn(process.execPath, ['--max-old-space-size=200', command, 'derive', 'sum.sem'], {
    cwd,
  });
  expect([status, stdout.match(/copy\[Z\]/g)?.length]).toEqual([0, 11_999]);
});
