#!/usr/bin/env node
// Finding and compiling two hundred modules takes several times as long as a small run. So the build bundles the command
// into one file, and each Node that runs it keeps V8's bytecode for it.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

const saveAt = process.env.SEMIMP_SAVE_BYTECODE;
/** `run` has a smaller bundle to itself. A run that saves bytecode goes by the bundle that it is for. */
const stem = (saveAt ? saveAt.endsWith('-run') : process.argv[2] === 'run') ? 'bundle-run' : 'bundle';
const bundle = join(__dirname, `${stem}.js`);
// Node 21 lacks the checksum, and so goes without bytecode.
const { crc32 } = process.getBuiltinModule?.('node:zlib') ?? {};

/** Beside the bundle, or in the user's cache if that is read-only. */
function places(name: string): string[] {
  const { XDG_CACHE_HOME: cache, HOME: home } = process.env;
  const spare = cache || (home && join(home, '.cache'));
  return [join(__dirname, 'bytecode', name), ...(spare ? [join(spare, 'semimp', name)] : [])];
}

/** The cache only saves time, so no trouble with it is an error. */
function quietly<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/**
 * V8 trusts bytecode, and crashes on any that is damaged or that another build of Node made. So a file is named after the
 * very executable, and starts with a checksum of that name, the source and the bytecode.
 */
function cacheFor(source: Buffer): { load: () => Buffer | undefined; save: (path: string, code: Buffer) => void } {
  const { size, mtimeMs } = fs.statSync(process.execPath);
  const name = [process.version, process.arch, size, Math.floor(mtimeMs), stem].join('-');
  const checksum = (code: Buffer): number => crc32(code, crc32(source, crc32(name)));

  const read = (path: string): Buffer | undefined => {
    const file = fs.readFileSync(path);
    return file.readUInt32LE() === checksum(file.subarray(4)) ? file.subarray(4) : undefined;
  };
  // V8 has bytecode only for the functions that have run, so these runs pass through most of the pipeline. Each adds to the last.
  const make = (path: string): Buffer | undefined => {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.accessSync(dirname(path), fs.constants.W_OK);
    // In the user's folder, a definition of theirs might claim an example.
    const cwd = join(__dirname, '..', '..', 'examples');
    const options = { cwd, input: '100', env: { ...process.env, NODE_OPTIONS: '', SEMIMP_SAVE_BYTECODE: path } };
    for (const example of ['moss/sieve.moss', 'tiger/tree.tig', 'lucid/factorial.lucid']) {
      process
        .getBuiltinModule('node:child_process')
        .execFileSync(process.execPath, [__filename, 'run', example], { ...options, stdio: 'pipe' });
    }
    return read(path);
  };
  const first = (get: typeof read): Buffer | undefined =>
    places(name).reduce<Buffer | undefined>((code, path) => code ?? quietly(() => get(path)), undefined);

  return {
    load: () => (saveAt ? quietly(() => read(saveAt)) : (first(read) ?? first(make))),
    save: (path, code) => {
      const [head, temporary] = [Buffer.alloc(4), `${path}.${process.pid}`];
      head.writeUInt32LE(checksum(code));
      try {
        fs.writeFileSync(temporary, Buffer.concat([head, code]));
        fs.renameSync(temporary, path);
      } finally {
        fs.rmSync(temporary, { force: true });
      }
    },
  };
}

if (fs.existsSync(bundle)) {
  const source = fs.readFileSync(bundle);
  const cache = crc32 === undefined ? undefined : quietly(() => cacheFor(source));
  const script = new Script(source.toString('latin1'), {
    filename: bundle,
    cachedData: cache?.load(),
  });
  if (saveAt) process.on('exit', () => cache?.save(saveAt, script.createCachedData()));
  // Left to itself, Node would first take its heap apart.
  process.once('beforeExit', () => process.exit());
  script.runInThisContext()(require, __dirname, bundle);
} else void import('./semimp');
