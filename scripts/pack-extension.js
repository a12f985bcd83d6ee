// Packs the VS Code extension as a .vsix, at the path that is given or else in the current folder.
// npx fetches the packer, which is too large to install with everything else.
const { execSync } = require('node:child_process');
const { join, resolve } = require('node:path');
const { version } = require('../editors/vscode/package.json');

const root = join(__dirname, '..');
const out = resolve(process.argv[2] ?? `semimp-${version}.vsix`);
const flags = '--no-dependencies --skip-license --allow-missing-repository';

require('./bundle-extension')(root);
execSync(`npx --yes @vscode/vsce@3.9.2 package ${flags} --out "${out}"`, {
  cwd: join(root, 'editors', 'vscode'),
  stdio: 'inherit',
});
