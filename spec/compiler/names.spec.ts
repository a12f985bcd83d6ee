import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { entry } from '../../theories/collections';
import { root } from '../support/cli';

const folders = ['theories', 'semantics', 'implementations', 'printing', 'compiler', 'proofs', 'cli', 'playground'];

test("no type's name is declared in three files", () => {
  const homes = new Map<string, string[]>();
  for (const folder of folders) {
    for (const file of readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })) {
      const text = file.endsWith('.ts') ? readFileSync(join(root, folder, file), 'utf8') : '';
      for (const [, name] of text.matchAll(/^(?:export )?(?:interface|type|class) (\w+)/gm))
        entry(homes, name, () => []).push(join(folder, file));
    }
  }
  expect(homes.has('Action')).toBe(true);
  expect([...homes].filter(([, files]) => files.length > 2)).toEqual([]);
});
