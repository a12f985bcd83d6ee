import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { contributes, main } from '../../editors/vscode/package.json';
import { bundledDefinitions, glance } from '../../semantics/load';
import { root } from '../support/cli';

test('the build makes the file that VS Code loads', () => {
  expect(existsSync(join(root, 'editors', 'vscode', main))).toBe(true);
});

test("the programs that it claims are bundled languages'", () => {
  const bundled = [...bundledDefinitions.values()].flatMap((source) => glance(source).extensions);
  expect(bundled).toEqual(expect.arrayContaining(contributes.languages[1].extensions));
});
