// Runs the commands of each page, in order, in a new folder that holds a copy of examples/.
import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch } from '../support/cli';
import { shell } from '../support/commands';
import { matches, stepsIn } from '../support/transcript';

const pages = readdirSync(root)
  .concat(readdirSync(join(root, 'docs')).map((file) => `docs/${file}`))
  .filter((file) => /^(README|docs\/.*)\.md$/.test(file))
  .map((page) => ({ page, steps: stepsIn(readFileSync(join(root, page), 'utf8')) }))
  .filter(({ steps }) => steps.some(({ kind }) => kind === 'command'));

test.each(pages)('the commands of $page print what it shows', ({ steps }) => {
  const cwd = scratch();
  cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
  for (const step of steps) {
    if (step.kind !== 'command') {
      (step.kind === 'file' ? writeFileSync : appendFileSync)(join(cwd, step.name), step.text);
      continue;
    }
    const { status, stdout } = shell(`exec 2>&1\n${step.command}`, cwd);
    expect({ ...step, status, output: matches(step.output, stdout) ? step.output : stdout }).toEqual(step);
  }
});

test('the tutorial is among them, from a new definition to an executable', () => {
  const steps = pages.find(({ page }) => page === 'docs/tutorial.md')?.steps ?? [];
  const commands = steps.map((step) => (step.kind === 'command' ? step.command : '')).join('\n');
  expect(commands).toMatch(/semimp new[^]*--to exe[^]*^\.\//m);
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
