import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { doubtfulTerminals } from '../../semantics/definition/pattern';
import { bundledDefinitions, loadLanguage } from '../../semantics/load';
import { sourceOf, type Source } from '../../theories/text/source';

const doubted = (source: Source) => doubtfulTerminals(loadLanguage(source)).map(({ text }) => text);

test.each([
  ['Expr', ['Expr']],
  ['Epx1 + Ex2', ['Epx1', 'Ex2']],
  ['Id(Expr)', ['Expr']],
  ['say Strng', ['Strng']],
  ['"Expr" exp int If In INT End', []],
])('the pattern %s has the doubtful terminals %j', (pattern, expected) => {
  const text = `language D\nsort Exp : () -> ()\nprogram Exp\nExp [[ ${pattern} ]] = skip`;
  expect(doubted(sourceOf('d.sem', text))).toEqual(expected);
});

test('no bundled definition or example has one', () => {
  const folder = join(__dirname, '../../examples');
  const examples = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.sem'))
    .map((file) => sourceOf(file, readFileSync(join(folder, file), 'utf8')));
  expect(examples).not.toEqual([]);
  expect([...bundledDefinitions.values(), ...examples].flatMap(doubted)).toEqual([]);
});
