import { doubtfulTerminals } from '../../semantics/definition/pattern';
import { bundledDefinitions, loadLanguage } from '../../semantics/load';
import { exampleLanguage, examplesWith } from '../support/examples';

test('no bundled definition or example has a doubtful terminal', () => {
  const examples = examplesWith('.sem').map(exampleLanguage);
  expect(examples).not.toEqual([]);
  const languages = [...[...bundledDefinitions.values()].map((source) => loadLanguage(source)), ...examples];
  expect(languages.flatMap(doubtfulTerminals).map(({ text }) => text)).toEqual([]);
});
