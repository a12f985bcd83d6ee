import { parseLucid } from '../../compiler';
import { run } from '../../compiler/library';
import { memoryHost } from '../../theories/model/run';
import { runModel } from '../../theories/model/scott';
import { scratch, semimp } from '../support/cli';

const example = (name: string) => `examples/lucid/${name}.lucid`;
const lines = (values: string) => `${values.replaceAll(' ', '\n')}\n`;

const cwd = scratch({
  'late.lu': 'N = 0 fby N + 1; S = 0 fby if N > 0 then S + N else 0; OUTPUT = S; 1000000',
  'circle.lu': 'compute output where X = 0 fby next X; result = next X end',
  'mixed.lu': '1 fby 2 asa true',
});

test.each([
  ['sieve', ['--take', '8', '--via', 'stack'], '', '2 3 5 7 11 13 17 19'],
  ['hamming', ['--take', '12', '--via', 'model'], '', '1 2 3 4 5 6 8 9 10 12 15 16'],
  ['primes', ['--take', '8', '--via', 'farah'], '', '2 3 5 7 11 13 17 19'],
  ['total', [], '3 1 4', '3 4 8'],
  ['root', ['--via', 'kleene'], '1000', '31'],
  ['factorial', ['--via', 'js'], '', '120'],
])('the example %s', (name, flags, input, values) => {
  expect(semimp(['run', example(name), ...flags], { input })).toEqual({ status: 0, stdout: lines(values), stderr: '' });
});

test('demand reaches time 1,000,000 of a recurrence', () => {
  expect(semimp(['run', 'late.lu', '--strategy', 'demand'], { cwd }).stdout).toBe(lines('499999500000'));
});

test('a value that needs itself is a fault, and a cycle that forbids a schedule is bad input', () => {
  const [demanded, scheduled] = [
    ['--via', 'model'],
    ['--strategy', 'schedule'],
  ].map((flags) => semimp(['run', 'circle.lu', ...flags], { cwd }));
  expect(demanded).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('circle.lu:1:22: X needs itself at time 1'),
  });
  expect(scheduled).toMatchObject({ status: 2, stderr: expect.stringContaining('the cycle X -> X has sum 0') });
});

test("trace shows Farah's labels, and a warning goes to standard error", () => {
  const { stdout, stderr } = semimp(['trace', 'mixed.lu', '--take', '1'], { cwd });
  expect(stdout.match(/\(.*\)/g)).toEqual([
    ...['(EVAL, 0, ε)', '(WAIT, 0, ε)', '(EVAL, 0, ε)', '(EVAL, 0, ε)'],
    ...['(VAL, 0, ε, 1)', '(VAL, 0, ε, 1)', '(VAL, 0, ε, 1)'],
  ]);
  expect(stderr).toContain('mixed.lu:1:9: warning: asa binds tighter than fby');
});

test.each([
  ['algol', 'total[1] <- total[0] + amount[1];'],
  ['schedule', 'S = amount.0, total[0], #0, %, amount[1], total[1], #1'],
  ['dot', '"total" -> "amount" [label="0"];'],
])('compile --to %s', (target, line) => {
  expect(semimp(['compile', example('total'), '--to', target]).stdout).toContain(line);
});

test('derive prints stack code without variables for each construct', () => {
  const { stdout } = semimp(['derive', 'Lucid']);
  expect(stdout).toMatch(/^comp\[\[ next E \]\] = .*1! -> \+ .*comp\[\[ E \]\]$/m);
  expect(stdout).toContain('comp[[ E1 fby E2 ]] = ');
  expect(stdout).not.toMatch(/>-|\bnow\. /);
});

test('a scheduled loop keeps no more of its input than it looks ahead', () => {
  const { right: program } = parseLucid('x + next next x');
  const input = Array.from({ length: 200 }, (_, i) => i).join(' ');
  expect(run(program, { input, via: 'stack' }).right.output).toMatch(/^2\n4\n[^]*\n396\n$/);
  const arrays = runModel(program.action, { host: memoryHost(input) }).arrays();
  expect([...arrays.values()].reduce((size, array) => size + array.size, 0)).toBeLessThan(30);
});

test('a scheduled program does not wait for input that it does not need', () => {
  const { right: program } = parseLucid('compute output where result = if 1 lt 2 then 5 else input end');
  const [written, read] = [[], jest.fn()];
  run(program, { via: 'stack', host: { read, write: (bytes) => written.push(...bytes) } });
  expect([String.fromCharCode(...written), read.mock.calls.length]).toEqual(['5\n', 0]);
});
