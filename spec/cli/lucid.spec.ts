import { parseLucid } from '../../compiler';
import { run } from '../../compiler/library';
import { memoryHost } from '../../theories/model/run';
import { runModel } from '../../theories/model/scott';
import { semimp } from '../support/cli';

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
