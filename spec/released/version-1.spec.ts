// Version 1's own files, with the results that version 1 gave, against today's build. Nothing in version-1/ may change.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { right } from 'fp-ts/Either';
import ts from 'typescript';
import { decodeLink } from '../../playground/link';
import { testCaseFiles } from '../support/case-file';
import { root, scratch, semimp, spawn } from '../support/cli';
import { commandQuestions } from '../support/commands';

const version = join(__dirname, 'version-1');
const stored = (file: string) => readFileSync(join(version, file), 'utf8');

/** A copy of the files, with today's build installed beside them. */
const cwd = scratch();
const library = join(cwd, 'library');
let typeErrors: string[];

beforeAll(() => {
  cpSync(version, cwd, { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules', 'semimp'));
  symlinkSync(join(root, 'node_modules', 'fp-ts'), join(cwd, 'node_modules', 'fp-ts'));

  // Each example of the manual defines one constant, which is exported here so that a case can look at it.
  for (const [, example] of stored('library/library.md').matchAll(/^```ts\n([^]*?)^```$/gm)) {
    const [, name] = /^const (\w+)/m.exec(example) ?? [];
    writeFileSync(join(library, `${name}.ts`), `${example}export { ${name} };\n`);
  }
  const sources = readdirSync(library).filter((file) => file.endsWith('.ts'));
  const program = ts.createProgram(
    sources.map((file) => join(library, file)),
    {
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.Node16,
      lib: ['lib.es2023.d.ts'],
      types: ['node'],
      typeRoots: [join(root, 'node_modules', '@types')],
      strict: true,
      skipLibCheck: true,
    },
  );
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => cwd, getNewLine: () => '\n' };
  typeErrors = ts.getPreEmitDiagnostics(program).map((error) => ts.formatDiagnostic(error, host));
  program.emit();
});

const checked = (args: string) => JSON.parse(semimp(['check', ...args.split(' '), '--json'], { cwd }).stdout);

testCaseFiles(version, {
  ...commandQuestions(() => cwd),
  // Which counterexample a seed finds may change, but no verdict may.
  verdicts: ({ argument }) =>
    checked(argument)
      .laws.map(({ verdict, name }) => `${verdict} ${name}`)
      .join('\n'),
});

test('programs that were written against its types still compile', () => expect(typeErrors).toEqual([]));

test.each(
  stored('exports.out')
    .trim()
    .split('\n\n')
    .map((block) => block.split('\n')),
)('%s has all that it had', (path, ...names) => {
  const { stdout } = spawn(process.execPath, ['-p', `Object.keys(${path}).join(' ')`], { cwd });
  expect(stdout.trim().split(' ')).toEqual(expect.arrayContaining(names));
});

test('check --json still has each field, with its type', () => {
  const types = (json: unknown) =>
    JSON.parse(JSON.stringify(json), (_, value) => (typeof value === 'object' ? value : typeof value));
  const [then, now] = [JSON.parse(stored('check-json.out')), checked('laws/store.laws --prove --seed 7 --runs 50')];
  expect(types(now)).toMatchObject(types(then));
  expect(now).toMatchObject({
    seed: then.seed,
    laws: then.laws.map(({ name, verdict, suite }) => ({ name, verdict, suite })),
  });
});

test('its link to the playground opens', async () => {
  const [link, session] = stored('link.out').split('\n');
  expect(await decodeLink(link)).toMatchObject(right(JSON.parse(session)));
});
