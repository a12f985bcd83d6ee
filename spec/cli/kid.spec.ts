import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { kid } from '../../compiler';
import { root, scratch, semimp } from '../support/cli';
import { answer, program } from '../support/kid';

const examples = ['squares.kid', ...readdirSync(join(root, 'examples', 'kid')).map((file) => join('kid', file))];

test.each(examples)('%s prints what it says, optimised or not', (file) => {
  const text = readFileSync(join(root, 'examples', file), 'utf8');
  const [, expected] = /^-- Prints (.*?)\.(?: |$)/m.exec(text) ?? [];
  const optimised = kid.optimise(program(text));
  expect([answer(text), optimised._tag === 'Right' && answer(kid.show(optimised.right))]).toEqual([expected, expected]);
});

const cwd = scratch({
  'twice.kid': '{ x = Cons(1, Nil);\n  Cons_store_1(x, 2) in x }',
  'from.kid': '{ from = lambda (n). { m = +(n, 1); r = Ap(from, m); c = Cons(n, r) in c }; a = Ap(from, 0) in a }',
  'typed.kid': '{ x = +(True, 1) in x }',
  'bad.kid': '{ in y }',
  'sum.kid': '{ a = +(1, 2); f = lambda (x). *(x, a) in f }',
});

test.each([
  [['run', 'twice.kid'], 0, '⊤\n', 'twice.kid:2:3: the answer is ⊤: this place is stored to twice'],
  [['run', 'from.kid', '--steps', '2'], 3, '<List 0 <List 1 Ω>>\n', 'did not end within 2 steps'],
  [
    ['run', 'typed.kid', '--json'],
    1,
    '{"output":"","values":["Ω"],"store":{}}\n',
    'typed.kid:1:7: + cannot take True and 1',
  ],
  [['optimize', 'bad.kid'], 2, '', 'bad.kid:1:6: unbound variable y'],
])('%j', (args, status, stdout, message) => {
  expect(semimp(args, { cwd })).toEqual({ status, stdout, stderr: expect.stringContaining(message) });
});

test('optimize --explain shows each rule as it fires, and then the result', () => {
  const result = '{ f = lambda (x). {\n    t = *(x, 3)\n    in t }\n  in f }\n';
  expect(semimp(['optimize', 'sum.kid'], { cwd }).stdout).toBe(result);
  expect(semimp(['optimize', 'sum.kid', '--explain'], { cwd }).stdout).toBe(
    `-- delta\n--      a = +(1, 2)\n--   => a = 3\n${result}`,
  );
});

test('compile --to kid shows a loop that circulates the cells', () => {
  const { stdout } = semimp(['compile', 'examples/factorial.l', '--to', 'kid']);
  expect(stdout).toMatch(/WLoop\(test, round, world, n, 1, /);
  expect(stdout).toContain('Do "update(f)"');
});
