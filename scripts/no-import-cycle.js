// An ESLint rule. The usual plug-ins pass over imports of types, which tie files together just as tightly.
const { existsSync, readFileSync, statSync } = require('node:fs');
const { dirname, relative, resolve } = require('node:path');
const { preProcessFile } = require('typescript');

const known = new Map();

function importsIn(text, file) {
  return preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const stem = resolve(dirname(file), fileName);
    const target = fileName.startsWith('.') && [`${stem}.ts`, `${stem}/index.ts`].find(existsSync);
    return target ? [{ target, pos }] : [];
  });
}

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs)
    known.set(file, { mtimeMs, imports: importsIn(readFileSync(file, 'utf8'), file) });
  return known.get(file).imports;
}

/** The shortest chain of imports from one file to another, if there is one. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, files] of chains) {
    if (file === to) return files;
    for (const { target } of importsOf(file)) if (!chains.has(target)) chains.set(target, [...files, target]);
  }
  return undefined;
}

module.exports = {
  create: ({ filename, sourceCode, cwd, report }) => ({
    Program: () => {
      for (const { target, pos } of importsIn(sourceCode.text, filename)) {
        const files = chain(target, filename)?.map((file) => relative(cwd, file));
        if (files) report({ loc: sourceCode.getLocFromIndex(pos), message: `An import cycle: ${files.join(' -> ')}` });
      }
    },
  }),
};
