// How long a program takes to start: small ones against Node's own start, and long typed ones.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../theories/collections';
import { longTiger } from './long-tiger';
import { expect, inSeconds, race, root, semimp, target, written } from './measure';

/** L with 75 more constructs, 40 of them infix operators on ten levels. */
function largeDefinition(): string {
  const infix = range(40).map(
    (i) => `AExp [[ AExp1 op${i} AExp2 ]] left ${5 + (i % 10)} = AExp1 >- z1. AExp2 >- z2. (z1 * ${i} + z2)!`,
  );
  const commands = range(35).map(
    (i) =>
      `Cmd [[ step${i} Id by AExp then Cmd ]] right 2 = AExp >- z1. contents(Id) >- z2. (z1 + z2 + ${i})! >- update(Id) ; Cmd`,
  );
  return [readFileSync(join(root, 'semantics', 'languages', 'l.sem'), 'utf8'), ...infix, ...commands].join('\n');
}

/** Starting a process from this large one takes a while, which would flatter the ratios. A shell does it quickly. */
const tenTimes = ['sh', '-c', 'for round in 0 1 2 3 4 5 6 7 8 9; do "$@" || exit; done', 'sh'];

export function measureStart(): void {
  const example = (...path: string[]): string => join(root, 'examples', ...path);
  const lastLine = (...path: string[]): string =>
    readFileSync(example(...path), 'utf8')
      .trimEnd()
      .replace(/^[^]*\n/, '');
  const edited = [
    written('edited.l', 'step7 x by 2 op3 4 then y := x op12 1'),
    '--lang',
    written('large.sem', largeDefinition()),
  ];
  const starts: readonly (readonly [measure: string, words: string[], line: string, bound: number])[] = [
    [
      'a small program, against `node -e 0`',
      [example('factorial.l'), '--set', 'n=25'],
      'f = 15511210043330985984000000',
      3,
    ],
    ['the same with a new definition of 100 equations', edited, 'y = 205', 8],
    ['the same in Lox', [example('lox', 'counters.lox')], lastLine('lox', 'counters.out'), 6],
    ['the same in Tiger', [example('tiger', 'sieve.tig')], lastLine('tiger', 'sieve.out'), 6],
    ['the same in Lucid, by its schedule', [example('lucid', 'factorial.lucid')], '120', 6],
    ['the same in Lucid, by demand', [example('lucid', 'factorial.lucid'), '--strategy', 'demand'], '120', 6],
  ];
  const commands = [[process.execPath, '-e', '0'], ...starts.map(([, words]) => semimp('run', ...words))];
  const [node, ...timings] = race(
    commands.map((words) => ({ words: [...tenTimes, ...words] })),
    3,
  );
  starts.forEach(([measure, , line, bound], i) => target(measure, expect(timings[i], line) / node.seconds, bound));
}

export function measureLongTiger(): void {
  const files = [5000, 10_000].map((lines) =>
    written(`long${lines}.tig`, longTiger(lines, `total${lines / 10 - 1}(2)`)),
  );
  const timings = race(
    files.map((file) => ({ words: semimp('run', file) })),
    3,
  );
  const [half, whole] = timings.map((timing, i) => expect(timing, String(2000 * (i + 1) - 11)));
  target('10,000 lines of Tiger, checked and started', whole, 5, inSeconds);
  target('the same, against 5,000 lines', whole / half, 2.2);
}
