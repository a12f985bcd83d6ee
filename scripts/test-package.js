// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it as a stranger would.
// Both are made from a copy of the working tree. It needs git, and npm's registry.
const { deepEqual, equal, match } = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { serveAnEditor } = require('./test-server');
const { devDependencies } = require('../package.json');

const root = join(__dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'semimp-package-'));

const runIn =
  (cwd) =>
  (command, ...args) =>
    execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

const quietly = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];

function repository() {
  const folder = join(scratch, 'semimp');
  const files = runIn(root)('git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files)
    if (file !== '' && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  const git = (...args) => runIn(folder)('git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  git('init', '--quiet');
  git('add', '--all');
  git('commit', '--quiet', '--no-verify', '--no-gpg-sign', '--message', 'A copy');
  return folder;
}

function tarball(folder) {
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const printed = runIn(folder)('npm', 'pack', '--pack-destination', scratch, ...quietly);
  return join(scratch, printed.trim().split('\n').at(-1));
}

/** The versions that we support. Each is installed from npm's package `node`, in a folder of its own. */
const nodeVersions = ['20.16', '22', '24', '26'];

function installNode(version) {
  const folder = join(scratch, `node-${version}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  runIn(folder)('npm', 'install', `node@${version}`, '--ignore-scripts=false', ...quietly);
  const node = join(folder, 'node_modules', '.bin', 'node');
  match(runIn(folder)(node, '--version'), new RegExp(`^v${version}\\.`));
  return node;
}

async function mainJob(node, cwd) {
  const run = (...args) => execFileSync(node, args, { cwd, encoding: 'utf8', input: '30 25 100000' });
  const semimp = (...args) => run(join('node_modules', 'semimp', 'dist', 'cli', 'main.js'), ...args);
  match(semimp('derive', 'calc.sem'), /^comp\[\[ Id \]\] = contents\(Id\)$/m);
  equal(semimp('run', 'example.calc'), '3628800\n');
  equal(semimp('run', 'node_modules/semimp/examples/factorial.l', '--set', 'n=5'), 'f = 120\nn = 0\n');
  const results = '832040\n15511210043330985984000000\n50000\n';
  for (const level of ['-O0', '-O1']) equal(semimp('run', 'recursion.moss', level), results);
  semimp('compile', 'recursion.moss', '--to', 'js', '-o', 'recursion.js');
  equal(run('recursion.js'), results);
  match(semimp('check', 'calc.sem', '--prove'), /^\d+ proved; /m);
  equal(run('required.cjs'), '42 function\n');
  equal(run('imported.mjs'), '42 tested\n');
  equal(semimp('run', 'node_modules/semimp/examples/lox/counters.lox'), '20\n0.75\n<fn choose>\n');
  match(semimp('test', 'example.calc', 'node_modules/semimp/examples/typed'), /^3 passed, 0 failed$/m);
  await serveAnEditor(node, join('node_modules', 'semimp', 'dist', 'cli', 'main.js'), cwd);
}

async function tryOut(name, specifier, nodes) {
  const folder = join(scratch, name);
  const run = runIn(folder);
  const tool = (bin, ...args) => run(join(folder, 'node_modules', '.bin', bin), ...args);
  cpSync(join(__dirname, 'package'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');

  run('npm', 'install', specifier, ...quietly);
  const installed = (path) => existsSync(join(folder, 'node_modules', path));
  // The server's library needs the protocol's, which our tests use too.
  const forDevelopment = Object.keys(devDependencies).filter((each) => each !== 'vscode-languageserver-protocol');
  deepEqual(forDevelopment.filter(installed), [], 'development dependencies were installed');
  equal(installed('semimp/LICENSE'), true, 'the licence is missing');
  equal(installed('semimp/editors/vscode/dist/extension.js'), true, 'the extension for VS Code is missing');
  equal(installed('semimp/dist/cli/bytecode'), false, 'bytecode was packed');

  tool('semimp', 'new', 'calc');
  for (const node of nodes) await mainJob(node, folder);
  tool('semimp', 'playground', '--out', 'site');
  equal(existsSync(join(folder, 'site', 'page.js')), true, 'the playground is missing');

  const typescript = ['typescript', 'ts-node', '@types/node'].map((each) => `${each}@${devDependencies[each]}`);
  run('npm', 'install', ...typescript, ...quietly);
  equal(tool('ts-node', 'typed.ts'), '42 tested\n');
  // ts-node checks only the file that it runs. This checks our declarations too.
  tool('tsc', '--noEmit');
  console.log(`The package works when installed from ${name}.`);
}

function packExtension() {
  const vsix = join(scratch, 'semimp.vsix');
  runIn(root)(process.execPath, join(__dirname, 'pack-extension.js'), vsix);
  // A zip file has its names uncompressed.
  equal(readFileSync(vsix).includes('extension/dist/extension.js'), true, 'the .vsix lacks its script');
  console.log('The extension for VS Code packs.');
}

async function main() {
  const folder = repository();
  await tryOut('git', `git+${pathToFileURL(folder)}`, [process.execPath]);
  await tryOut('tarball', tarball(folder), nodeVersions.map(installNode));
  packExtension();
}

main().finally(() => rmSync(scratch, { recursive: true, force: true }));
