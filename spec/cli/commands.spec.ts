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
  'lplus.sem': example('lplus.sem'),
  'loops.lp': 'repeat 3 times s := s + 2; i := 1; for i to 4 do t := t + i div 2',
  'fault.lp': 'x := 1;\ny := 7 + x div 0',
  'endless.l': 'while tt do continue',
  'broken.l': 'x := 1;\ny := * 2',
  'é è/names.l': '__proto__ := 1; größe := 2; constructor := iffy + done',
  'echo.sem': echo,
  'squares.echo': 'squares',
  'yes.echo': 'yes',
  'old.js': 'precious',
});
const cli = (line: string, options = {}) => semimp(line.split(' '), { cwd, ...options });

describe.each(everyRoute)('run --via %s', (via) => {
  test('computes exactly', () => {
    expect(cli(`run factorial.l --set n=25 --via ${via}`)).toEqual({
      status: 0,
      stdout: 'f = 15511210043330985984000000\nn = 0\n',
      stderr: '',
    });
  });

  test('shows where a fault is', () => {
    expect(cli(`run fault.lp --via ${via}`)).toEqual({
      status: 1,
      stdout: '',
      stderr: 'fault.lp:2:10: division by zero\ny := 7 + x div 0\n         ^\n',
    });
  });

  test('ends an endless loop with status 3', () => {
    expect(cli(`run endless.l --steps 1000 --via ${via}`)).toMatchObject({
      status: 3,
      stderr: 'semimp: the run did not end within 1,000 steps\n',
    });
  });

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

test('a definition beside the program gives its language', () => {
  expect(JSON.parse(cli('run loops.lp --json').stdout)).toEqual({
    output: '',
    values: [],
    store: { i: '5', s: '6', t: '4' },
  });
});

test('any name is a name, and any path a path', () => {
  expect(semimp(['run', 'é è/names.l', '--set', 'iffy=-4', '--set', 'dne=1'], { cwd })).toEqual({
    status: 0,
    stdout: '__proto__ = 1\nconstructor = -4\ndone = 0\ngröße = 2\niffy = -4\n',
    stderr: 'semimp: warning: the program has no cell dne to set; did you mean done?\n',
  });
});

test.each([
  [
    'run broken.l',
    /^broken\.l:2:6: syntax error: expected an identifier, an integer, .* but found "\*"\ny := \* 2\n {5}\^\n$/,
  ],
  ['run missing.l', /^semimp: cannot read missing\.l: no such file/],
  ['run old.js', /cannot tell the language of old\.js/],
  ['run factorial.l --set n', /Expected a name and an integer/],
  ['run factorial.l --steps -1', /Expected a whole number/],
  ['run factorial.l --via llvm', /Allowed choices/],
  ['derive brainfck', /did you mean brainfuck\?/],
  ['drive L', /Did you mean derive\?/],
  ['compile factorial.l', /required option '--to/],
  ['compile factorial.l --to js -o factorial.l', /would overwrite factorial\.l/],
  ['compile factorial.l --to js -o nowhere/out.js', /cannot write nowhere\/out\.js/],
])('%s is bad input', (line, message) => {
  expect(cli(line)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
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

test('an executable takes cells as arguments, and stops at an overflow', () => {
  const executable = join(scratch(), 'factorial');
  expect(semimp(['compile', 'factorial.l', '--to', 'exe', '-o', executable], { cwd }).status).toBe(0);
  expect(spawn(executable, ['n=20']).stdout).toBe('f = 2432902008176640000\nn = 0\n');
  expect(spawn(executable, ['n=21'])).toEqual({
    status: 3,
    stdout: '',
    stderr: expect.stringContaining('does not fit in 64 bits'),
  });
});

test('each stage can be printed', () => {
  const stage = (to: string) => cli(`compile factorial.l --to ${to}`).stdout;
  expect(stage('action')).toContain('1! >- update(f) ;');
  expect(stage('tx')).toContain('1! -> update(f) ;');
  expect(stage('stack')).toMatch(/L1: loop\n\s+contents n\n\s+push 1\n\s+>=\n\s+jump-if-false L2\n/);
});

test('new writes a language that runs, and overwrites nothing', () => {
  const folder = scratch();
  expect(semimp(['new', 'calc'], { cwd: folder }).status).toBe(0);
  expect(semimp(['run', 'example.calc'], { cwd: folder }).stdout).toBe('3628800\n');
  expect(semimp(['new', 'calc'], { cwd: folder })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });
});

test('languages lists each with its extension', () => {
  expect(cli('languages').stdout).toMatch(/^l +\.l +a while-language/m);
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
