import { deriveAction } from '../../implementations/derive';
import { defaults } from '../../proofs/check';
import { balanced } from '../../proofs/languages/balanced';
import { guessesAbout } from '../../proofs/prover/counters';
import { Terms } from '../../proofs/prover/terms';
import { lawsSuite } from '../../proofs/suites/laws';
import { readTheories } from '../../theories/abstract/library';
import { range } from '../../theories/collections';
import { runModel } from '../../theories/model/scott';
import { integers } from '../../theories/terms/domain';
import { sourceOf } from '../../theories/text/source';
import { action } from '../support/notation';
import { finderAmong } from '../support/questions';

test('a long chain means the same once it is balanced, and a short one stays as it is', () => {
  const codeOf = (terms: number) =>
    deriveAction(
      action(
        `z1. z2. (${range(terms)
          .map((i) => `z${1 + (i % 2)} * ${i}`)
          .join(' - ')})! ; z1!`,
      ),
    );
  const [short, long] = [20, 1500].map(codeOf);
  expect([balanced(short) === short, balanced(long) === long]).toEqual([true, false]);
  const [before, after] = [long, balanced(long)].map((code) => runModel(code, { values: [3n, 5n] }).values.join());
  expect(after).toBe(before);
});

test('a huge law gets fewer runs, and is still refuted if it is false', async () => {
  const text = `theory T extends S\n${[0, 1].map((more) => `law sum${more}: (${'V + '.repeat(19_999)}V)! = (${20_000 + more} * V)!`).join('\n')}`;
  const [holds, fails] = lawsSuite(readTheories(sourceOf('p', text), finderAmong(new Map()))).claims();
  const settings = { ...defaults, prove: false };
  const { verdict, counts } = await holds.check(settings);
  expect(verdict).toBe('tested');
  expect(counts?.agreed).toBeLessThan(20);
  expect((await fails.check(settings)).verdict).toBe('refuted');
});

test('many counters are not compared in pairs', () => {
  const terms = new Terms();
  const starts = (count: number) => range(count).map((i) => terms.constant(integers, BigInt(i)));
  expect([10, 200].map((count) => guessesAbout(starts(count)).length)).toEqual([55, 200]);
});
