// Bundles the VS Code extension with the protocol's client, so that it needs no node_modules.
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { buildSync } = require('esbuild');
const { licences } = require('./bundle-playground');

module.exports = function bundleExtension(root) {
  const outdir = join(root, 'editors', 'vscode', 'dist');
  const bundle = buildSync({
    absWorkingDir: root,
    entryPoints: ['editors/vscode/extension.ts'],
    bundle: true,
    minify: true,
    metafile: true,
    platform: 'node',
    target: 'node18',
    external: ['vscode'],
    logLevel: 'warning',
    outdir,
  });
  writeFileSync(join(outdir, 'licences.txt'), licences(root, [bundle]));
};
