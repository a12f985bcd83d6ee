// Stores the derived equations of the bundled languages that have heap values; cli/prepared.ts hands them to the pipeline.
const { mkdirSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { prepared } = require('../dist/compiler/prepared/equations');
const { bundledDefinitions, loadLanguage } = require('../dist/semantics/load');

const folder = join(__dirname, '..', 'dist', 'prepared');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, source] of bundledDefinitions) {
  const language = loadLanguage(source);
  if (language.signature.heap) writeFileSync(join(folder, `${name}.txt`), prepared(language));
}
