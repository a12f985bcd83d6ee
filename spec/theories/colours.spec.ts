// A theory from outside the core, in two records, gets all that the bundled ones do.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { routes } from '../../compiler/execute';
import { stackCode } from '../../compiler/pipeline';
import { targets } from '../../compiler/targets';
import { implement } from '../../implementations/implementation';
import { install } from '../../implementations/installed';
import { checkSuites } from '../../proofs/check';
import { verify } from '../../proofs/programs';
import { agreement } from '../../proofs/suites/implementation';
import { languageSuite, theorySuite } from '../../proofs/suites/laws';
import { loadLanguage } from '../../semantics/load';
import { semanticSignature } from '../../theories/bundled';
import { sourceOf } from '../../theories/text/source';
import { combine, theory } from '../../theories/theory';
import { printed, runNatively } from '../languages/support';
import { scratch, spawn } from '../support/cli';
import { programOf, readProgram } from '../support/programs';
import { machines } from '../support/routes';
import { coloursOnMachines } from './colours/implementation';
import { Colours } from './colours/theory';

install(coloursOnMachines);
const signature = combine('S', [semanticSignature, Colours]);
const paint = loadLanguage(
  sourceOf('paint.sem', readFileSync(join(__dirname, 'colours/paint.sem'), 'utf8')),
  undefined,
  signature,
);
const program = (text: string) => readProgram(paint, sourceOf('p', text));
const folder = scratch();

test('its true laws are proved, and its false ones refuted in its own words', async () => {
  const { laws } = await checkSuites([theorySuite(Colours)], { prove: true });
  expect(laws.map(({ verdict }) => verdict)).toEqual(['proved', 'proved', 'proved', 'refuted', 'refuted']);
  expect(laws[3].counterexample).toMatchObject({
    left: 'gives green, with store {}',
    right: 'gives red, with store {}',
  });
  expect(laws[4].counterexample.where).toContainEqual(['V', '987654323']);
});

test('a language over it has a certificate, and its law is proved', async () => {
  const { laws } = await checkSuites([languageSuite(paint)], { prove: true, runs: 30 });
  expect(laws.map(({ verdict }) => verdict)).toEqual(Array(9).fill('proved'));
});

test.each([
  ['stir i to 1001 with tint i', '333\nGREEN\n'],
  ['chill (sky + tint 3)', 'BLUE\n'],
  ['stir i to 1000 with chill (sky + tint (i))', '! p:1:21: too warm\n'],
])('%s runs alike by every route', (text, expected) => {
  const seen = routes.flatMap((route) =>
    [true, false].map((optimised) => printed(program(text), route, '', optimised)),
  );
  writeFileSync(join(folder, 'p.js'), targets.js(program(text)));
  const outside = [runNatively(program(text)), spawn(process.execPath, [join(folder, 'p.js')])];
  expect(new Set([...seen, ...outside.map(({ stdout, stderr }) => stdout + (stderr && `! ${stderr}`))])).toEqual(
    new Set([expected]),
  );
});

test('the optimiser folds its constants, and drops what is not used', () => {
  expect(targets.action(program('tint x, (sky + tint 2) + sky'), true)).toBe('red!\n');
});

test('generated actions over it agree with the model on every machine, optimised or not', async () => {
  const claims = ['stack', 'js', 'wasm and js'].flatMap((name) =>
    [true, false].map((optimised) =>
      agreement(
        name,
        (action, setup) => machines[name](stackCode(programOf(action), optimised, true), setup),
        signature,
      ),
    ),
  );
  const { laws } = await checkSuites([{ name: 'machines', title: '', claims: () => claims }], { runs: 40 });
  expect(laws.map(({ verdict, counterexample }) => counterexample ?? verdict)).toEqual(Array(6).fill('tested'));
});

test('an operator that is too wide for one instruction is refused', () => {
  const Wide = theory('Wide', Colours, { wide: { ...Colours.own.chill, sort: { source: 'ZZZ', target: 'Z' } } }, '');
  const wide = coloursOnMachines.get(Colours.own.chill) as never;
  expect(() => implement(Wide, { wide })).toThrow('cannot be one instruction');
});

test('the verifier finds the store from which a program faults', async () => {
  const verdict = async (pre: string) => (await verify(program('chill (tint x + sky)'), { pre, post: 'tt' })).right;
  expect(await verdict('x mod 3 = 0')).toMatchObject({ kind: 'verified' });
  expect(await verdict('3 <= x and x <= 4')).toMatchObject({ kind: 'refuted', store: new Map([['x', 4n]]) });
});
