import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { command, scratch, semimp, spawn as runToEnd } from '../support/cli';

jest.setTimeout(120_000);

const base = (factor: number) =>
  `language Base\nsort E : () -> Z\nprogram E\nE [[ Int ]] = (Int * ${factor})!\nE [[ read ]] = readint\n`;
const heir = 'language Heir extends Base\nextension .heir\nE [[ spin ]] = writetext("spinning") ; (fix a. a) ; 0!\n';
const files = { 'base.sem': base(1), 'heir.sem': heir, 'p.heir': '7' };

const watchers: ChildProcess[] = [];
afterEach(() => watchers.splice(0).forEach((watcher) => watcher.kill()));

function watching(args: string[], given: Record<string, string>, input = '') {
  const [cwd, temporary] = [scratch(given), scratch()];
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: '', TMPDIR: temporary };
  const child = spawn(process.execPath, [command, ...args, '--watch'], { cwd, env });
  watchers.push(child);
  child.stdin.end(input);
  const unread = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) child[stream].on('data', (text) => (unread[stream] += text));

  /** All that a stream has had, once it has this. */
  async function until(stream: 'stdout' | 'stderr', text: string) {
    while (!unread[stream].includes(text)) await once(child[stream], 'data');
    const read = unread[stream];
    unread[stream] = '';
    return read;
  }
  const path = (name: string) => join(cwd, name);
  return { child, temporary, until, path, write: (name: string, text: string) => writeFileSync(path(name), text) };
}

test('run follows the program, the definition found by extension and what that extends, however they are saved', async () => {
  const { until, write, path } = watching(['run', 'p.heir', '--via', 'model'], files, '41');
  expect(await until('stdout', '\n')).toBe('7\n');

  write('base.new', base(2));
  renameSync(path('base.new'), path('base.sem'));
  expect(await until('stdout', '\n')).toBe('14\n');

  write('heir.sem', `${heir}E [[ x ]] = skipp\n`);
  expect(await until('stderr', 'status 2')).toContain('heir.sem:4:');
  write('heir.sem', heir);
  expect(await until('stdout', '\n')).toBe('14\n');

  rmSync(path('p.heir'));
  await until('stderr', 'cannot read p.heir');
  write('p.heir', 'read');
  expect(await until('stdout', '\n')).toBe('41\n');
  write('p.heir', ' read');
  expect(await until('stdout', '\n')).toBe('41\n');
});

test('derive notices a definition that did not exist when it looked', async () => {
  const { until, write } = watching(['derive', 'heir.sem'], { 'heir.sem': heir });
  await until('stderr', 'cannot find the language Base');
  write('base.sem', base(3));
  expect(await until('stdout', 'spin')).toContain('3! -> *');
});

test('run notices a theory that is new, and a change in its implementation', async () => {
  const theory = (n: number) =>
    `theory Dice extends S\noperator roll : () -> Z\nimplementation Loaded\nimp[[ roll ]] = ${n}!\n`;
  const game = 'language Game extends L\nextension .game\nuses Dice\nAExp [[ roll ]] = roll\n';
  const { until, write } = watching(['run', 'p.game'], { 'game.sem': game, 'p.game': 'x := roll' });
  await until('stderr', 'unknown theory Dice');
  write('chance.laws', theory(4));
  expect(await until('stdout', '\n')).toBe('x = 4\n');
  write('chance.laws', theory(6));
  expect(await until('stdout', '\n')).toBe('x = 6\n');
});

test('a run that is still going is stopped by a change', async () => {
  const { until, write } = watching(['run', 'p.heir', '--via', 'model'], { ...files, 'p.heir': 'spin' });
  await until('stdout', 'spinning');
  write('p.heir', '5');
  expect(await until('stdout', '\n')).toBe('5\n');
  expect(await until('stderr', 'done')).toContain('p.heir changed; stopped the run');
});

test.each(['SIGINT', 'SIGKILL'] as const)('%s leaves no run behind', async (signal) => {
  const { child, until, temporary } = watching(['run', 'p.heir', '--via', 'model'], { ...files, 'p.heir': 'spin' });
  await until('stdout', 'spinning');
  child.kill(signal);
  // The run shares the watcher's output, which closes only when both have ended.
  expect(await once(child, 'close')).toEqual(signal === 'SIGINT' ? [130, null] : [null, signal]);
  if (signal === 'SIGINT') expect(readdirSync(temporary)).toEqual([]);
});

test('with no file to watch, it ends', () => {
  const { status, stdout, stderr } = semimp(['derive', 'L', '--watch']);
  expect([status, stdout.split('\n')[0]]).toEqual([0, '-- Cmd']);
  expect(stderr).toContain('nothing to watch');
});

test('a plain run loads neither the watcher nor the typesetter', () => {
  const cwd = scratch({
    ...files,
    'spy.js': 'process.on("exit", () => console.log(Object.keys(require.cache).join()))',
  });
  // The bundle has the same modules, but only here can each be seen as it loads.
  const unbundled = join(command, '..', 'semimp.js');
  const { stdout } = runToEnd(process.execPath, ['--require', './spy.js', unbundled, 'run', 'p.heir'], { cwd });
  expect(stdout).toContain(join('cli', 'files.js'));
  expect(stdout).not.toMatch(/cli.watch|compiler.latex/);
});

test('test follows the definition, the programs and their expected output, and notices a new case', async () => {
  const { until, write } = watching(['test', '.'], { ...files, 'p.out': '7\n' });
  await until('stdout', '1 passed, 0 failed');
  write('base.sem', base(2));
  expect(await until('stdout', '0 passed, 1 failed')).toContain('-7\n    +14\n');
  write('p.out', '14\n');
  await until('stdout', '1 passed, 0 failed');
  write('p.heir', '8');
  await until('stdout', '0 passed, 1 failed');
  write('q.heir', '1');
  write('q.out', '2\n');
  await until('stdout', '1 passed, 1 failed');
});
