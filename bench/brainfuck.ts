// Other people's Brainfuck programs, against gcc on a plain translation. BRAINFUCK names the folder that holds them:
// `testing/` of github.com/rdebath/Brainfuck.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { heading, race, row, scratch, semimp, times } from './measure';

const programs = ['Mandelbrot', 'Hanoi', 'Factor'];

const statements: Readonly<Record<string, (count: number) => string>> = {
  '>': (count) => `p += ${count};`,
  '<': (count) => `p -= ${count};`,
  '+': (count) => `*p += ${count};`,
  '-': (count) => `*p -= ${count};`,
  '.': () => 'putchar(*p);',
  ',': () => 'if ((c = getchar()) != EOF) *p = c;',
  '[': () => 'while (*p) {',
  ']': () => '}',
};

/** One statement for each command, or for each run of one of `><+-`. Nothing is checked. */
function translated(program: string): string {
  const runs = program.replace(/[^-+<>.,[\]]/g, '').match(/>+|<+|\++|-+|./g) ?? [];
  return [
    '#include <stdio.h>',
    'static unsigned char tape[1 << 20];',
    'int main(void) {',
    'unsigned char *p = tape + (1 << 16);',
    'int c;',
    ...runs.map((run) => statements[run[0]](run.length)),
    '}\n',
  ].join('\n');
}

export interface BrainfuckRatios {
  /** Of `run` to the rival's build and run together. */
  readonly run: number;
  readonly build: number;
}

function measureProgram(folder: string, name: string, rounds: number): BrainfuckRatios {
  const [program, given] = ['.b', '.in'].map((extension) => join(folder, name + extension));
  const [source, rival, native] = ['rival.c', 'rival', 'native'].map((file) => join(scratch, file));
  const input = existsSync(given) ? readFileSync(given, 'utf8') : '';
  writeFileSync(source, translated(readFileSync(program, 'latin1')));
  const timings = race(
    [
      { words: ['gcc', '-O2', source, '-o', rival] },
      { words: [rival], input },
      { words: semimp('compile', program, '--to', 'exe', '-o', native) },
      { words: [native], input },
      { words: semimp('run', program), input },
    ],
    rounds,
  );
  const [gcc, theirs, build, ours, run] = timings;
  if (theirs.output === '' || ours.output !== theirs.output || run.output !== theirs.output)
    throw new Error(`${name} does not agree with its translation`);
  const ratios = { run: run.seconds / (gcc.seconds + theirs.seconds), build: build.seconds / gcc.seconds };
  row(name, ...timings.map(({ seconds }) => `${seconds.toFixed(2)} s`), times(ratios.run), times(ratios.build));
  return ratios;
}

export function measureBrainfuck(wanted: (name: string) => boolean, rounds: number): BrainfuckRatios[] {
  const folder = process.env.BRAINFUCK;
  const names = programs.filter((name) => wanted(`brainfuck ${name.toLowerCase()}`));
  if (!folder || names.length === 0) return [];
  heading('Program', 'gcc', 'Its run', 'Our build', 'Its run', '`run`', '`run` against both', 'Build against gcc');
  return names.map((name) => measureProgram(folder, name, rounds));
}
