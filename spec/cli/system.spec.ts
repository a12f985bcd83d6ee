// The command and what it compiles, against signals, pipes and descriptors.
import { spawn as start, type ChildProcessWithoutNullStreams as Child } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, constants, cpSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { range } from '../../theories/collections';
import { command, root, scratch, semimp, spawn } from '../support/cli';

const count = 13_000;
const lines = range(count)
  .map((i) => `${i}\n`)
  .join('');
const cwd = scratch({
  // What follows the count on the input says what to do after the output.
  'job.moss': `fun spin(n) { if n > 0 { return 1 + spin(n - 1); } while 1 { } }
var n = read(); var then = read(); var i = 0;
while i < n { print(i); i = i + 1; }
if then == 1 { putc(63); print(spin(then)); }
if then == 2 { print(read()); }
assert then != 3, "before\\0after";`,
  'cells.while': 'total := 1; if false then unused := 2 else skip; table[1] := 2',
  'false.laws': 'theory Mine extends S\nlaw wrong: 1! = 2!',
  'sum.while': 'x := x + 1',
  'a b/wrap': '#!/bin/sh\necho "$*" > words; exec "$@"',
  'a b/cc': '#!/bin/sh\nexec cc "$@"',
});
const node = process.execPath;
const run = (...flags: string[]) => [node, command, 'run', 'job.moss', ...flags];
const compiled = { executable: ['./job'], 'stand-alone JavaScript': [node, 'job.js'] };
const buffered = Object.entries({ run: run(), 'run --via c': run('--via', 'c'), ...compiled });
const others = ['model', 'stack', 'js'].map((via): [string, string[]] => [`run --via ${via}`, run('--via', via)]);

const shell = (script: string, words: string[], input = '') =>
  spawn('bash', ['-c', script, 'bash', ...words], { cwd, input });

beforeAll(() => {
  for (const script of ['wrap', 'cc']) chmodSync(join(cwd, 'a b', script), 0o755);
  for (const [source, name] of [
    ['job.moss', 'job'],
    ['cells.while', 'cells'],
  ]) {
    expect(semimp(['compile', source, '--to', 'exe', '-o', name], { cwd }).stderr).toBe('');
    expect(semimp(['compile', source, '--to', 'js', '-o', `${name}.js`], { cwd }).stderr).toBe('');
  }
});

/** Signals a job that has written its first block and gone on, and waits until nothing holds its pipes. */
async function signalled([file, ...args]: string[], input: string, signal: NodeJS.Signals) {
  const TMPDIR = scratch();
  const child: Child = start(file, args, { cwd, env: { ...process.env, TMPDIR } });
  const closed = once(child, 'close');
  let stdout = '';
  child.stdout.on('data', (text) => (stdout += text));
  child.stdin.write(input);
  while (stdout.length < 2 ** 16 - 16 && child.exitCode === null) await sleep(20);
  await sleep(500);
  child.kill(signal);
  const [status, by] = await closed;
  return { end: by ?? status, stdout, left: readdirSync(TMPDIR) };
}

test.each([...buffered, ...others])('Ctrl-C in a tight loop loses no output of %s', async (_, words) => {
  expect(await signalled(words, `${count} 1 `, 'SIGINT')).toEqual({ end: 'SIGINT', stdout: `${lines}?`, left: [] });
});

test('nor under --watch', async () => {
  expect(await signalled(run('--watch'), `${count} 1 `, 'SIGINT')).toEqual({ end: 130, stdout: `${lines}?`, left: [] });
});

test.each(['SIGHUP', 'SIGTERM', 'SIGKILL'] as const)('%s to run --via c leaves nothing behind', async (signal) => {
  expect(await signalled(run('--via', 'c'), `${count} 1 `, signal)).toEqual({
    end: signal,
    stdout: signal === 'SIGKILL' ? expect.stringMatching(/^0\n1\n/) : `${lines}?`,
    left: [],
  });
});

describe.each(buffered)('%s', (_, words) => {
  test('can be interrupted while it waits for input', async () => {
    expect(await signalled(words, `${count} 2 `, 'SIGINT')).toEqual({ end: 'SIGINT', stdout: lines, left: [] });
  });

  test('reports a failed read, and a failed write', () => {
    const failure = (message: RegExp) => ({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(shell('"$@" < .', words)).toEqual(failure(/^(semimp: )?cannot read the input: .* a directory\n$/));
    expect(shell('"$@" 1< job.moss', words, '1 0')).toEqual(failure(/^(semimp: )?cannot write the output: bad file/i));
  });

  test('gives the whole of a message with NUL in it', () => {
    const { status, stderr } = shell('"$@"', words, '0 3');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^job\.moss:6:\d+: .*before\0after\n/)]);
  });

  test('waits for descriptors that do not block', async () => {
    const folder = scratch();
    spawn('mkfifo', ['in', 'out'], { cwd: folder });
    const open = (name: string, mode: number) => openSync(join(folder, name), mode | constants.O_NONBLOCK);
    const [input, output] = [open('in', constants.O_RDWR), open('out', constants.O_RDWR)];
    // Node would make the first three descriptors block.
    const child = start('sh', ['-c', '"$@" <&3 >&4', 'sh', ...words], { cwd, stdio: [0, 1, 2, input, output] });
    const ended = once(child, 'exit');
    await sleep(300);
    writeFileSync(input, `${count} 0 `);
    await sleep(300);
    let stdout = '';
    for await (const text of new Socket({ fd: output })) if ((stdout += text).length >= lines.length) break;
    expect([stdout, await ended]).toEqual([lines, [0, null]]);
  });
});

test.each(Object.entries(compiled))('%s warns of a setting as run does', (_, words) => {
  const settings = ['toatl=1', 'unused=1', 'tabel[2]=3', 'table[2]=3', 'table=4', 'z=5'].flatMap((s) => ['--set', s]);
  const wanted = semimp(['run', 'cells.while', ...settings], { cwd });
  expect(wanted.stderr).toMatch(/cell toatl to set; did you mean total\?\n.*array tabel to set; did you mean table\?/s);
  const ran = shell('"$@"', [...words.map((word) => word.replace('job', 'cells')), ...settings]);
  const warnings = (text: string) => text.replaceAll('semimp: ', '').split('\n').sort();
  expect([ran.stdout, warnings(ran.stderr)]).toEqual([wanted.stdout, warnings(wanted.stderr)]);
});

test.each([
  [['check', 'false.laws'], 1],
  [['verify', 'sum.while', '--post', 'x > 0'], 1],
  [['run', 'job.moss'], 1],
  [['run', 'missing.moss'], 2],
  [['run', '--no-such-flag'], 2],
  [['derive', 'L'], 0],
])('%j has status %i though nobody reads what it writes', async (args, status) => {
  const child = start(node, [command, ...args], { cwd });
  child.stdout.destroy();
  child.stderr.destroy();
  child.stdin.on('error', () => {}).end('5 3');
  expect(await once(child, 'close')).toEqual([status, null]);
});

test('help that cannot be written is a failure', () => {
  expect(shell('"$@" 1< job.moss', [node, command, '--help']).status).toBe(2);
});

test('CC is a command for the shell, or a path', () => {
  const runWith = (CC: string) => semimp(['run', 'job.moss', '--via', 'c'], { cwd, env: { CC }, input: '2 0' }).stdout;
  const words = () => readFileSync(join(cwd, 'words'), 'utf8');
  expect([runWith('"a b/wrap" cc -DA="b c"'), words()]).toEqual(['0\n1\n', expect.stringMatching(/^cc -DA=b c -O2 /)]);
  expect([runWith('"a b/wrap" cc -O0'), words()]).toEqual(['0\n1\n', expect.not.stringContaining('-O2')]);
  expect(runWith(join(cwd, 'a b', 'cc'))).toBe('0\n1\n');
});

test('bytecode that is damaged, or of other source, is made anew', () => {
  const copy = scratch();
  for (const path of ['dist/cli/main.js', 'dist/cli/bundle.js', 'examples/moss/sieve.moss'])
    cpSync(join(root, path), join(copy, path));
  const [folder, env] = [join(copy, 'dist', 'cli'), { XDG_CACHE_HOME: scratch() }];
  const help = () => spawn(node, [join(folder, 'main.js'), '--help'], { env }).stdout;
  const [first, [name]] = [help(), readdirSync(join(folder, 'bytecode'))];
  const file = join(folder, 'bytecode', name);
  writeFileSync(file, readFileSync(file).fill(255, 1000));
  expect([first, help()]).toEqual([expect.stringContaining('Derives'), first]);
  // V8 itself would compare only the lengths.
  const bundle = join(folder, 'bundle.js');
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace('Derives a correct', 'Creates a correct'));
  expect(help()).toContain('Creates');
});
