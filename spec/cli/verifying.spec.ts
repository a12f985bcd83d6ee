import { scratch, semimp } from '../support/cli';

const cwd = scratch({
  'a.while': 'x, y := y, x;\nz := x div y',
  'loop.while': 'while i < n invariant true do i := i + 1',
  'hash.sem':
    'language Hash extends While\nextension .hash\ntoken Id = /[a-z][a-z0-9#]*/\nAExp [[ @ ]] = contents("x#1")',
  'quoted.hash': 'y := @',
  'token.hash': 'y := x#1',
  'a.pl0': 'var x; begin x := 1; ! x end.',
});

test('trace --json keeps the trace of a run that faults', () => {
  const { status, stdout, stderr } = semimp(['trace', 'a.while', '--json'], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ work: 2, span: 1, assignments: [{ variable: 'x@1', uses: ['y'] }, {}] });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^a.while:2:6: division by zero/)]);
});

test("trace --dot keeps the program's output out of the graph", () => {
  expect(semimp(['trace', 'a.pl0', '--dot'], { cwd })).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^digraph/),
    stderr: '1\n',
  });
});

test('a long trace is a summary, and --steps stops it', () => {
  const { status, stdout } = semimp(['trace', 'loop.while', '--set', 'n=9999', '--steps', '500'], { cwd });
  expect([status, stdout]).toEqual([3, expect.stringMatching(/and 480 more[^]*work 500, span 500/)]);
});

test('the output of wp reads back as a precondition', () => {
  const { stdout } = semimp(['wp', 'a.while', '--post', 'z > 0'], { cwd });
  expect(stdout).toBe('x ne 0 and y div x > 0\n-- x, y, z := y, x, y div x\n');
  expect(semimp(['verify', 'a.while', '--pre', stdout, '--post', 'z > 0'], { cwd }).status).toBe(0);
});

test.each(['quoted.hash', 'token.hash'])('a name with # that the user wrote is a cell like any other: %s', (file) => {
  const { stdout } = semimp(['wp', file, '--lang', 'hash.sem', '--post', 'y > 0'], { cwd });
  expect(stdout).toBe('"x#1" > 0\n-- y := "x#1"\n');
  expect(semimp(['verify', file, '--lang', 'hash.sem', '--post', 'y = 0'], { cwd }).stdout).toMatch(/^refuted/);
});

test('a weak invariant is undecided, and the reason is given once, at its position', () => {
  const flags = ['--pre', 'i <= n', '--post', 'i = n', '--unroll', '2'];
  const { status, stdout, stderr } = semimp(['verify', 'loop.while', ...flags], { cwd });
  expect(stdout).toBe('undecided: neither a proof nor a counterexample was found\n');
  expect([status, stderr]).toEqual([3, expect.stringMatching(/^loop.while:1:13: the invariant is too weak/)]);
});

test('a malformed condition is bad input', () => {
  const { status, stderr } = semimp(['verify', 'a.while', '--post', 'x <'], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^--post:1:4: syntax error/)]);
});
