// Bundles the playground into dist/playground/: a page, a style sheet, and one script that holds the worker too.
const { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join, relative, sep } = require('node:path');
const { buildSync } = require('esbuild');

function exampleFiles(folder) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !/\.(out|err|ts)$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name));
  return paths.sort().map((path) => [relative(folder, path).replaceAll(sep, '/'), readFileSync(path, 'utf8')]);
}

/** The licences of the libraries that went into the bundles, which ask to go with every copy. */
function notices(root, bundles) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  return [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
    const file = ['LICENSE', 'LICENSE.md', 'License.txt'].map((each) => join(root, folder, each)).find(existsSync);
    return `${name}\n\n${file ? readFileSync(file, 'utf8').trim() : license}\n`;
  });
}

/** Those, after our own. */
function licences(root, bundles) {
  const own = `semimp\n\n${readFileSync(join(root, 'LICENSE'), 'utf8')}`;
  return [own, ...notices(root, bundles)].join(`\n${'-'.repeat(80)}\n`);
}

function bundlePlayground(root) {
  const site = join(root, 'dist', 'playground');
  const common = { absWorkingDir: root, bundle: true, metafile: true, target: 'es2023', logLevel: 'warning' };
  const examples = { EXAMPLE_FILES: JSON.stringify(exampleFiles(join(root, 'examples'))) };

  // Stand-alone JavaScript carries the text of two functions, so the worker is not minified, and `keepNames` stays off.
  const worker = buildSync({
    ...common,
    entryPoints: ['playground/engine/worker.ts'],
    define: examples,
    external: ['z3-solver'],
    write: false,
  });
  const page = buildSync({
    ...common,
    entryPoints: ['playground/page/main.ts', 'playground/page/style.css'].map((entry) => ({ in: entry, out: 'page' })),
    define: { ...examples, WORKER_SCRIPT: JSON.stringify(worker.outputFiles[0].text) },
    minify: true,
    outdir: site,
  });
  copyFileSync(join(root, 'playground', 'index.html'), join(site, 'index.html'));
  writeFileSync(join(site, 'licences.txt'), licences(root, [worker, page]));
}

module.exports = { bundlePlayground, exampleFiles, licences };
