// Runs the commands of each page, in order, in a new folder that holds a copy of examples/.
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch } from '../support/cli';
import { shell } from '../support/commands';
import { matches, stepsIn } from '../support/transcript';

const pages = readdirSync(root)
  .concat(readdirSync(join(root, 'docs')).map((file) => `docs/${file}`))
  .filter((file) => /^(README|docs\/.*)\.md$/.test(file))
  .map((page) => ({ page, steps: stepsIn(readFileSync(join(root, page), 'utf8')) }))
  .filter(({ steps }) => steps.some(({ kind }) => kind === 'command'));

test.each(pages)('the commands of $page print what it shows', ({ page, steps }) => {
  const cwd = scratch();
  // The tutorial starts in an empty folder.
  if (page !== 'docs/tutorial.md') cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules', 'semimp'));
  for (const step of steps) {
    if (step.kind !== 'command') {
      (step.kind === 'file' ? writeFileSync : appendFileSync)(join(cwd, step.name), step.text);
      continue;
    }
    const { status, stdout } = shell(`exec 2>&1\n${step.command}`, cwd);
    expect({ ...step, status, output: matches(step.output, stdout) ? step.output : stdout }).toEqual(step);
  }
});

// The benchmark, with which that page opens, takes minutes.
test.each(readdirSync(join(root, 'docs')).filter((file) => file.endsWith('.md') && file !== 'performance.md'))(
  '%s shows an example that runs before any table of rules',
  (file) => {
    const [opening] = readFileSync(join(root, 'docs', file), 'utf8').split(/^\|/m);
    expect(stepsIn(opening).map(({ kind }) => kind)).toContain('command');
  },
);

test('the tutorial is among them, from a new definition to an executable', () => {
  const steps = pages.find(({ page }) => page === 'docs/tutorial.md')?.steps ?? [];
  const commands = steps.map((step) => (step.kind === 'command' ? step.command : '')).join('\n');
  expect(commands).toMatch(/semimp new[^]*semimp test[^]*--prove[^]*--export[^]*--to exe[^]*\.\/\w/);
});

test.each([
  ['a\nb\n', 'a  \nb', true],
  ['a\n', 'a\nb\n', false],
  ['', 'a\n', false],
  ['a\n…\nd\n', 'a\nb\nc\nd\n', true],
  ['a\n…\nd\n', 'a\nb\nc\n', false],
  ['took … ms\n', 'took 12 ms\n', true],
  ['a…c\n', 'a\nc\n', false],
  ['a.c\n', 'abc\n', false],
])('%j against %j', (shown, printed, expected) => {
  expect(matches(shown, printed)).toBe(expected);
});
