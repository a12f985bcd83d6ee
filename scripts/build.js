// Builds dist/. It is also jest's global setup, since the tests of the command line run the built command.
const { execFileSync } = require('node:child_process');
const { chmodSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { bundlePlayground } = require('./bundle-playground');

const root = join(__dirname, '..');

// The library runs in browsers too, so it imports the bundled texts instead of reading them from disk.
function embed(folder, extension) {
  const files = readdirSync(folder).filter((file) => file.endsWith(extension));
  const texts = files.sort().map((file) => [basename(file, extension), readFileSync(join(folder, file), 'utf8')]);
  writeFileSync(join(folder, 'texts.json'), JSON.stringify(Object.fromEntries(texts), null, 2));
  // An editor needs a file to go to.
  for (const file of files) cpSync(join(folder, file), join(root, 'dist', 'bundled', file));
}

function build() {
  embed(join(root, 'semantics', 'languages'), '.sem');
  embed(join(root, 'implementations', 'tables'), '.laws');
  embed(join(root, 'theories', 'library'), '.laws');
  embed(join(root, 'proofs', 'coq', 'library'), '.v');
  embed(join(root, 'proofs', 'coq', 'theory'), '.v');
  const tsc = [require.resolve('typescript/bin/tsc'), '--project', 'tsconfig.build.json', '--noCheck'];
  execFileSync(process.execPath, tsc, { cwd: root, stdio: 'inherit' });
  execFileSync(process.execPath, [join(__dirname, 'prepare-equations.js')], { stdio: 'inherit' });
  bundlePlayground(root);
  require('./bundle-command')(root);
  require('./bundle-extension')(root);
  const command = join(root, 'dist', 'cli', 'main.js');
  if (existsSync(command)) chmodSync(command, 0o755);
}

module.exports = build;
if (require.main === module) build();
