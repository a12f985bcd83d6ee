import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deriveAction } from '../../implementations/derive';
import { eliminate } from '../../implementations/eliminate';
import { imp } from '../../implementations/imp';
import { checkSuites } from '../../proofs/check';
import { ActionGenerator, closed } from '../../proofs/generators/actions';
import { chosen } from '../../proofs/generators/choices';
import { Oracle } from '../../proofs/prover/oracle';
import { prove } from '../../proofs/prover/prove';
import { languageSuite, lawsSuite } from '../../proofs/suites/laws';
import { observeModel, showObservation } from '../../proofs/testing/observe';
import { loadLanguage } from '../../semantics/load';
import { readTheories } from '../../theories/abstract/library';
import { semanticSignature } from '../../theories/bundled';
import { product } from '../../theories/collections';
import { instancesOf } from '../../theories/laws/coverage';
import { schemaOf } from '../../theories/laws/templates';
import { S } from '../../theories/s';
import { TxPrime } from '../../theories/t';
import { sourceOf } from '../../theories/text/source';

const caseText = (file) => readFileSync(join(__dirname, 'cases', file), 'utf8');
const theoryOf = (text) => lawsSuite(readTheories(sourceOf('laws', text)));
const languageOf = (text) => loadLanguage(sourceOf('definition', text));
const heading = 'theory Mine extends S, IO, Arrays, Escapes, Scope\n';
const findings = async (suite, options) => (await checkSuites([suite], options)).laws;
const others = (laws, verdict) => laws.filter((law) => law.verdict !== verdict).map(({ name }) => name);

/** A solver that knows nothing: what is proved with it needs no arithmetic, and costs no start of z3. */
const ignorant = { ask: async () => ({ kind: 'unknown' }) };
const withoutSolver = (suite, runs) =>
  Promise.all(
    suite
      .claims()
      .map(async ({ name, check }) => ({ name, ...(await check({ prove: true, seed: 1, runs, solver: ignorant })) })),
  );

test('true laws are proved, and false ones are not', async () => {
  const suites = ['proved.laws', 'refuted.laws', 'heap-proved.laws', 'heap-refuted.laws'].map((file) =>
    theoryOf(caseText(file)),
  );
  const { laws } = await checkSuites(suites, { prove: true, runs: 0 });
  expect(
    others(
      laws.filter(({ suite }) => suite === 'Proved'),
      'proved',
    ),
  ).toEqual([]);
  expect(
    others(
      laws.filter(({ suite }) => suite === 'Refuted'),
      'undecided',
    ),
  ).toEqual([]);
});

test('false laws are refuted, and so are their counterexamples when pasted back', async () => {
  const laws = await findings(theoryOf(caseText('refuted.laws')));
  expect(others(laws, 'refuted')).toEqual([]);
  const pasted = laws.map(({ name, counterexample }) => `law ${name}: ${counterexample.instance}`);
  expect(others(await findings(theoryOf(heading + pasted.join('\n')), { seed: 5 }), 'refuted')).toEqual([]);
});

test('false laws about the heap are refuted', async () => {
  expect(others(await findings(theoryOf(caseText('heap-refuted.laws'))), 'refuted')).toEqual([]);
});

test('sorting by unification misses no instance that the sort checker accepts', () => {
  const laws = [
    ...S.laws()
      .filter(({ name }) => ['5', '17', '18'].includes(name))
      .map((law) => [law, S]),
    [TxPrime.laws()[9], TxPrime],
  ];
  const counts = [...product([laws, [false, true]])].map(([[law, theory], unsorted]) => {
    const { found, complete } = instancesOf(
      schemaOf(law.cases[0], theory),
      { longest: 1, mixed: true, unsorted },
      10_000,
    );
    return complete ? found.length : 0;
  });
  expect(Math.min(...counts)).toBeGreaterThan(0);
  expect(counts.filter((_, i) => i % 2 === 0)).toEqual(counts.filter((_, i) => i % 2 === 1));
});

test('the prover equates generated actions with their code, and never two that the model tells apart', async () => {
  const pairs = chosen(120, (choices) => {
    const generator = new ActionGenerator(choices, semanticSignature);
    return [3, 1].map((depth) => generator.action({ source: '', target: '' }, closed, depth));
  });
  const start = { values: [], store: new Map([['x', 3n]]), arrays: new Map(), input: '4 5' };
  const tally = { code: 0, equal: 0 };
  for (const [left, right] of fc.sample(pairs, { seed: 3, numRuns: 50 })) {
    tally.code += Number((await prove({ left, right: deriveAction(left) }, new Oracle())) !== undefined);
    if (!(await prove({ left, right }, new Oracle()))) continue;
    tally.equal++;
    const [a, b] = [left, right].map((side) => showObservation(observeModel(side, start, 200)));
    expect(a).toBe(b);
  }
  expect(tally.code).toBeGreaterThan(45);
  expect(tally.equal).toBeGreaterThan(2);
});

describe('a language', () => {
  const text = caseText('phrases.sem');

  test('has its certificate proved, and its laws judged on its own phrases', async () => {
    const laws = await findings(languageSuite(languageOf(text)), { prove: true, runs: 60 });
    const expected = ({ name }) => (name.startsWith('refuted') ? 'refuted' : 'proved');
    expect(laws.filter((law) => law.verdict !== expected(law)).map(({ name }) => name)).toEqual([]);
    expect(laws.find(({ name }) => name.includes('print')).detail).toBe('for Exp of length up to 8');

    const instances = laws.flatMap(({ counterexample }) => counterexample?.instance ?? []);
    expect(instances).toContain('[[ 0 / 0 ]] = [[ 1 ]]');
    const pasted =
      text.replace(/^law .*/gm, '') + instances.map((instance, i) => `law again${i}: ${instance}\n`).join('');
    const again = (await findings(languageSuite(languageOf(pasted)), { runs: 20 })).slice(-instances.length);
    expect(others(again, 'refuted')).toEqual([]);
  });

  test.each([
    ['keeps a variable', (action) => imp(action), 'Exp [[ Exp1 + Exp2 ]]'],
    [
      'drops a scope',
      (action) => eliminate(imp(action.operator?.name === 'scope' ? action.operands[0] : action)),
      'Cmd [[ { Cmd;* } ]]',
    ],
  ])('is not certified if its code %s', async (_, derive, construct) => {
    const laws = await withoutSolver(languageSuite({ ...languageOf(text), laws: [] }, derive), 0);
    expect(others(laws, 'proved')).toEqual([construct]);
  });
});
