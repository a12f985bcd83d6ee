// Programs with heap values, each beside what a specialist's tool makes of it: clox, a twin in C, or ocamlopt.
// CLOX is the path of clox, and LOX_BENCHMARKS that of the folder test/benchmark of Crafting Interpreters.
import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import {
  geometricMean,
  heading,
  installed,
  once,
  race,
  row,
  scratch,
  semimp,
  target,
  times,
  type Timing,
} from './measure';

interface Group {
  readonly language: string;
  readonly rival: string;
  readonly files: readonly string[];
  /** The command that runs the rival's version, unless the rival rejects the program. */
  readonly prepare: (file: string) => string[] | undefined;
  /** What must be the same for each, and what each has cost. */
  readonly judge: (file: string, timing: Timing) => { readonly answer: string; readonly cost: number };
  readonly bounds: { readonly run: number; readonly native: number };
}

const twin = join(scratch, 'twin');

function filesIn(folder: string, extension: string): string[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(extension));
  return names.sort().map((name) => join(folder, name));
}

const ours = (extension: string): string[] => filesIn(join(__dirname, 'programs'), extension);

const exactly: Group['judge'] = (_, { output, seconds }) => ({ answer: output, cost: seconds });

/**
 * The book's programs print their own times, which are left out; and clox prints only six digits of any number. One of
 * them runs for a fixed time, and prints a sum and then how many batches it got through.
 */
const asInTheBook: Group['judge'] = (file, { output, seconds }) => {
  const lines = output.trimEnd().split('\n');
  if (parse(file).name.endsWith('_batch')) {
    const [sum, batches] = lines.map(Number);
    return { answer: (sum / batches).toPrecision(4), cost: seconds / batches };
  }
  const isTime = (i: number): boolean => i === lines.length - 1 || /^(loop|elapsed)$/.test(lines[i - 1]);
  const rounded = (line: string): string => (Number.isNaN(Number(line)) ? line : Number(line).toPrecision(6));
  const answers = lines.filter((_, i) => !isTime(i)).map(rounded);
  return { answer: answers.join('\n'), cost: seconds };
};

function groups(): Group[] {
  const { CLOX: clox = '', LOX_BENCHMARKS: book } = process.env;
  const rejection = 65;
  return [
    {
      language: 'Lox',
      rival: 'clox',
      files: clox && book ? filesIn(book, '.lox') : [],
      prepare: (file) => (spawnSync(clox, [file], { timeout: 200 }).status === rejection ? undefined : [clox, file]),
      judge: asInTheBook,
      bounds: { run: 1, native: 0.8 },
    },
    {
      language: 'Tiger',
      rival: 'C',
      files: ours('.tig'),
      prepare: (file) => (once({ words: ['gcc', '-O2', file.replace(/tig$/, 'c'), '-o', twin] }), [twin]),
      judge: exactly,
      bounds: { run: 2.5, native: 1.3 },
    },
    {
      language: 'MinCaml',
      rival: 'ocamlopt',
      files: installed('ocamlopt') ? ours('.ml') : [],
      prepare: (file) => {
        // ocamlopt leaves its objects beside the source.
        copyFileSync(file, `${twin}.ml`);
        once({ words: ['ocamlopt', '-O3', '-inline', '200', '-w', '-a', `${twin}.ml`, '-o', twin] });
        return [twin];
      },
      judge: exactly,
      bounds: { run: 2.5, native: 1.3 },
    },
  ];
}

function measureProgram(group: Group, file: string, rounds: number): { native: number; run: number }[] {
  const [words, executable] = [group.prepare(file), join(scratch, 'native')];
  if (words === undefined) return (row(basename(file), 'rejects it', '', ''), []);
  once({ words: semimp('compile', file, '--to', 'exe', '-o', executable) });
  const timings = race([{ words }, { words: [executable] }, { words: semimp('run', file) }], rounds);
  const [rival, ...others] = timings.map((timing) => group.judge(file, timing));
  if (others.some(({ answer }) => answer !== rival.answer))
    throw new Error(`${file} does not agree with ${group.rival}`);
  const [native, run] = others.map(({ cost }) => cost / rival.cost);
  row(basename(file), `${timings[0].seconds.toFixed(2)} s`, times(native), times(run));
  return [{ native, run }];
}

export function measureRivals(wanted: (name: string) => boolean, rounds: number): void {
  for (const group of groups()) {
    const { language, rival, bounds } = group;
    const files = group.files.filter((file) => wanted(basename(file)) || wanted(language.toLowerCase()));
    if (files.length === 0) continue;
    heading(language, rival, 'Native', '`run`');
    const ratios = files.flatMap((file) => measureProgram(group, file, rounds));
    heading('Measure', 'Measured', 'Target', '');
    target(
      `${language} natively against ${rival}, geometric mean`,
      geometricMean(ratios.map(({ native }) => native)),
      bounds.native,
    );
    target(
      `${language} by \`run\` against ${rival}, geometric mean`,
      geometricMean(ratios.map(({ run }) => run)),
      bounds.run,
    );
  }
}
