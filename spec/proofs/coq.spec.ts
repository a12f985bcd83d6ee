// What can be told of an export without Coq. `npm run test:coq` has Coq check it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { languageDevelopment, theoryDevelopment } from '../../proofs/coq/development';
import { comment, Identifiers, show, text } from '../../proofs/coq/gallina';
import { fitNumber, fitRow } from '../../proofs/coq/lengths';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import { S } from '../../theories/s';
import { orThrow } from '../../theories/text/diagnostic';
import { sourceOf } from '../../theories/text/source';
import { root } from '../support/cli';

const read = (path: string) => readFileSync(join(root, path), 'utf8');
const awkward = loadLanguage(sourceOf('awkward.sem', read('spec/coq/awkward.sem')));
const filesOf = (language: typeof awkward) => orThrow(languageDevelopment(language, 1980)).files;

/** What Coq takes for code: all but strings and comments, which nest and may hold strings. */
function codeOf(source: string): string {
  let [depth, code] = [0, ''];
  for (const [token] of source.matchAll(/"[^"]*"|\(\*|\*\)|[^]/g)) {
    if (token === '(*' || token === '*)') depth += token === '(*' ? 1 : -1;
    else if (depth === 0 && !/^"[^]*"$/.test(token)) code += token;
  }
  expect(depth).toBe(0);
  return code;
}

const assumes =
  /\b(Axioms?|Conjecture|Parameters?|Admitted|admit|Abort|Checking|bypass_check|\w+_no_check|native_compute)\b|"/;

test('no file assumes anything or turns a check off, whatever the definition has in its names and texts', () => {
  const files = [...filesOf(awkward), ...theoryDevelopment().files];
  expect(files.some(([, content]) => content.includes('Axiom') || content.includes('65; 120; 105; 111; 109'))).toBe(
    true,
  );
  expect(files.filter(([, content]) => assumes.test(codeOf(content))).map(([path]) => path)).toEqual([]);
});

test('comp is data: an equation without lists runs no step of the derivation', () => {
  const comp = codeOf(filesOf(loadLanguage(bundledDefinition('l'))).get('language/Comp.v') ?? '');
  expect(comp).toContain('Operand 0 1 AExp1_ ~> Operand 0 1 AExp2_ ~> Compute');
  expect(comp).not.toMatch(/derive|\bimp\b|sem_|Bind/);
});

test('the manual shows the theorem as it is exported', () => {
  const [theorem] =
    /^Theorem[^]*?\.$/m.exec(filesOf(loadLanguage(bundledDefinition('l'))).get('language/Correct.v') ?? '') ?? [];
  expect(theorem).toContain('compiler_correct');
  expect(read('docs/coq.md')).toContain(theorem);
});

test('Table2.v quotes each numbered equation of S above its theorem', () => {
  const table = theoryDevelopment().files.get('theory/Table2.v');
  const laws = [...read('theories/s.ts').matchAll(/^law (\d+): +(.*)$/gm)];
  expect(laws).toHaveLength(S.laws().filter(({ name }) => /^\d+$/.test(name)).length);
  for (const [, number, law] of laws)
    expect(table).toContain(`(** ${law.replace(/ +/g, ' ')} *)\nTheorem law${number} `);
});

test.each([
  ['plain', '"plain"'],
  ['a "b" (* c', '"a ""b"" (* c"'],
  ['é\0\n', '(bytes [195; 169; 0; 10]%N)'],
])('the text %j is %s', (content, term) => expect(show(text(content))).toBe(term));

test.each(['*) Qed.', '(*', '(*)', '"', '**))', '(', '*', 'a\n*\u200b)'])('%j stays within its comment', (content) =>
  expect(codeOf(`${comment(content)}after`)).toBe('after'),
);

test('names that differ have identifiers that differ', () => {
  const names = new Identifiers();
  const made = ['Größe', 'Gre', 'Grex2', "Gre'", 'gre', '1', '', 'Gre'].map((name) => names.of(name));
  expect(new Set(made).size).toBe(7);
  expect(made.filter((name) => !/^[A-Z][A-Za-z0-9]*$/.test(name))).toEqual([]);
});

describe('a formula for lengths', () => {
  const grid = [0, 1, 2, 3].flatMap((m) => [0, 1, 2, 3].map((n) => ({ m, n })));
  const observed = <Item>(of: (m: number, n: number) => Item) =>
    grid.map(({ m, n }) => ({ item: of(m, n), lengths: new Map(Object.entries({ m, n })) }));

  test('is linear', () =>
    expect(show(fitNumber(observed((m, n) => 2 * m + n + 1))?.term ?? '')).toBe('((2 * m) + n + 1)'));

  test('is not found for a minimum', () => expect(fitNumber(observed(Math.min))).toBeUndefined());

  test('counts each piece of a row', () =>
    expect(
      show(
        fitRow(
          observed((m, n) => `${'Z'.repeat(m)}T${'Z'.repeat(n)}`),
          [],
        ) ?? '',
      ),
    ).toBe('(times m ["Z"] ++ times 1 ["T"] ++ times n ["Z"])'));
});
