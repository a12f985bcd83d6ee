import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as lsp from 'vscode-languageserver-protocol';
import { root, scratch } from '../support/cli';
import { Editor } from './editor';

const meter =
  `theory Meter extends S
operator spend(V) : () -> ()
operator free(A)  : () -> ()
action spend-one = spend(1)
law adds:   spend(V1) ; spend(V2) = spend(V1 + V2)
law doubles: spend(V) = spend(V) ; spend(V)
implementation Count
imp[[ spend(V) ]] = contents(#total) >- z. (z + V)! >- update(#total)
imp[[ free(A) ]]  = contents(#total) >- z. A ; z! >- update(#total)
`.replace('operator free', 'operator spent : () -> Z\noperator free') + 'imp[[ spent ]] = contents(#total)\n';

const base = `language Base
extension .base
uses Meter by Count
sort Exp : () -> Z
program Exp
-- Performs A twice.
action twice(A) = A ; A
Exp [[ Int ]] = spend-one ; Int!
Exp [[ Exp1 + Exp2 ]] left 1 = Exp1 >- z1. Exp2 >- z2. (z1 + z2)!
law swaps: [[ Int1 + Int2 ]] = [[ Int2 + Int1 ]]
`;
const heir = 'language Heir extends Base\nextension .heir\n';

let editor: Editor;
beforeAll(async () => {
  editor = await new Editor(scratch({ 'meter.laws': meter, 'base.sem': base, 'heir.sem': heir })).start();
});
afterAll(() => editor.quit());

const none = (problems: string[]) => problems.length === 0;
const some = (problems: string[]) => problems.length > 0;

test('each faulty equation is marked, and a doubtful terminal gets a warning', async () => {
  editor.open('heir.sem', `${heir}Exp [[ 😀 ]] = skipp\r\nExp [[ b ]] = skip\r\n-- the end\r\n`);
  expect(await editor.problems('heir.sem')).toEqual([
    expect.stringMatching(/^3:16 skipp: unknown action skipp.*did you mean skip\?/),
    expect.stringMatching(/^4:15 skip: ill-sorted equation/),
  ]);
  editor.open('heir.sem', `${heir}Exp [[ minus Expr ]] = 0!`);
  expect(await editor.problems('heir.sem')).toEqual([expect.stringMatching(/^3:14 Expr: warning: /)]);
  editor.open('other.laws', 'theory Other extends Meter\nlaw wrong: spend(1) = \n');
  expect(await editor.problems('other.laws')).toEqual([expect.stringMatching(/^2:\d+ : expected an action/)]);
  editor.close('other.laws');
});

test('a definition that is no file is checked too', async () => {
  editor.open('untitled:Untitled-1', 'language Mine extends L\nCmd [[ x ]] = 1!', 'semimp');
  expect(await editor.problems('untitled:Untitled-1')).toEqual([expect.stringContaining('ill-sorted')]);
  editor.close('untitled:Untitled-1');
});

test.each([
  ['a parent', 'language Heir extends Ba‸se', ['base.sem:1:10 Base']],
  ['a quoted parent', 'language Heir extends "ba‸se.sem"', ['base.sem:1:10 Base']],
  ['a bundled parent', 'language Heir extends ‸L', [expect.stringMatching(/^l.sem:\d+:10 L$/)]],
  ['a theory', `${heir}uses ‸Meter by Count`, ['meter.laws:1:8 Meter']],
  ['an implementation', `${heir}uses Meter by ‸Count`, ['meter.laws:8:16 Count']],
  ['an inherited sort, from an operand', `${heir}Exp [[ - ‸Exp2 ]] = Exp2`, ['base.sem:4:6 Exp']],
  ['an inherited action', `${heir}Exp [[ x ]] = ‸twice(skip) ; 0!`, ['base.sem:7:8 twice']],
  [
    "an operator of the parent's theory, in a broken text",
    `${heir}Exp [[ x ]] = (sp‸end(1) >-`,
    ['meter.laws:2:10 spend'],
  ],
  ['a name with a hyphen', `${heir}Exp [[ x ]] = spend-o‸ne ; 0!`, ['meter.laws:5:8 spend-one']],
  ['its own action, which hides one', `${heir}action twice(A) = A\nExp [[ x ]] = ‸twice(0!)`, ['3:8 twice']],
  ['a variable', `${heir}Exp [[ x ]] = 1! >- twice. ‸twice!`, ['3:21 twice']],
  [
    'the equation that is overridden',
    `${heir}‸override Exp [[ Exp3 + Exp4 ]] = 0!`,
    ['base.sem:9:1 Exp [[ Exp1 + Exp2 ]]'],
  ],
  ['a constructor', 'language H\nuses Prelude\ndata V = a | b(Z)\naction f = ‸b(1)!', ['3:14 b']],
  [
    'a bundled library, through another',
    'language H\nuses Types\naction f = ‸discard',
    [expect.stringMatching(/^prelude.laws:.* discard$/)],
  ],
  ['nothing, for a terminal', `${heir}Exp [[ ‸twice ]] = 0!`, []],
])('a word leads to %s', async (_, text, places) => {
  expect(await editor.definition('heir.sem', text)).toEqual(places);
});

test('references go through the files that it builds on', async () => {
  expect(await editor.references('heir.sem', `${heir}Exp [[ x ]] = ‸spend-one ; 0!`, false)).toEqual([
    '3:15 spend-one',
    'base.sem:8:17 spend-one',
  ]);
});

test.each([
  [
    'a pattern',
    'Exp [[ Exp1 ‸* Exp2 ]] left 2 = Exp1 >- z1. Exp2 >- z2. (z1 * z2)!',
    'Exp : () -> Z\ncomp[[ Exp1 * Exp2 ]] = comp[[ Exp1 ]] -> comp[[ Exp2 ]] -> *',
  ],
  ['an operator', 'Exp [[ set Id ]] = 1! >- upd‸ate(Id) ; 0!', 'update(Id) : Z -> ()'],
  ['a binder', 'Exp [[ odd Exp ]] = Exp >- ‸z. (z + 1)!', 'z. (z + 1)! : Z -> Z'],
  [
    'a use of a named action',
    'Exp [[ x ]] = tw‸ice(1!) >- div',
    'twice(1!) : () -> Z Z\n-- Performs A twice.\naction twice(A) = A ; A',
  ],
  ["a named action's name", 'action ‸drop = z. skip', 'drop : Z -> ()'],
  ["a named action's body", 'action next = ‸readint >- z. (z + 1)!', 'readint : () -> Z'],
  ['an equation beside a broken one', 'Exp [[ y ]] = (\nExp [[ ‸x ]] = 7!', 'Exp : () -> Z\ncomp[[ x ]] = 7!'],
  ['a part of an ill-sorted equation', 'Exp [[ x ]] = ‸readint ; readint', 'readint : () -> Z'],
  ['a comment', 'Exp [[ x ]] = 7! -- tw‸ice', undefined],
])('hovering on %s', async (_, text, shown) => {
  expect(await editor.hover('heir.sem', heir + text)).toBe(shown);
});

test('hovering in a static action, and in a law', async () => {
  const typed = readFileSync(join(root, 'examples', 'typed', 'typed.sem'), 'utf8');
  expect(await editor.hover('typed.sem', typed.replace('Exp >- discard', '‸Exp >- discard'))).toMatch(
    /^Exp : \(\) -> Type\n/,
  );
  expect(await editor.hover('meter.laws', meter.replace('spend(V1 +', '‸spend(V1 +'))).toBe(
    'spend(V1 + V2) : () -> ()\noperator spend(V) : () -> ()',
  );
  for (const name of ['typed.sem', 'meter.laws']) editor.close(name);
});

test.each([
  ['at the start of a line', `${heir}‸`, ['sort', 'law', 'Exp'], ['update']],
  [
    'on a right side',
    `${heir}Exp [[ - Exp2 ]] = Exp2 >- z9. sp‸`,
    ['Exp2', 'z9', 'spend-one', 'twice', 'update', 'skip'],
    ['sort', 'close'],
  ],
  [
    'among heap values',
    'language H\nuses Prelude\ndata V = leaf\naction f = ‸',
    ['close', 'discard', 'leaf', 'Closure'],
    ['reject'],
  ],
  ['in a pattern', `${heir}Exp [[ - E‸`, ['Exp', 'Id'], ['update']],
  ['after extends', 'language Heir extends ‸', ['Base', 'Lox'], ['Meter']],
  ['after uses', `${heir}uses ‸`, ['Meter', 'Types', 'Closures'], ['Base']],
  ['after by', `${heir}uses Meter by ‸`, ['Count'], ['Meter']],
])('completion %s', async (_, text, present, absent) => {
  const labels = Object.values(await editor.completion('heir.sem', text)).flat();
  expect([
    present.filter((label) => !labels.includes(label)),
    absent.filter((label) => labels.includes(label)),
  ]).toEqual([[], []]);
});

test('the outline and the colours of a broken text', async () => {
  const { textDocument } = editor.open('heir.sem', `${heir}data V = a | b(Z) -- two\nExp [[ x\nlaw the same: twice(`);
  const symbols = await editor.connection.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument });
  const shown = ({ name, children = [] }: lsp.DocumentSymbol): unknown =>
    children.length ? [name, children.map(shown)] : name;
  expect((symbols as lsp.DocumentSymbol[]).map(shown)).toEqual([['Heir', [['V', ['a', 'b']], 'Exp [[ x', 'the same']]]);
  expect(await editor.colours('heir.sem')).toEqual(
    expect.arrayContaining(['keyword data', 'function b', 'comment -- two', 'type Exp', 'function twice']),
  );
});

test('a lens checks its law, and a refutation stays marked until the next edit', async () => {
  const lensesIn = async (name: string) =>
    (await editor.connection.sendRequest(lsp.CodeLensRequest.type, { textDocument: { uri: editor.uriOf(name) } })) ??
    [];
  const press = ({ command }: lsp.CodeLens) =>
    editor.connection.sendRequest(lsp.ExecuteCommandRequest.type, { command: '', ...command });
  editor.open('meter.laws');
  const lenses = await lensesIn('meter.laws');
  expect(lenses.map(({ range }) => range.start.line)).toEqual([5, 6]);
  expect(await press(lenses[1])).toMatchObject({ verdict: 'refuted' });
  expect(editor.messages.at(-1)).toMatch(/^Meter by Count: refuted doubles[^]*counterexample/);
  expect(await editor.problems('meter.laws', some)).toEqual([expect.stringMatching(/^7:5 doubles: .*refuted/)]);
  expect((await lensesIn('meter.laws')).map(({ command }) => command?.title)).toEqual([
    'Check this law',
    'refuted: check again',
  ]);
  editor.open('meter.laws', `${meter}\n`);
  expect(await editor.problems('meter.laws')).toEqual([]);
  editor.close('meter.laws');

  expect(await press((await lensesIn('base.sem'))[0])).toMatchObject({ verdict: 'proved' });
});

test('a program follows its definition and all beneath that, in the editor and on the disk', async () => {
  editor.open('heir.sem', heir);
  editor.open('p.heir', 'twice 1');
  expect(await editor.problems('p.heir')).toEqual([expect.stringContaining('syntax error')]);

  const [grown, refreshes] = [`${base}Exp [[ twice Exp ]] = twice(Exp) >- div\n`, editor.refreshes];
  editor.open('base.sem', grown);
  await editor.problems('p.heir', none);
  expect(await editor.colours('p.heir')).toEqual(['keyword twice', 'number 1']);
  expect(editor.refreshes).toBeGreaterThan(refreshes);

  editor.open('base.sem', `${grown}Exp [[ x ]] = skipp`);
  expect(await editor.problems('p.heir', some)).toEqual([
    expect.stringMatching(/^1:1 twice 1: base.sem:12: unknown action/),
  ]);
  expect(await editor.colours('p.heir')).toEqual(['keyword twice', 'number 1']);

  editor.close('base.sem');
  await editor.problems('p.heir', ([first]) => /syntax error/.test(first));
  writeFileSync(join(editor.folder, 'base.sem'), grown);
  await editor.problems('p.heir', none);
});

test('a definition that has never been saved gives its programs a language', async () => {
  editor.open('new/p.fresh', 'x := ');
  expect(await editor.problems('new/p.fresh')).toEqual([]);
  editor.open('new/fresh.sem', 'language Fresh extends L\nextension .fresh');
  expect(await editor.problems('new/p.fresh', some)).toEqual([expect.stringContaining('syntax error')]);
});
