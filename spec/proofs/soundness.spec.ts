import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkSuites } from '../../proofs/check';
import { checkReportToJson, showEntry } from '../../proofs/report';
import { soundnessClaims } from '../../proofs/soundness/claim';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import { attempt } from '../../theories/text/diagnostic';
import { sourceOf } from '../../theories/text/source';
import { bundled, printed } from '../languages/support';
import { root } from '../support/cli';
import { readProgram } from '../support/programs';

const texts = {
  tiger: bundledDefinition('tiger').text,
  mincaml: bundledDefinition('mincaml').text,
  listed: readFileSync(join(__dirname, 'listed.sem'), 'utf8'),
  typed: readFileSync(join(root, 'examples/typed/typed.sem'), 'utf8'),
};

async function checked(text: string, runs?: number) {
  const language = loadLanguage(sourceOf('mine.sem', text));
  const report = await checkSuites([{ name: 'Mine', title: '', claims: () => soundnessClaims(language) }], { runs });
  return { language, report, entry: report.laws[0] };
}

test.each([
  [
    'tiger',
    'if ignores its second branch',
    '(Exp2 ; Exp3 ; "the branches"!) >- call(#join)[-> Type]',
    'Exp2 ; Exp3 >- discard',
  ],
  ['tiger', 'a call ignores its arguments', '(y! ; x! ; p2!) >- call(#expect) ; tt!', 'tt!'],
  ['tiger', 'nil is an integer', 'match integers. tt! / else ff!', 'match integers. tt! / nils. tt! / else ff!'],
  ['tiger', 'for ignores its limit', 'expect(Exp2, Exp2, integers) ;\n         nested', 'Exp2 >- discard ; nested'],
  ['tiger', 'a function ignores its body', 'expect(Exp, Exp, result)', 'Exp >- discard'],
  ['tiger', 'a subscript may be anything', '[-> Type] ; expect(Exp, Exp, integers)', '[-> Type] ; Exp >- discard'],
  ['listed', 'an assignment ignores its value', 'expect(Exp, Exp, type-of(Id))', '(Exp ; type-of(Id)) >- x. y. skip'],
  ['listed', 'a list takes any element', 'expect(Exp2, Exp2, x!)', 'Exp2 >- discard'],
  ['mincaml', 'let forgets the type', 'nested(enter(Id, x!) ; Exp2)', 'nested(enter(Id, fresh) ; Exp2)'],
  ['mincaml', 'a comparison ignores one side', 'A1 >- x. agreed(A2, Id, x!) >- y.', 'A1 >- y. A2 >- discard ;'],
  ['typed', 'a variable is always an integer', '(names ; Id! ; x!)', '(names ; Id! ; integer!)'],
] as const)(
  'a short program is found if in %s, %s',
  async (name, _, rule, broken) => {
    expect(texts[name]).toContain(rule);
    const { language, entry } = await checked(texts[name].replace(rule, broken));
    const program = sourceOf('program', entry.counterexample?.instance ?? '');
    expect(entry.verdict).toBe('refuted');
    expect(program.text.length).toBeLessThan(80);
    expect(printed(readProgram(language, program), 'js', '', false)).toMatch(/! program:1:\d+: impossible: /);
    // The sound definition rejects it, or hands it other constants.
    const sound = attempt(() => readProgram(loadLanguage(sourceOf('sound.sem', texts[name])), program));
    expect(sound._tag === 'Left' ? '' : printed(sound.right, 'js', '', false)).not.toContain('impossible');
  },
  120_000,
);

test('a counterexample is shown as a program, in text and in JSON', async () => {
  const { entry, report } = await checked(texts.typed.replace('expect(Exp1, Exp1, boolean)', 'Exp1 >- discard'));
  expect(showEntry(entry)).toMatch(
    /\n +if \d then \w+ else \w+\n +that program is accepted, but.* faults at program:1:1: impossible/,
  );
  expect(JSON.parse(checkReportToJson(report)).laws[0].counterexample).toMatchObject({ isProgram: true });
});

test('a sound definition is tested, and the programs are counted', async () => {
  const { entry } = await checked(texts.typed, 40);
  expect(entry).toMatchObject({
    verdict: 'tested',
    detail: expect.stringMatching(/^\d{3,} of 320\d generated programs accepted$/),
  });
});

test('a static side that accepts next to nothing leaves it undecided', async () => {
  const { entry } = await checked(texts.typed.replace('; Exp >- discard)', '; Exp >- discard ; reject("no"))'), 20);
  expect(entry).toMatchObject({ verdict: 'undecided', detail: expect.stringMatching(/^0 of .* too few/) });
});

test('without runs it is undecided', async () => {
  expect((await checked(texts.typed, 0)).entry).toMatchObject({ verdict: 'undecided', detail: 'nothing was run' });
});

test('an equation with braces is named if no accepted program has it', async () => {
  const { entry } = await checked(
    `${texts.listed}Stmt [[ never Exp,+ ; ]] = { Exp >- discard }  static reject("never")`,
    20,
  );
  expect(entry.detail).toContain('[[ never Exp,+ ; ]]');
});

test('nothing is claimed of a definition that marks no fault as impossible', () => {
  expect(['l', 'lambda', 'lox', 'tiger'].map((name) => soundnessClaims(bundled(name)).length)).toEqual([0, 0, 0, 1]);
});
