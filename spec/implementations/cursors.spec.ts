import fc from 'fast-check';
import { stackCode } from '../../compiler/pipeline';
import { targets } from '../../compiler/targets';
import { limits } from '../../theories/limits';
import { runModel } from '../../theories/model/scott';
import { sourceOf } from '../../theories/text/source';
import { bundled } from '../languages/support';
import { built, expected } from '../support/native';
import { action as read } from '../support/notation';
import { programOf, readProgram } from '../support/programs';
import { machines, observe } from '../support/routes';

const scale = Number(process.env.SEMIMP_TEST_SCALE ?? 1);

const routineOf = (text: string) =>
  /program\(void\) \{.*?\n\}/s.exec(targets.c(readProgram(bundled('brainfuck'), sourceOf('p', text))))?.[0] ?? '';
const settingsIn = (text: string) => routineOf(text).match(/(?<=cursor_at\(\w+, \w+, )[^)]*/g);

test('one test serves all the subscripts around a base, and the sums that make them', () => {
  expect(settingsIn('.>+.>>+.<<<<.')).toEqual(['-1, 3']);
  expect(routineOf('.>+.>>+.<<<<.')).not.toMatch(/\b(fetch|store|add|sub)\(/);
});

test('a loop that gives its base back keeps the cursor, and any other sets it in each round', () => {
  expect(settingsIn('.[>.[>.<-]<-]<.')).toEqual(['-1, 2']);
  expect(settingsIn('.>.[>]<.')).toEqual(['0, 1', '-1, 0']);
});

test('only a huge routine asks the C compiler for less effort', () => {
  const isHuge = (loops: number) =>
    targets.c(readProgram(bundled('brainfuck'), sourceOf('p', '+[>]'.repeat(loops)))).includes('HUGE_ROUTINE');
  expect([50, 150].map(isHuge)).toEqual([false, true]);
});

// The cells g and h point into the arrays p and q. Each loop has two rounds, which its own cell counts.
const offset = fc.constantFrom(0, 0, 0, 1, 1, -1, 2, -2, 3, 511, -513, 1030);
const cell = fc.constantFrom('h', 'h', 'h', 'g');
const array = fc.constantFrom('p', 'p', 'p', 'q');
const place = fc.tuple(cell, offset).map(([name, by]) => `(contents(${name}) >- z. (z + ${by})!)`);
const element = fc.tuple(place, array).map(([index, name]) => `(${index} >- fetch(${name}))`);
const simple = fc.oneof(
  fc.tuple(place, cell).map(([index, name]) => `${index} >- update(${name})`),
  element.map((value) => `${value} >- writeint`),
  fc
    .tuple(place, element, array, fc.integer({ min: 1, max: 9 }))
    .map(([index, value, name, n]) => `(${index} ; ${value} >- z. (z + ${n})!) >- store(${name})`),
  fc.tuple(place, fc.integer({ min: 1, max: 9 })).map(([index, n]) => `(${index} ; ${n}!) >- store(p)`),
  fc.constantFrom('call(f)', 'contents(h) >- z. contents(one) >- z1. (z * z1)! >- fetch(p) >- writeint'),
);
const several = (part: fc.Arbitrary<string>) =>
  fc.array(part, { minLength: 1, maxLength: 5 }).map((parts) => parts.map((text) => `(${text})`).join(' ; '));

function statement(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return simple;
  const [body, k] = [several(statement(depth - 1)), `k${depth}`];
  const loop = (text: string) =>
    `0! >- update(${k}) ; fix a. contents(${k}) >- z. (z ne 2)! >- tt? (su z)! >- update(${k}) ; ${text} ; a / ff? skip`;
  const moved = (by: number) => `(contents(h) >- z. (z + ${by})! >- update(h))`;
  return fc.oneof(
    { weight: 3, arbitrary: simple },
    fc.tuple(element, body, body).map(([value, a, b]) => `${value} >- z. (even z)! >- tt? ${a} / ff? ${b}`),
    body.map(loop),
    fc.tuple(offset, body).map(([by, text]) => loop(`${moved(by)} ; ${text} ; ${moved(-by)}`)),
  );
}

const programs = fc
  .tuple(several(statement(2)), several(statement(2)), several(simple.filter((text) => text !== 'call(f)')))
  .map(
    ([first, second, called]) =>
      `procedure(f, ${called}) ; ${first} ; ${second} ; contents(g) ; contents(h) ; contents(one)`,
  );

// The ends of the first window of a run; those of a native window and its margins; and those of 64 bits.
const window = BigInt(limits.arrayElements);
const edges = [-2048n, 63_488n, window, -window / 16n, 2n ** 40n].flatMap((at) => [
  at,
  at + 1024n,
  at - 1024n,
  at + 2048n,
]);
const edge = fc.constantFrom(0n, 0n, 0n, ...edges, 2n ** 63n - 5n, 4n - 2n ** 63n);
const near = fc.bigInt(-4n, 4n);
const stores = fc
  .tuple(edge, near, near, fc.option(edge, { freq: 2 }))
  .map(([base, h, g, other]) => new Map(Object.entries({ h: base + h, g: (other ?? base) + g, one: 1n })));

test('generated walks over arrays agree with the model at the ends of each window', () => {
  const counts = { cursors: 0, native: 0 };
  fc.sample(programs, { seed: 11, numRuns: 12 * scale }).forEach((text, seed) => {
    const [action, optimised] = [read(text), seed % 3 > 0];
    const program = programOf(action);
    counts.cursors += Number(targets.c(program, optimised).includes('cursor['));
    const [native, code] = [built(action, { optimised }), stackCode(program, optimised)];
    for (const store of fc.sample(stores, { seed, numRuns: 10 })) {
      const settings = [...store].map((setting) => setting.join('='));
      const modelled = observe((setup) => runModel(action, setup), { store });
      for (const route of ['wasm', 'wasm and the machine'])
        expect([text, settings, observe((setup) => machines[route](code, setup), { store })]).toEqual([
          text,
          settings,
          modelled,
        ]);
      const [wanted, ran] = [expected(action, store), native(settings)];
      if (wanted === undefined) continue;
      const mayOverflow = [...store.values()].some((value) => BigInt.asIntN(62, value) !== value);
      if (mayOverflow && ran.stderr.startsWith('overflow')) expect(wanted.stdout.startsWith(ran.stdout)).toBe(true);
      else expect({ text, settings, ...ran }).toEqual({ text, settings, ...wanted });
      counts.native++;
    }
  });
  expect(counts.cursors).toBeGreaterThan(8 * scale);
  expect(counts.native).toBeGreaterThan(80 * scale);
});

test('an executable shows the elements that a cursor far from the window still holds', () => {
  const action = read('contents(h) >- z. (z! ; 1!) >- store(p) ; ((z + 2)! ; 3!) >- store(p)');
  expect(built(action, { arrays: true })(['h=-99999999999', 'p[-99999999998]=2']).stdout).toBe(
    'h = -99999999999\np[-99999999999] = 1\np[-99999999998] = 2\np[-99999999997] = 3\n',
  );
});
