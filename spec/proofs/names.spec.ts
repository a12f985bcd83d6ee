import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { languageSuite, lawsSuite } from '../../proofs/suites/laws';
import { loadLanguage } from '../../semantics/load';
import { readTheories } from '../../theories/abstract/library';
import { sourceOf } from '../../theories/text/source';

/** It knows nothing, and nothing here needs arithmetic. */
const solver = { ask: async () => ({ kind: 'unknown' as const }) };
const judged = (claim, runs = 400) => claim.check({ prove: true, seed: 1980, runs, solver });

const claimOf = (law) =>
  lawsSuite(
    readTheories(sourceOf('laws', `theory Mine extends S, IO, Arrays, Escapes, Scope\nlaw it: ${law}`)),
  ).claims()[0];

function lawsOf(text) {
  const language = loadLanguage(sourceOf('definition', text));
  return languageSuite(language).claims().slice(language.constructs.length);
}

const commands = 'source A = (), target A = ()';

describe('renaming never changes a verdict', () => {
  // $1 and $2 are names or texts, %1 and %2 value variables, and @1 an action variable.
  const laws = [
    [
      'refuted',
      'contents(Id2) ; 1! >- update(Id1) ; 2! >- update($1) = contents(Id2) ; 2! >- update($1) ; 1! >- update(Id1) when Id1 ne Id2',
    ],
    ['proved', '1! >- update(Id) ; contents($1) = contents($1) ; 1! >- update(Id) when Id ne $1'],
    ['refuted', '1! >- update(Id) ; contents($1) = contents($1) ; 1! >- update(Id) when Id ne $2'],
    ['proved', '1! >- update($1) ; contents($2) = contents($2) ; 1! >- update($1)'],
    ['refuted', '1! >- update(Id1, $1) ; contents(Id2, $2, $1) = contents(Id2, $2, $1) ; 1! >- update(Id1, $1)'],
    ['refuted', 'writetext(Id2) = writetext($1)'],
    ['refuted', 'catch(Id, throw($1), skip) = throw($1)'],
    ['proved', '(1! ; 2!) >- store($1) ; 1! >- fetch($2) = 1! >- fetch($2) ; (1! ; 2!) >- store($1)'],
    ['refuted', `scope(variable($1) ; A) = A when ${commands}`],
    ['refuted', `scope(procedure($1, writetext($2)) ; A) = scope(procedure($1, skip) ; A) when ${commands}`],
    ['refuted', 'X. %1. (X! ; %1!) = %2. %1. (%2! ; %1!)'],
    ['proved', `%2! >- %1. %2. A = (%2. A){%1 <- %2} when ${commands}`],
    ['refuted', `1! >- %1. A = %2! >- %2. A when %2 not free in A, ${commands}`],
    ['refuted', `fix @1. A ; A = fix @1. A ; skip when ${commands}`],
    ['proved', `fix Y. fix @1. A ; @1 = fix @1. A ; @1 when Y not free in A, ${commands}`],
  ];
  const variables = ['z', 'z0', 'z1', "z'", "z1'", 'z7', 'zn1', 'x', "x'", 'a#1', 'n', 'store', 'input'];
  const loops = ['a', 'a1', 'b', 'c', "c'", 'f', 'a#1', 'given'];
  const quoted = ['Id', 'Id2', 'A', 'X', '#p', 'a b', 'cell x', 'others', '[{\\"unknown\\":\\"Id\\"}]', 'tt'];
  const names = ['x', 'y', 'f', 'k', 'z1', "x'", 'a#1', 'x#1', 'output', ...quoted.map((text) => `"${text}"`)];
  const two = (pool) => fc.shuffledSubarray(pool, { minLength: 2, maxLength: 2 });
  const renamings = fc.record({ $: two(names), '%': two(variables), '@': two(loops) });

  test.each(laws)('%s: %s', (verdict, law) =>
    fc.assert(
      fc.asyncProperty(renamings, async (renaming) => {
        const claim = claimOf(law.replace(/([$%@])(\d)/g, (_, kind, i) => renaming[kind][i - 1]));
        // With no tests to save it, the prover must be right by itself.
        expect((await judged(claim, 0)).verdict).toBe(verdict === 'proved' ? 'proved' : 'undecided');
        const { counterexample, ...finding } = await judged(claim);
        expect(finding.verdict).toBe(verdict);
        if (counterexample) expect((await judged(claimOf(counterexample.instance))).verdict).toBe('refuted');
      }),
      { seed: 1980, numRuns: 8 },
    ),
  );
});

test.each(['blocks.sem', 'cased.sem', 'helpers.sem', 'readings.sem'])(
  'the laws of %s have their verdicts',
  async (file) => {
    const claims = lawsOf(readFileSync(join(__dirname, 'cases', file), 'utf8')).filter(({ name }) =>
      name.includes(' '),
    );
    expect(claims.length).toBeGreaterThan(3);
    for (const claim of claims) {
      const [expected] = claim.name.split(' ');
      const [alone, { verdict }] = [
        await judged(claim, 0),
        expected === 'proved' ? { verdict: expected } : await judged(claim),
      ];
      expect([claim.name, alone.verdict === 'proved', verdict]).toEqual([claim.name, expected === 'proved', expected]);
    }
  },
);

test('a law that fails only for a long row is refuted', async () => {
  const last = `(${'z. '.repeat(9)}z1. z1!)`;
  const { counterexample } = await judged(claimOf(`(A ; 0!) >- ${last} = (A ; 1!) >- ${last} when source A = ()`));
  expect(counterexample.left).toMatch(/gives 0,/);
});
