// Laws under implementations that keep state, as far as that needs z3; and tables that a user has changed.
import { join } from 'node:path';
import { readSource } from '../../cli/files';
import { bundledTables } from '../../implementations/tables';
import { checkSuites, type CheckOptions } from '../../proofs/check';
import type { Suite } from '../../proofs/suite';
import { languageSuite, lawsSuite } from '../../proofs/suites/laws';
import { readTheories } from '../../theories/abstract/library';
import { present } from '../../theories/collections';
import { sourceOf } from '../../theories/text/source';
import { exampleLanguage, exampleTheories } from '../support/examples';

jest.setTimeout(180_000);

const suiteIn = (file: string) => lawsSuite(readTheories(readSource(join(__dirname, 'cases', file))));

const entriesOf = async (suite: Suite, options: CheckOptions = {}) =>
  (await checkSuites([suite], { prove: true, ...options })).laws;

/** Each claim that is not proved, with any hidden state that its counterexample starts from. */
async function unproved(suite: Suite, options?: CheckOptions) {
  const entries = await entriesOf(suite, options);
  expect(entries.some(({ verdict }) => verdict === 'proved')).toBe(true);
  return entries
    .filter(({ verdict }) => verdict !== 'proved')
    .map(({ suite, name, verdict, counterexample }) => {
      const start = new Map(counterexample?.where).get('hidden');
      return `${suite}: ${name} ${verdict}${start ? ` from ${start}` : ''}`;
    });
}

test('counters that are wrong for one value, that keep more than they show, and that need an invariant', async () => {
  expect(await unproved(suiteIn('counters.laws'))).toEqual([
    'Counter by Billion: counts-up refuted from {#count = 1000000007}',
    'Counter by Sticky: starts-at-0 refuted from {#count = 999999937}',
    'Counter by Squares: counts-up undecided',
    'Counter by Byte: invariant #count < 7 refuted',
    'Counter by Byte: counts-up refuted from {#count = 255}',
    'Counter by Wraps: counts-up refuted from {#count = 4294967295}',
    'Counter by Visible: no-cell refuted',
  ]);
});

test('operators with names, values and actions; a queue in an array', async () => {
  expect(await unproved(suiteIn('structures.laws'))).toEqual([
    'Cells by Plain: other-wrong refuted',
    'Cells by Plain: overwrite refuted',
    'Queue by Unlucky: first refuted',
    'Queue by Unlucky: fifo refuted',
    'Doubling by Cell: never-1000 undecided',
    'Tallies by Stalling: counts-up refuted from {x#n = 999999999}',
  ]);
});

test('with no test to save it, the prover proves none of the false laws', async () => {
  const proved = async (suite: Suite, runs?: number) =>
    (await entriesOf(suite, { runs })).flatMap(({ suite, name, verdict }) =>
      verdict === 'proved' ? `${suite}: ${name}` : [],
    );
  const suite = lawsSuite(exampleTheories('transactions/transactions.laws'));
  expect((await proved(suite, 0)).filter((name) => name.includes('Shadowing'))).toEqual(
    ['deposits-add', 'balance-grows', 'abandons'].map((name) => `Transactions by Shadowing: ${name}`),
  );
  expect(await proved(lawsSuite(exampleTheories('handlers/handlers.laws')), 0)).not.toContain(
    'Handlers by Lingering, Stack by Array: caught',
  );
});

test.each([
  ['counter/counter.laws', ['Counter by Skipping: counts-up refuted']],
  ['handlers/handlers.laws', ['Handlers by Lingering, Stack by Array: caught refuted']],
])('in %s, the wrong implementation alone is refuted', async (file, expected) => {
  expect(await unproved(lawsSuite(exampleTheories(file)))).toEqual(expected);
});

test.each([
  ['sugar.sem', ['Sugar']],
  ['counter/fresh.sem', ['Fresh', 'Counter by Up']],
  ['transactions/bank.sem', ['Bank', 'Transactions by Saving']],
  ['handlers/guarded.sem', ['Guarded', 'Handlers by Unwinding', 'Stack by Array']],
])('the certificate of %s is proved, for the whole chain', async (file, suites) => {
  const entries = await entriesOf(languageSuite(exampleLanguage(file)), { runs: 10 });
  expect(entries.filter(({ verdict }) => verdict !== 'proved')).toEqual([]);
  expect([...new Set(entries.map(({ suite }) => suite))]).toEqual(suites);
});

test('a proof up to hidden state says what the states have in common', async () => {
  const entries = await entriesOf(lawsSuite(exampleTheories('handlers/stack.laws')), { explain: true });
  expect(entries.find(({ name }) => name === 'drop-pushed')?.proof?.slice(1, 4)).toEqual([
    '  both sides have the same #height',
    '  0 <= #height',
    '  both sides have the same elements of #items below su #height',
  ]);
});

describe('a copy of a table', () => {
  function copy(name: string, row = '', changed = '') {
    const { text } = present(bundledTables.get(name));
    expect(text).toContain(row);
    return lawsSuite(readTheories(sourceOf('copy.laws', text.replace(row, changed))));
  }

  // The product does not check its own tables at each start.
  test.each([...bundledTables.keys()])('%s is well formed, and passes its tests', async (name) => {
    const entries = await entriesOf(copy(name), { prove: false, runs: 10 });
    expect(entries.length).toBeGreaterThan(40);
    expect(entries.filter(({ verdict }) => verdict === 'refuted')).toEqual([]);
  });

  test.each([
    [
      'table7',
      'tt? imp[[ A1 ]] / ff? imp[[ A2 ]]',
      'tt? imp[[ A2 ]] / ff? imp[[ A1 ]]',
      ['6', '7'],
      'imp[[ tt? A1 / ff? A2 ]]',
    ],
    ['table7', '= update(Id)', '= su -> update(Id)', ['9'], 'imp[[ update(Id) ]]'],
    ['table7', '= bconst!', '= bconst! -> not', ['6', '7'], 'imp[[ bconst ]]'],
    ['table8', 'z2. z1. (z1 aop2', 'z1. z2. (z1 aop2', [], 'abs[[ aop2 ]]'],
  ])('%s with %s as %s breaks the equations %j, and one row', async (name, row, changed, equations, pattern) => {
    const entries = await entriesOf(copy(name, row, changed), { prove: false, runs: 60 });
    const refuted = entries.filter(({ verdict }) => verdict === 'refuted').map(({ name }) => name);
    expect(refuted).toEqual(expect.arrayContaining(equations));
    expect(refuted.filter((name) => name.includes('[['))).toEqual([pattern]);
  });

  test('no equation is proved while a row for values has an effect', async () => {
    const suite = copy('table7', '->[1] aop1', '->[1] aop1 ; 1! -> update(x)');
    const eleven = { ...suite, claims: () => suite.claims().filter(({ name }) => name === '11') };
    expect((await entriesOf(eleven, { runs: 0 }))[0].verdict).toBe('undecided');
    expect((await entriesOf(eleven))[0].verdict).toBe('refuted');
  });

  test('without its flip, the row for >- breaks equation 5, and not those that pass one value or none', async () => {
    const entries = await entriesOf(copy('table7', '-> flip[n, target A1] ', ''), { prove: false, runs: 100 });
    const refuted = entries.filter(({ verdict }) => verdict === 'refuted').map(({ name }) => name);
    expect(refuted).toEqual(expect.arrayContaining(['5', 'imp[[ A1 >-[n] A2 ]]']));
    expect(refuted.filter((name) => ['1', '2', '3', '6', '7'].includes(name))).toEqual([]);
  });

  test('the row for a variable may bind it again, whatever its domain', () => {
    expect(copy('table7', '= X!', '= X! -> X. X!').claims().length).toBeGreaterThan(40);
  });

  test('a missing row is an error', () => {
    expect(() => copy('table7', 'imp[[ Y ]]               = Y')).toThrow('the implementation Stack lacks imp[[ Y ]]');
  });
});
