import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deriveAction } from '../../implementations/derive';
import { eliminate } from '../../implementations/eliminate';
import { imp } from '../../implementations/imp';
import { checkSuites } from '../../proofs/check';
import { ActionGenerator, closed } from '../../proofs/generators/actions';
import { chosen } from '../../proofs/generators/choices';
import { phraseClaim } from '../../proofs/languages/phrase-law';
import { instancesOf } from '../../proofs/laws/coverage';
import { schemaOf } from '../../proofs/laws/templates';
import { Oracle } from '../../proofs/prover/oracle';
import { prove } from '../../proofs/prover/prove';
import { languageSuite, theorySuite } from '../../proofs/suites/laws';
import { observeModel, showObservation } from '../../proofs/testing/observe';
import type { PhraseLaw } from '../../semantics/language';
import { loadLanguage } from '../../semantics/load';
import { semanticSignature } from '../../theories/bundled';
import { product } from '../../theories/collections';
import { readTheory } from '../../theories/notation/read-theory';
import { S } from '../../theories/s';
import { TxPrime } from '../../theories/t';
import { sourceOf } from '../../theories/text/source';
import { errorOf } from '../support/notation';

const caseText = (file) => readFileSync(join(__dirname, 'cases', file), 'utf8');
const theoryOf = (text) => theorySuite(readTheory(sourceOf('laws', text)));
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
  const suites = ['proved.laws', 'refuted.laws'].map((file) => theoryOf(caseText(file)));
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

test.each([
  ['A = A when source A = (), source A = Z', 'undecided', 'never met'],
  ['contents(Id) = contents(Id) when Id ne Id', 'undecided', 'never met'],
  ['fix a. a = fix b. b', 'undecided', 'ran out of steps'],
  ['fix a[Z -> ()]. z. (z eq 0)! >- tt? skip / ff? (pr z)! >- a = z. skip', 'undecided', 'only one side ends'],
  ['A ; 1! = A', 'refuted', 'ill-sorted: the left side has sort () -> Z, but the right has () -> ()'],
  ['A1 >-[n] A2 = A1 >- A2', 'tested', 'only where both sides have one sort'],
])('%s is %s', async (law, verdict, detail) => {
  const [finding] = await findings(theoryOf(`${heading}law it: ${law}`), { runs: 20 });
  expect(finding).toMatchObject({ verdict, detail: expect.stringContaining(detail) });
});

test.each([
  ['V = skip', '2:9: V stands for a value, but an action is needed here; V! is'],
  ['A1 = A1 when source A2 = ()', '2:29: A2 is not a metavariable of this law'],
  ['X. A = X. A when X1 not free in A', '2:26: X1 is not a value variable or an action variable of this law'],
  ['V1! = V2! when V1 ne V2', '2:24: "ne" is for names and variables'],
  ['fix Y. c = fix Y. Y', '2:16: unknown action c'],
  ['V! = V! when V declares nothing', '2:22: V is not an action of this law'],
  ['A ; skipp = A', '2:13: unknown action skipp'],
])('%s is rejected', (law, message) => {
  expect(errorOf(() => theoryOf(`${heading}law it: ${law}`).claims())).toContain(message);
});

test.each([
  ['A1 ; (fix a. A2 ; A1 ; a) = fix a. A1 ; A2 ; a', 'it holds with the further conditions: a not free in A2'],
  ['A1 ; (fix a. A2 ; A1 ; a) = fix a. A2 ; A1 ; a', undefined],
])('%s is not proved, and the advice is: %s', async (law, advice) => {
  const commands = 'source A1 = (), target A1 = (), source A2 = (), target A2 = ()';
  const [{ verdict, detail }] = await withoutSolver(theoryOf(`${heading}law it: ${law} when ${commands}`), 0);
  expect([verdict, /it holds.*/.exec(detail)?.[0]]).toEqual(['undecided', advice]);
});

describe('a loop that is run twice', () => {
  const twice = 'law twice: [[ while BExp do Cmd ; while BExp do Cmd ]] = [[ while BExp do Cmd ]]';
  const verdictIn = async (file, law, runs) => {
    const text = readFileSync(join(__dirname, '../../semantics/languages', file), 'utf8');
    const { check } = languageSuite(languageOf(`${text}\n${law}\n`))
      .claims()
      .at(-1);
    return (await check({ prove: true, seed: 1980, runs, solver: ignorant })).verdict;
  };

  test('differs in L, whose tests can assign', async () => {
    expect(await verdictIn('l.sem', twice, 400)).toBe('refuted');
  });

  test('is the same in While, whose tests only read or fault', async () => {
    expect(await verdictIn('while.sem', twice, 0)).toBe('proved');
    // The two operands may fault in different ways.
    expect(await verdictIn('while.sem', 'law commute: [[ AExp1 + AExp2 ]] = [[ AExp2 + AExp1 ]]', 0)).toBe('undecided');
  });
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

test.each([1, 2])(
  'false laws that only a loop of a few rounds can show are refuted, from the seed %d',
  async (seed) => {
    const language = languageOf(`language Loops extends L
law nested: [[ while BExp do while BExp do Cmd ]] = [[ while BExp do Cmd ]]
law doubled: [[ while BExp do (Cmd; Cmd) ]] = [[ while BExp do Cmd ]]
law split: [[ while BExp1 or BExp2 do Cmd ]] = [[ (while BExp1 do Cmd); (while BExp2 do Cmd) ]]`);
    const claims = language.laws.slice(-3).map((law) => phraseClaim(law as PhraseLaw, language));
    const found = await Promise.all(
      claims.map(({ check }) => check({ prove: false, seed, runs: 400, solver: ignorant })),
    );
    expect(found.map(({ verdict }) => verdict)).toEqual(['refuted', 'refuted', 'refuted']);
  },
);

test.each([
  ['refuted', 'extends pl0', '[[ call Id ]] = [[ begin call Id; call Id end ]]'],
  ['refuted', 'extends moss', '[[ f() + g() ]] = [[ g() + f() ]]'],
  ['refuted', 'extends tinyc', '[[ Char < 128 ]] = [[ 1 ]]'],
  [
    'tested',
    `
sort Exp : () -> Z
sort Top : () -> ()
program Top
Top [[ def Id = Exp ]] = procedure(Id, Exp)
Top [[ Id := Exp ]] = Exp >- update(Id)
Exp [[ Id ]] = contents(Id)
Exp [[ Id ( ) ]] = call(Id)[-> Z]
Exp [[ Exp1 + Exp2 ]] left 1 = Exp1 >- z1. Exp2 >- z2. (z1 + z2)!`,
    '[[ f() + g() ]] = [[ g() + f() ]]',
  ],
])('a phrase law is %s by what its language can call and spell (%#)', async (verdict, rest, law) => {
  const language = languageOf(`language Mine ${rest}\nlaw it: ${law}`);
  const { check } = phraseClaim(language.laws.at(-1) as PhraseLaw, language);
  expect((await check({ prove: false, seed: 1, runs: 400, solver: ignorant })).verdict).toBe(verdict);
});

test('a metavariable does not call a procedure that has # in its name', async () => {
  const law = 'law it: scope(procedure(#p, writetext("a")) ; A) = scope(procedure(#p, writetext("b")) ; A)';
  expect(await findings(theoryOf(heading + law))).toMatchObject([{ verdict: 'tested' }]);
});
