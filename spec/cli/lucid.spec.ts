import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundledLanguage, derive, parseDefinition, parseLucid, parseProgram, showDerived } from '../../compiler';
import { run } from '../../compiler/library';
import { memoryHost } from '../../theories/model/run';
import { runModel } from '../../theories/model/scott';
import { semimp } from '../support/cli';

test('derive prints stack code without variables for each construct', () => {
  const { stdout } = semimp(['derive', 'Lucid']);
  expect(stdout).toMatch(/^comp\[\[ next Exp \]\] = .*1! -> \+.*comp\[\[ Exp \]\]$/m);
  expect(stdout).toContain('comp[[ Exp1 fby Exp2 ]] = ');
  expect(stdout).not.toMatch(/>-|\bt\. /);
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

test.each(['hamming', 'primes', 'sieve', 'total', 'newton', 'mean', 'mergesort'])(
  "the definition's own grammar reads %s.lucid as the reader does",
  (name) => {
    const text = readFileSync(join(__dirname, '../../examples/lucid', `${name}.lucid`), 'utf8');
    const input = name === 'mergesort' ? '[3 1 2.5] [] [9 ~4 7 7]' : '2 9 0.5';
    const parsed = parseProgram(bundledLanguage('lucid').right, text).right;
    const { output } = run(parsed, { input, store: { take: 6n } }).right;
    expect(output).toBe(run(parseLucid(text, { take: 6 }).right, { input }).right.output);
    expect(output.split('\n').length).toBeGreaterThan(3);
  },
);

test("no hidden name of the definition is one of its theory's implementation", () => {
  const heir = parseDefinition('language Heir extends lucid\nExp [[ zero ]] = t. int(0)!').right;
  expect(showDerived(derive(heir))).not.toContain('#Streams');
});
