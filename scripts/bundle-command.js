// Bundles the command for a quick start; cli/main.ts loads the result.
const { execFileSync } = require('node:child_process');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { buildSync } = require('esbuild');
const { dependencies } = require('../package.json');

/** ASCII is much quicker to read. What esbuild leaves of other letters is in comments and patterns, which take escapes. */
const ascii = (text) => text.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Every start needs these. The other libraries are loaded when they are used. */
const bundled = ['commander', 'fp-ts'];

function bundleOf(root, entry) {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node20',
    external: Object.keys(dependencies).filter((name) => !bundled.includes(name)),
    // From its ES modules, only what is used of fp-ts is kept.
    mainFields: ['module', 'main'],
    supported: { 'dynamic-import': false, 'template-literal': false },
    logLevel: 'warning',
  });
  // Commander loads this slow module for subcommands that are executables, of which we have none.
  const code = outputFiles[0].text.replace('var childProcess = require("node:child_process");', '');
  const licences = bundled.map(
    (name) => `/* ${name}:\n${readFileSync(join(root, 'node_modules', name, 'LICENSE'))}*/\n`,
  );
  return ascii(`(function (require, __dirname, __filename) {${code}})\n${licences.join('')}`);
}

module.exports = function bundleCommand(root) {
  const folder = join(root, 'dist', 'cli');
  writeFileSync(join(folder, 'bundle.js'), bundleOf(root, 'cli/semimp.ts'));
  writeFileSync(join(folder, 'bundle-run.js'), bundleOf(root, 'cli/run-only.ts'));
  // The first start of each makes its bytecode.
  for (const words of [['--version'], ['run', '--help']])
    execFileSync(process.execPath, [join(folder, 'main.js'), ...words]);
};
