// Bundles the command for a quick start; cli/main.ts loads the result.
const { execFileSync } = require('node:child_process');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { buildSync } = require('esbuild');
const { dependencies } = require('../package.json');

/** ASCII is much quicker to read. What esbuild leaves of other letters is in comments and patterns, which take escapes. */
const ascii = (text) => text.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

module.exports = function bundleCommand(root) {
  const folder = join(root, 'dist', 'cli');
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: ['cli/semimp.ts'],
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node20',
    // Every start needs Commander. The other libraries are loaded when they are used.
    external: Object.keys(dependencies).filter((name) => name !== 'commander'),
    supported: { 'dynamic-import': false, 'template-literal': false },
    logLevel: 'warning',
  });
  // Commander loads this slow module for subcommands that are executables, of which we have none.
  const code = outputFiles[0].text.replace('var childProcess = require("node:child_process");', '');
  const licence = readFileSync(join(root, 'node_modules', 'commander', 'LICENSE'), 'utf8');
  const text = `(function (require, __dirname, __filename) {${code}})\n/* Commander:\n${licence}*/\n`;
  writeFileSync(join(folder, 'bundle.js'), ascii(text));
  // The first start makes the bytecode.
  execFileSync(process.execPath, [join(folder, 'main.js'), '--version']);
};
