// Whatever is done to a file, reading it gives a result or a positioned diagnostic.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { derive } from '../../compiler/derive';
import { stackCode } from '../../compiler/pipeline';
import { bundledTables } from '../../implementations/tables';
import { chosen, type Choices } from '../../proofs/generators/choices';
import { lawsSuite } from '../../proofs/suites/laws';
import { bundledDefinitions, loadLanguage } from '../../semantics/load';
import { readTheories } from '../../theories/abstract/library';
import { attempt, showDiagnostic } from '../../theories/text/diagnostic';
import { sourceOf, type Source } from '../../theories/text/source';
import { bundled } from '../languages/support';
import { root } from '../support/cli';
import { readProgram } from '../support/programs';

const scale = Number(process.env.SEMIMP_TEST_SCALE ?? 1);
const example = (...path: string[]) => readFileSync(join(root, 'examples', ...path), 'utf8');
const oddities = [
  ...'\n\t\0"\'\\()[]{}*+?,;.!#=-⟦😀\u00a0',
  '\ud800',
  '[[',
  ']]',
  '>-',
  '--',
  '9'.repeat(30),
  '__proto__',
];

function mutated(text: string, choices: Choices): string {
  const pieces = text.match(/\w+|\s+|[^]/g) ?? [];
  for (let edits = 1 + choices.below(3); edits > 0; edits--) {
    const [place, other] = [choices.below(pieces.length + 1), choices.below(pieces.length + 1)];
    const put = choices.among([
      [],
      [choices.among(oddities)],
      pieces.slice(other, other + choices.among([1, 1, 2, 12])),
    ]);
    pieces.splice(place, choices.among([0, 1, 1, 2, 12]), ...put);
  }
  return pieces.slice(0, choices.rarely(20) ? choices.below(pieces.length + 1) : undefined).join('');
}

function fuzz(texts: readonly string[], runs: number, read: (source: Source) => unknown) {
  const ends = new Set<string>();
  const mutants = chosen(40, (choices) => mutated(choices.among(texts), choices));
  const property = fc.property(mutants, (text) => {
    const result = attempt(() => read(sourceOf('mutant', text)));
    if (result._tag === 'Left') expect(showDiagnostic(result.left)).toMatch(/^(mutant|<semimp>\/\w+\.sem):\d+:\d+: \S/);
    ends.add(result._tag);
  });
  fc.assert(property, { seed: 2, numRuns: runs * scale });
  expect(ends).toEqual(new Set(['Left', 'Right']));
}

test('mutated definitions', () => {
  const texts = [
    ...[...bundledDefinitions.values()].map(({ text }) => text),
    example('lplus.sem'),
    example('sugar.sem'),
  ];
  fuzz(texts, 120, (source) => derive(loadLanguage(source)));
});

test('mutated laws', () => {
  fuzz([example('store.laws')], 200, readTheories);
});

const handlers = ['stack.laws', 'handlers.laws'].map((file) => example('handlers', file)).join('\n');

test('mutated theories and tables', () => {
  const tables = [...bundledTables.values()].map(({ text }) => text);
  fuzz([handlers, example('transactions', 'transactions.laws'), ...tables], 200, (source) =>
    lawsSuite(readTheories(source)).claims(),
  );
});

test('mutated definitions over theories', () => {
  const bank = ['transactions.laws', 'bank.sem'].map((file) => example('transactions', file)).join('\n');
  fuzz([bank, `${handlers}\n${example('handlers', 'guarded.sem')}`], 100, (source) => derive(loadLanguage(source)));
});

test.each(['pl0', 'imp', 'tinyc', 'brainfuck', 'moss'])('mutated programs of %s', (name) => {
  const files = readdirSync(join(root, 'examples', name)).filter((file) => !/\.(in|out)$/.test(file));
  const texts = files.map((file) => example(name, file));
  fuzz(texts, 40, (source) => stackCode(readProgram(bundled(name), source), false));
});
