import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { doubtfulTerminals } from '../../semantics/definition/pattern';
import { bundledDefinitions, loadLanguage } from '../../semantics/load';
import { sourceOf, type Source } from '../../theories/text/source';

const doubted = (source: Source) => doubtfulTerminals(loadLanguage(source)).map(({ text }) => text);

test('no bundled definition or example has one', () => {
  const folder = join(__dirname, '../../examples');
  const examples = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.sem'))
    .map((file) => sourceOf(file, readFileSync(join(folder, file), 'utf8')));
  expect(examples).not.toEqual([]);
  expect([...bundledDefinitions.values(), ...examples].flatMap(doubted)).toEqual([]);
});
