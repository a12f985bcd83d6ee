import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stackCode } from '../../compiler/pipeline';
import type { Program } from '../../compiler/program';
import { eliminate } from '../../implementations/eliminate';
import { imp } from '../../implementations/imp';
import { flatten } from '../../implementations/stack/flatten';
import { runStack } from '../../implementations/stack/machine';
import { programTexts } from '../../proofs/generators/programs';
import { showPhrase } from '../../proofs/languages/phrases';
import { Search } from '../../proofs/soundness/search';
import type { Construct, Phrase } from '../../semantics/language';
import { bundledDefinitions, loadLanguage } from '../../semantics/load';
import { lazy } from '../../theories/collections';
import { runModel } from '../../theories/model/scott';
import { resolve } from '../../theories/names/rename';
import { attempt } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { sourceOf } from '../../theories/text/source';
import { visit } from '../../theories/traverse';
import { root } from '../support/cli';
import { readProgram } from '../support/programs';
import { machinesFor, observe } from '../support/routes';
import { bundled, printed, runNatively } from './support';

const scale = Number(process.env.SEMIMP_TEST_SCALE ?? 1);
const [batchSize, mostBatches, runs, nativeRuns] = [40 * scale, 25, 4 * scale, scale];
const input = '12 -7 3 2147483648 0 5 -9007199254740993 1 2 9223372036854775807 4 x';
const setup = { steps: 40 };

/** Few programs from the grammar alone are well typed. Lucid has a generator of its own. */
const typed = ['tiger', 'mincaml', 'lucid'];

const definitions = [
  ...[...bundledDefinitions].flatMap(([name, source]) => (typed.includes(name) ? [] : source)),
  ...['examples/lplus.sem', 'spec/languages/unusual.sem'].map((path) =>
    sourceOf(path, readFileSync(join(root, path), 'utf8')),
  ),
];

/** Every route under each way of compiling. */
function compiledRuns(program: Program) {
  const codes = { derived: stackCode(program, false), optimised: stackCode(program, true, true) };
  const whole = flatten(resolve(eliminate(imp(program.action))));
  const compiled = Object.entries(codes).flatMap(([how, code]) =>
    machinesFor(program).map(([route, run]) => [`${how}, by ${route}`, code, run] as const),
  );
  return [...compiled, ['imp of the whole action', whole, runStack] as const].map(([route, code, run]) => ({
    route,
    ...observe((given) => run(code, given), setup, input),
  }));
}

describe.each(definitions)('programs generated from $name', (source) => {
  const language = loadLanguage(source);
  const texts = lazy(() => programTexts(language));
  const batch = (seed: number) =>
    fc.sample(texts(), { seed, numRuns: batchSize }).flatMap((text) => {
      const read = attempt(() => readProgram(language, sourceOf('generated', text)));
      if (read._tag === 'Left') return [];
      const model = observe((given) => runModel(read.right.action, given), setup, input);
      const effective = model.output !== '' || [...(model.memory ?? []), ...(model.values ?? [])].length > 0;
      return [{ text, program: read.right, model, effective }];
    });
  const first = lazy(() => batch(0));

  test('are mostly accepted, and not all idle', () => {
    expect(first().length).toBeGreaterThanOrEqual(0.9 * batchSize);
    expect(first().filter(({ effective }) => effective).length).toBeGreaterThanOrEqual(batchSize / 10);
  });

  test('run as the model does by every route, however they are compiled, and use every construct', () => {
    const unseen = new Set<Construct>(language.constructs);
    let effects = 0;
    for (let seed = 0; seed < mostBatches && unseen.size > 0; seed++) {
      for (const { text, program, model, effective } of seed === 0 ? first() : batch(seed)) {
        const before = unseen.size;
        visit<Phrase>(language.parse(sourceOf('generated', text)), (phrase) => {
          if (phrase.kind === 'construct') unseen.delete(phrase.construct);
          return phrase.operands;
        });
        // Compiling is the slow part, so once there are enough, only a program with a new construct is compiled.
        if (unseen.size === before && !(effective && effects < runs)) continue;
        effects += Number(effective);
        for (const run of compiledRuns(program)) expect({ text, ...run }).toEqual({ text, route: run.route, ...model });
      }
    }
    expect([...unseen].map(({ written }) => written)).toEqual([]);
  });

  test('run as the model does in C, unless they overflow', () => {
    let agreed = 0;
    for (const { text, program, model, effective } of first()) {
      if (agreed === nativeRuns || !effective || model.end !== 'done') continue;
      const expected = printed(program, 'model', input);
      const { status, stdout, stderr } = runNatively(program, input);
      if (stderr.startsWith('overflow')) expect([text, status, expected.startsWith(stdout)]).toEqual([text, 3, true]);
      else expect({ text, status, stdout }).toEqual({ text, status: 0, stdout: expected });
      agreed += Number(status === 0);
    }
    expect(agreed).toBe(nativeRuns);
  });
});

test.each(typed)(
  'well-typed programs of %s run as the model does by every route, without their tags',
  (name) => {
    const language = bundled(name);
    const seen = new Set<Construct>();
    const compared: Program[] = [];
    for (const found of new Search(language).programs(scale, 1500 * scale)) {
      const constructs = found.sites.flatMap(({ phrase }) => (phrase.kind === 'construct' ? phrase.construct : []));
      if (scale === 1 && constructs.every((construct) => seen.has(construct))) continue;
      const text = showPhrase(found.program, language, true);
      const program = ifPossible(() => readProgram(language, sourceOf('generated', text)));
      if (program === undefined) continue;
      constructs.forEach((construct) => seen.add(construct));
      const model = observe((given) => runModel(program.action, given), setup, input);
      for (const run of compiledRuns(program)) expect({ text, ...run }).toEqual({ text, route: run.route, ...model });
      if (model.end === 'done') compared.push(program);
    }
    expect(seen.size).toBeGreaterThan(0.7 * language.constructs.length);
    for (const program of compared.slice(-nativeRuns))
      expect(runNatively(program, input)).toMatchObject({ status: 0, stdout: printed(program, 'model', input) });
  },
  120_000 * scale,
);

test('generated integers lie around 2^31, 2^53 and 2^63', () => {
  const words = fc.sample(programTexts(bundled('l')), { seed: 63, numRuns: 60 }).flatMap((text) => text.split(' '));
  const bounds = [31n, 53n, 63n].flatMap((bits) => [2n ** bits - 1n, 2n ** bits].map(String));
  expect(words).toEqual(expect.arrayContaining(bounds));
});
