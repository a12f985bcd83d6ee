// Has Coq check what `--export` writes. All exports go to one folder, so the library is built once.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findLanguage } from '../../cli/languages';
import { deriveAction } from '../../implementations/derive';
import { languageDevelopment } from '../../proofs/coq/development';
import { exampleOf, examplesFile, generatedExamples } from '../../proofs/coq/examples';
import { exported } from '../../proofs/coq/language';
import { rowsFile } from '../../proofs/coq/rows';
import type { Language } from '../../semantics/language';
import { bundledDefinitions, loadLanguage } from '../../semantics/load';
import type { Action } from '../../theories/terms/action';
import { push, withOperands } from '../../theories/terms/build';
import { orThrow } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { sourceOf } from '../../theories/text/source';
import { root, scratch, semimp } from '../support/cli';
import { generatedDefinition } from './definitions';

const everything = process.env.SEMIMP_COQ === 'all';
const minutes = 15;
jest.setTimeout(minutes * 60_000);

const folder = scratch();
const closed = 'Closed under the global context';

function make(...targets: string[]) {
  const command = `coq_makefile -f _CoqProject -o CoqMakefile && make -f CoqMakefile ${targets.join(' ')} 2>&1`;
  const options = { cwd: folder, encoding: 'utf8', timeout: minutes * 60_000, maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync('sh', ['-c', command], options);
  return { status, output: stdout + stderr };
}

function expectAccepted(theorems = 1) {
  const { status, output } = make();
  expect(status === 0 && !/warning|axiom/i.test(output) ? 'accepted' : output.slice(0, 4000)).toBe('accepted');
  expect(output.split(closed)).toHaveLength(theorems + 1);
}

/** Coq must stop at a proof in this file, and not at a mistake in the text. */
function expectRejectedIn(file: string) {
  const { status, output } = make();
  expect(status).not.toBe(0);
  expect(output).toMatch(
    new RegExp(`File "./${file}", line \\d+[^]*Error:[^]*(Unable to unify|Tactic failure|No applicable)`),
  );
  expect(output).not.toContain(closed);
}

function write(language: Language, derive = deriveAction) {
  for (const [path, content] of orThrow(languageDevelopment(language, 1980, derive)).files)
    if (!path.startsWith('library/')) writeFileSync(join(folder, path), content);
}

/** Does something with one piece of a file changed, and then puts the file back. */
function corrupted(path: string, right: string, wrong: string, then: () => void) {
  const [place, original] = [join(folder, path), readFileSync(join(folder, path), 'utf8')];
  expect(original).toContain(right);
  writeFileSync(place, original.replace(right, wrong));
  try {
    then();
  } finally {
    writeFileSync(place, original);
  }
}

/** Table 7 without its `flip`, where the sorts do not notice. */
function withoutFlip(action: Action): Action {
  const [first, second] = action.operands.map(withoutFlip);
  const rebuilt = withOperands(action, action.operands.length === 2 ? [first, second] : first ? [first] : []);
  return (action.kind === 'pass' && ifPossible(() => push(first, second, action.count))) || rebuilt;
}

describe('the command', () => {
  test.each(['L', 'pl0', 'lambda'])('exports %s, and Coq accepts it', (name) => {
    expect(semimp(['check', name, '--prove', '--runs', '20', '--export', folder]).status).toBe(0);
    expectAccepted();
    expect(readFileSync(join(folder, 'language/Examples.v'), 'utf8')).toContain('Example example4');
  });

  test('exports Table 2 and the laws of imp, and Coq accepts them', () => {
    expect(semimp(['check', 'S', '--prove', '--runs', '0', '--export', folder]).status).toBe(0);
    expectAccepted(2);
    writeFileSync(join(folder, 'theory/Rows.v'), rowsFile(withoutFlip));
    expectRejectedIn('theory/Rows.v');
  });
});

const programsOf = (language: Language): string[] =>
  readdirSync(join(root, 'examples'), { recursive: true, encoding: 'utf8' })
    .filter((file) => language.extensions.some((extension) => file.endsWith(extension)))
    .map((file) => readFileSync(join(root, 'examples', file), 'utf8'));

/** With many more examples than an export has, which tests the library's meaning against the model. */
function expectLanguageAccepted(language: Language) {
  write(language);
  const written = programsOf(language).flatMap((text) => ifPossible(() => exampleOf(text, language)) ?? []);
  const largest = generatedExamples(language, 1).sort((a, b) => b.constructs.size - a.constructs.size);
  const examples = [...written, ...largest.slice(0, everything ? 60 : 30)];
  expect(examples.length).toBeGreaterThan(0);
  writeFileSync(join(folder, 'language/Examples.v'), examplesFile(exported(language, deriveAction), examples));
  expectAccepted();
}

const inExamples = readdirSync(join(root, 'examples'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.sem'))
  .map((file) => `examples/${file}`);

test.each(['spec/coq/awkward.sem', ...(everything ? [...bundledDefinitions.keys(), ...inExamples] : [])])(
  'Coq accepts %s',
  (name) => expectLanguageAccepted(findLanguage(name.endsWith('.sem') ? join(root, name) : name)),
);

test.each(everything ? [1, 2, 3, 4, 5, 6, 7, 8] : [1, 2])('Coq accepts generated definition %i', (seed) => {
  const language = loadLanguage(
    sourceOf('generated.sem', generatedDefinition(seed, everything ? 25 : 8, seed % 2 === 0)),
  );
  expect(language.constructs.length).toBeGreaterThan(10);
  expectLanguageAccepted(language);
});

describe('Coq rejects', () => {
  const L = findLanguage('L');
  beforeEach(() => write(L));

  test('a changed equation of sem', () =>
    corrupted('language/Sem.v', '(Function "-") [Var "z1"; Var "z2"]', '(Function "-") [Var "z2"; Var "z1"]', () =>
      expectRejectedIn('language/Induction.v'),
    ));

  test('a changed equation of comp', () =>
    corrupted('language/Comp.v', '~> Switch', '', () => expectRejectedIn('language/Induction.v')));

  test('changed code for one length of a list', () => {
    write(findLanguage('while'));
    corrupted('language/Comp.v', 'Flip 3 3', 'Flip 0 3', () => expectRejectedIn('language/Induction.v'));
  });

  test('a changed result of an example', () =>
    corrupted('language/Examples.v', 'Ended [] ""', 'Ended [] "?"', () =>
      expect(make('language/Examples.vo').output).toMatch(/Examples.v", line \d+[^]*Unable to unify/),
    ));

  test('the code of an imp that has lost its flip', () => {
    write(findLanguage('pl0'), (meaning) => deriveAction(withoutFlip(meaning)));
    expectRejectedIn('language/Induction.v');
  });

  test('a changed rule of its own imp', () =>
    corrupted('library/Imp.v', 'Push n (imp A ~> Flip n (target A))', 'Push n (imp A ~> Flip 0 (target A))', () =>
      expectRejectedIn('library/Imp.v'),
    ));
});
