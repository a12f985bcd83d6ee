// The example of layout and nested parts: its programs, and those that are generated for it.
import fc from 'fast-check';
import { derive } from '../../compiler/derive';
import { programTexts } from '../../proofs/generators/programs';
import { showPhrase } from '../../proofs/languages/phrases';
import { sem } from '../../semantics/sem';
import { range } from '../../theories/collections';
import { showAction } from '../../theories/notation/print';
import { sourceOf } from '../../theories/text/source';
import { printed, routesFor } from '../languages/support';
import { semimp } from '../support/cli';
import { exampleLanguage, exampleSource, examplesWith } from '../support/examples';
import { readProgram } from '../support/programs';

const snake = exampleLanguage('layout/snake.sem');
const parsed = (text: string) => snake.parse(sourceOf('p', text));

test.each(examplesWith('.snake'))('%s prints what it should by every route, however it was saved', (file) => {
  const { text } = exampleSource(file);
  const expected = exampleSource(file.replace('.snake', '.out')).text;
  for (const saved of [text, text.trimEnd(), text.replaceAll('\n', '\r\n'), text.replaceAll('    ', '\t')]) {
    const program = readProgram(snake, sourceOf(file, saved));
    for (const route of routesFor(program)) expect(printed(program, route)).toBe(expected);
  }
});

test('generated programs are in lines, and read back when they are shown', () => {
  const texts = fc.sample(programTexts(snake), { seed: 1, numRuns: 100 });
  expect(texts.filter((text) => text.includes('\n        ')).length).toBeGreaterThan(10);
  for (const text of texts) {
    const shown = showPhrase(parsed(text), snake, true);
    expect(shown).not.toContain('NEWLINE');
    expect(showAction(sem(snake, parsed(shown)))).toBe(showAction(sem(snake, parsed(text))));
  }
});

test('derive shows a part up to twice', () => {
  const patterns = derive(snake).map(({ pattern }) => pattern);
  expect(patterns.filter((pattern) => pattern.startsWith('local'))).toEqual([
    'local Id1',
    'local Id1 = Exp1',
    'local Id1 = Exp1 , Id2',
  ]);
});

test('every construct is proved', () => {
  const { status, stdout } = semimp(['check', 'examples/layout/snake.sem', '--prove', '--runs', '5']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^\d+ proved; seed/m)]);
});

test('a part may be repeated thousands of times', () => {
  const arms = range(2000).map((i) => `elif n == ${i}: print(${i})\n`);
  const program = readProgram(snake, sourceOf('p', `n = 1999\nif n < 0: pass\n${arms.join('')}`));
  expect(printed(program, 'stack')).toBe('1999\n');
});
