import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root, semimp, spawn } from '../support/cli';

const verdicts = ({ stdout }) => JSON.parse(stdout).laws.map(({ name, verdict }) => `${name}: ${verdict}`);

test('store.laws gives three proofs and a small counterexample, the same for the same seed', () => {
  const args = ['check', 'examples/store.laws', '--prove', '--json', '--seed', '7', '--runs', '50'];
  const result = semimp(args);
  expect(result).toMatchObject({ status: 1, stderr: '' });
  expect(verdicts(result)).toEqual([
    'read-twice: proved',
    'overwrite: proved',
    'independent: proved',
    'commute: refuted',
  ]);
  const { where, seed } = JSON.parse(result.stdout).laws[3].counterexample;
  expect([Object.keys(where), seed]).toEqual([['A1', 'A2', 'store'], 7]);
  expect(where.A1.length + where.A2.length).toBeLessThan(40);
  expect(semimp(args)).toEqual(result);
});

test('Table 2 and the certificate of LPlus, with all of L and unroll, are proved', () => {
  const result = semimp(['check', 's', 'examples/lplus.sem', '--prove', '--runs', '0', '--json']);
  expect(result.status).toBe(0);
  expect(verdicts(result)).toEqual(expect.arrayContaining(['1: proved', '18: proved', 'unroll: proved']));
  expect(verdicts(result).filter((line) => !line.endsWith(': proved'))).toEqual([]);
});

test('each erratum is refuted, and its correction is not', () => {
  const files = readdirSync(join(root, 'examples', 'errata')).map((file) => `examples/errata/${file}`);
  const found = verdicts(semimp(['check', ...files, '--json', '--runs', '100']));
  expect(found).toHaveLength(18);
  expect(found.filter((line) => !/as printed: refuted$|corrected: tested$/.test(line))).toEqual([]);
});

test.each([
  ['queues', '9 tested, 1 refuted'],
  ['registers', '23 tested; seed'],
])('the example %s runs', (name, summary) => {
  const file = join('examples', 'theories', `${name}.ts`);
  const { stdout } = spawn(process.execPath, [require.resolve('ts-node/dist/bin'), '--transpile-only', file]);
  expect(stdout).toContain(summary);
});
