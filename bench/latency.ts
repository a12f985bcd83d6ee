// What a user waits for besides the program's own work.
import { range } from '../theories/collections';
import { expect, inSeconds, once, race, semimp, target, written } from './measure';

export function measureOverflow(rounds: number): void {
  const loop = 'while i <= n do (s := s + i; i := su i)';
  const programs = ['x := m + 1', 'x := m * m'].map((start, i) => written(`overflow${i}.l`, `${start}; ${loop}`));
  const commands = programs.map((file) => ({
    words: semimp('run', file, '--set', 'n=2000000000', '--set', `m=${2 ** 40}`),
  }));
  const [without, overflowing] = race(commands, rounds).map((timing) => expect(timing, 's = 2000000001000000000'));
  target('one early overflow, against the run without it', overflowing / without, 2);
}

/** Assignments, choices and loops over 100 cells, all of which depend on the input. */
function longProgram(statements: number): string {
  const cell = (i: number): string => `x${i % 100}`;
  const forms = [
    (i: number): string => `${cell(i)} := ${cell(i + 7)} - ${cell(i + 31)} * 0 + n`,
    (i: number): string => `if ${cell(i)} <= ${i} then ${cell(i + 1)} := su ${cell(i + 2)} else ${cell(i + 3)} := n`,
    (i: number): string => `${cell(i + 5)} := let n be ${i} in n + ${cell(i)}`,
    (i: number): string => `while ${cell(i)} >= n + ${i} do ${cell(i)} := ${cell(i)} - ${i} * 9`,
    (): string => 's := s + n',
  ];
  return range(statements)
    .map((i) => forms[i % forms.length](i))
    .join(';\n');
}

export function measureScale(): void {
  const reporter = written(
    'memory.js',
    "process.on('exit', () => console.log(`peak ${process.resourceUsage().maxRSS}`));",
  );
  const [short, long] = [10_000, 100_000].map((statements) => {
    const [node, ...words] = semimp('run', written('long.l', longProgram(statements)), '--set', 'n=5', '-O1');
    // A process inherits its parent's peak, so a small shell goes between.
    const timing = once({ words: ['sh', '-c', '"$@"; exit', 'sh', node, '--require', reporter, ...words] });
    return {
      seconds: expect(timing, `s = ${statements}`),
      gigabytes: Number(/^peak (\d+)/m.exec(timing.output)?.[1]) / 2 ** 20,
    };
  });
  target('100,000 statements, against 10,000', long.seconds / short.seconds, 13);
  target('the same, in memory', long.gigabytes / short.gigabytes, 13);
  target('100,000 statements, time', long.seconds, 15, inSeconds);
  target('100,000 statements, memory', long.gigabytes, 1.5, (size) => `${size.toFixed(2)} GB`);
}

/** Definitions, laws and programs that are far larger, or go on for far longer, than anyone means them to. */
export function measureExtremes(): void {
  const language = (name: string, right: string): string =>
    written(name, `language T\nsort Exp : () -> Z\nprogram Exp\nExp [[ Int ]] = Int!\nExp [[ big Exp ]] = ${right}\n`);
  const sum = (terms: readonly string[]): string => `(${terms.join(' + ')})!`;
  const names = range(200).map((i) => `z${i}`);
  const checked = {
    'an equation with a sum of 50,000 terms': language('sum.sem', `Exp >- z. ${sum(Array(50_000).fill('z'))}`),
    'a law with such a sum': written(
      'sum.laws',
      `theory T extends S\nlaw big: ${sum(Array(50_000).fill('V'))} = (50000 * V)!\n`,
    ),
    'an equation with 200 live variables': language(
      'live.sem',
      names.map((z) => `Exp >- ${z}. `).join('') + sum(names),
    ),
  };
  for (const [name, file] of Object.entries(checked))
    target(`proving ${name}`, once({ words: semimp('check', file, '--prove') }).seconds, 10, inSeconds);

  const filling = (start: string): string => `let a = array(60000000); ${start} for i in 0 .. len(a) { a[i] = x + i; }`;
  const refused = {
    'endless recursion': 'fun f(n) { var a = 2 * n; return a + f(n + 1); } print(f(0));',
    'an array of integers just past 64 bits': filling('let x = 100000000000000000000;'),
    'a memory full of integers of a million bits': filling('var x = 2; for i in 0 .. 20 { x = x * x; }'),
  };
  for (const [name, text] of Object.entries(refused)) {
    const words = ['sh', '-c', '"$@"; test $? = 3', 'sh', ...semimp('run', written('refused.moss', text))];
    target(`refusing ${name}`, once({ words }).seconds, 5, inSeconds);
  }
}
