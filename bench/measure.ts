// Times whole commands, from start to exit. Each is run a few times, in turn with its rivals, and the best time counts.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const root = join(__dirname, '..');
export const scratch = mkdtempSync(join(tmpdir(), 'semimp-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export interface Command {
  readonly words: readonly string[];
  readonly input?: string;
}

export interface Timing {
  readonly seconds: number;
  readonly output: string;
}

export function semimp(...words: string[]): string[] {
  return [process.execPath, join(root, 'dist', 'cli', 'main.js'), ...words];
}

export function installed(program: string): boolean {
  return spawnSync(program, ['--version'], { input: '' }).error === undefined;
}

export function once({ words: [file, ...rest], input = '' }: Command): Timing {
  // Extra certificates triple the time that Node takes to start, which would flatter every ratio to it.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: '' };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(file, rest, { input, env, maxBuffer: 2 ** 29 });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${[file, ...rest].join(' ')} ended with status ${status}\n${String(stderr)}`);
  return { seconds, output: stdout.toString('latin1') };
}

export function race(commands: readonly Command[], rounds: number): Timing[] {
  let best = commands.map(once);
  for (let round = 1; round < rounds; round++) {
    best = commands.map(once).map((timing, i) => (timing.seconds < best[i].seconds ? timing : best[i]));
  }
  return best;
}

export function geometricMean(ratios: readonly number[]): number {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

export function times(ratio: number | undefined): string {
  return ratio === undefined ? '' : `${ratio.toFixed(ratio < 100 ? 2 : 0)}x`;
}

/** One row of a Markdown table. */
export function row(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function heading(...cells: string[]): void {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}

export function target(measure: string, measured: number, bound: number, show: (n: number) => string = times): void {
  row(measure, show(measured), `at most ${show(bound)}`, measured <= bound ? 'met' : '**missed**');
}

export function written(name: string, text: string): string {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

export function expect({ output, seconds }: Timing, line: string): number {
  if (!output.split('\n').includes(line)) throw new Error(`expected the line ${line}`);
  return seconds;
}

export const inSeconds = (seconds: number): string => `${seconds.toFixed(1)} s`;
