import { bracketed, outcome, parsed } from './support';

test('the spellings share one abstract syntax', () => {
  const hoffmann = parsed('compute output where first X = 1; next X = X ** 2 lt 3 or not Y; result = X end');
  const [farah, plucid] = ['X = 1 fby X ↑ 2 < 3 ∨ ¬Y; OUTPUT = X; 7', 'X where X = 1 fby X ** 2 < 3 or not Y; end'].map(
    parsed,
  );
  const programs = [hoffmann, farah, plucid];
  expect(new Set(programs.map(({ output }) => bracketed(output.definitions[0].body))).size).toBe(1);
  expect(programs.map(({ times }) => times)).toEqual([{ from: 0n, count: 1n }, { from: 7n, count: 1n }, { from: 0n }]);
});

test('depth is data', () => {
  const depth = 12_000;
  const text = `${'(1 + '.repeat(depth)}0${')'.repeat(depth)}`;
  expect(outcome('farah', text, { take: 1 }).values).toBe(`${depth}`);
  expect(outcome('schedule', text, { take: 1 }).values).toBe(`${depth}`);
});
