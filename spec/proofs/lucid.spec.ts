import { deriveAction } from '../../implementations/derive';
import { check, showCheckReport } from '../../proofs';
import { languageSuite } from '../../proofs/suites/laws';
import { loadLanguage } from '../../semantics/load';
import { writeText } from '../../theories/extensions/io';
import { procedure } from '../../theories/extensions/scope';
import { isOperation, subjectOf } from '../../theories/terms/action';
import { named, operation, revised, sequence, withOperands } from '../../theories/terms/build';
import { sourceOf } from '../../theories/text/source';
import { fold, operandsOf } from '../../theories/traverse';

const heir = (text: string) => loadLanguage(sourceOf('mine.sem', `language Mine extends lucid\n${text}`));

async function report(suite, wanted: RegExp, options) {
  const claims = () => suite.claims().filter(({ name }) => wanted.test(name));
  return (await check([{ ...suite, claims }], options)).right;
}

test("Lucid's certificate and laws are proved, and so is an heir's operator", async () => {
  const mine = heir('Exp [[ prev Exp ]] right 12 = t. (t eq 0)! >- tt? int(0)! / ff? predecessor(t) >- Exp');
  const { laws } = await report(languageSuite(mine), /./, { prove: true, runs: 0 });
  expect(laws.filter(({ verdict }) => verdict !== 'proved')).toEqual([]);
  expect(laws.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Exp [[ prev Exp ]]', 'Exp [[ Exp1 fby Exp2 ]]', 'next-fby', 'unfold-wvr']),
  );
}, 400_000);

test('a false law is refuted with streams', async () => {
  const mine = heir('law wrong: [[ first next X ]] = [[ next first X ]]');
  const shown = showCheckReport(await report(languageSuite(mine), /^wrong$/, { prove: true }));
  expect(shown).toContain('law counterexample: [[ first next index ]] = [[ next first index ]]');
  expect(shown).toContain('the left side prints 1, 1, 1, 1, 1, …');
  expect(shown).toContain('the right side prints 0, 0, 0, 0, 0, …');
}, 100_000);

test('and so is one that holds at the first times', async () => {
  const mine = heir('law wrong: [[ if index < 10 then index else 0 fi ]] = [[ index ]]');
  const shown = showCheckReport(await report(languageSuite(mine), /^wrong$/, { runs: 10 }));
  expect(shown).toContain('the left side prints 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, …');
}, 100_000);

test('the prover alone proves no false unfolding', async () => {
  const mine = heir('law wrong: [[ X asa P ]] = [[ if first P then first X else X asa next P fi ]]');
  const { laws } = await report(languageSuite(mine), /^wrong$/, { prove: true, runs: 0 });
  expect(laws.map(({ verdict }) => verdict)).toEqual(['undecided']);
}, 200_000);

test('a wrong body among several procedures spoils a certificate', async () => {
  const text = `language Two
uses Prelude
sort P : () -> ()
program P
P [[ go ]] = procedure(#a, "a"! >- write) ; procedure(#b, "b"! >- write) ; call(#a)`;
  const spoiled = (meaning) =>
    fold(deriveAction(meaning), operandsOf, (action, operands) =>
      isOperation(action, procedure) && subjectOf(action) === '#b'
        ? revised(action, { operands: [sequence(operands[0], operation(writeText, { indices: named('!') }))] })
        : withOperands(action, operands),
    );
  const language = loadLanguage(sourceOf('two.sem', text));
  const verdict = async (derive) =>
    (await report(languageSuite(language, derive), /go/, { prove: true, runs: 0 })).laws[0].verdict;
  expect([await verdict(deriveAction), await verdict(spoiled)]).toEqual(['proved', 'undecided']);
});
