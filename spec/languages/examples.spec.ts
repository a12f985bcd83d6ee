// Each program in examples/LANGUAGE/ has its expected output in a .out file beside it, and any input in a .in file.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { usualRoute } from '../../compiler/execute';
import { diagnose } from '../../compiler/pipeline';
import { bundledDefinition, bundledDefinitions, loadLanguage } from '../../semantics/load';
import { readTheories } from '../../theories/abstract/library';
import { bundledLibraries } from '../../theories/library';
import { sourceOf } from '../../theories/text/source';
import { root } from '../support/cli';
import { errorOf } from '../support/notation';
import { readProgram } from '../support/programs';
import { bundled, printed, routesFor, runNatively } from './support';

describe.each(['pl0', 'imp', 'tinyc', 'brainfuck', 'moss', 'lambda', 'lox', 'tiger', 'mincaml'])('%s', (name) => {
  const language = bundled(name);
  const folder = join(root, 'examples', name);
  const text = (file: string) => readFileSync(join(folder, file), 'utf8');
  const files = readdirSync(folder).filter((file) => language.extensions.includes(extname(file)));

  test.each(files)('%s prints what it should by every route', (file) => {
    const [inputFile, outputFile] = ['.in', '.out'].map((ending) => file.replace(/\.\w+$/, ending));
    const [input, expected] = [existsSync(join(folder, inputFile)) ? text(inputFile) : '', text(outputFile)];
    const program = readProgram(language, sourceOf(file, text(file)));
    for (const route of routesFor(program)) expect([route, printed(program, route, input)]).toEqual([route, expected]);
    expect(printed(program, usualRoute(program), input, false)).toBe(expected);
    expect(runNatively(program, input)).toEqual({ status: 0, stdout: expected, stderr: '' });
  });
});

test.each([...bundledDefinitions])('%s passes the checks that a run spares it', (name, { text }) => {
  expect(loadLanguage(sourceOf('copy.sem', text)).name.toLowerCase()).toBe(name);
});

test.each([
  ['pl0', 100],
  ['brainfuck', 30],
  ['lambda', 50],
  ['lox', 300],
  ['tiger', 400],
  ['mincaml', 200],
])('the definition of %s is under %d lines', (name, lines) => {
  expect(bundledDefinition(name).text.trimEnd().split('\n').length).toBeLessThan(lines);
});

test.each([
  ['parameters', (list: string) => `fun f(${list}) {}`],
  ['arguments', (list: string) => `f(${list});`],
])('a Lox function has at most 255 %s', (what, text) => {
  const read = (count: number) => () =>
    readProgram(bundled('lox'), sourceOf('p', text(Array.from({ length: count }, (_, i) => `a${i}`).join(', '))));
  expect(read(255)).not.toThrow();
  expect(errorOf(read(257)).match(/^p:.*/gm)).toEqual([expect.stringContaining(`more than 255 ${what}`)]);
});

test.each([...bundledLibraries])('the theory %s passes them too', (name, { text }) => {
  expect(readTheories(sourceOf('copy.laws', text)).at(-1).name.toLowerCase()).toBe(name);
});

test.each(['tiger', 'mincaml', 'lucid'])('the static side of %s uses its own names well', (name) => {
  const language = loadLanguage(sourceOf('copy.sem', bundledDefinition(name).text));
  const folder = join(root, 'examples', name);
  const files = readdirSync(folder).filter((file) => language.extensions.includes(extname(file)));
  const read = files.map((file) => diagnose(language, sourceOf(file, readFileSync(join(folder, file), 'utf8'))));
  expect(files.filter((_, i) => read[i]._tag === 'Left')).toEqual(
    name === 'lucid' ? ['factorial.lucid', 'root.lucid'] : [],
  );
});
