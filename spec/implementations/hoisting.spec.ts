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

const copyIn = (c: string) => /if \(safe\) \{\n(.*?)\n {2}\} else/s.exec(c)?.[1].replace(/_\d+|^ {4}/gm, '');
const moss = (loop: string) =>
  targets.c(readProgram(bundled('moss'), sourceOf('p', `let n = read(); let a = array(n * n); ${loop}`)));

test('a loop over an array has a copy with no check of bounds or of its subscripts', () => {
  const copy = copyIn(moss('for i in 0 .. n { a[i * n + 1] = i; }'));
  expect(copy).toMatch(/origin\[.*\] = /);
  expect(copy).not.toMatch(/fault|store\(|add\(|mul\(|goto/);
});

test('sums and products of the counter lose their checks, and so does a total of small terms', () => {
  const copy = copyIn(
    moss('var s = 0; var t = 0; for i in 0 .. n { if i * i + n < 99 { s += 1; } t += i; } print(s, t);'),
  );
  expect(copy?.match(/\b(add|mul)\(\w+/g)).toEqual(['add(t']);
});

test('a subscript that is not linear keeps its checks', () => {
  expect(copyIn(moss('for i in 0 .. n { a[i * i] = 1; }'))).toMatch(/fault.*store\(/s);
});

test.each([
  ['a bound that moves', 'var i = 0; var m = n; while i < m { a[i] = 1; i += 1; m = m - i; }'],
  ['a bound past 32 bits', 'for i in 0 .. 4611686018427387904 { a[4 * i] = 1; }'],
  ['a counter that may go back', 'var i = 0; while i < n { a[i] = 1; i += read(); }'],
])('%s keeps its checks', (_, loop) => {
  expect(copyIn(moss(loop))).toBeUndefined();
});

// The counter is z, and z1, z2 and z3 are the cells n, m and s.
const term = fc.constantFrom(
  ...['z', 'z + z2', 'z2 - z', '- z', 'z * z2', 'z * z2 + z1 * z', '- (z * z2) - z * z1', '50000000 * z', 'su z', 'z2'],
  ...['z * z', '4294967296 * z * z2', 'z - z1', '(z - z1) * (z - z1)', 'z1 - z - 1'],
);
const condition = fc.oneof(
  fc
    .tuple(term, fc.constantFrom('<', '<=', '>', '>=', 'ne'), fc.constantFrom('0', '3', 'z1', 'z2', 'z'))
    .map((parts) => parts.join(' ')),
  fc.tuple(term, fc.constantFrom('and', 'or'), term).map(([a, both, b]) => `0 <= ${a} ${both} not (${b} > z1)`),
);
const statement = fc.oneof(
  term.map((index) => `((${index})! ; z!) >- store(p)`),
  term.map((index) => `(${index})! >- fetch(p) >- writeint`),
  term.map((index) => `((${index})! ; 4!) >- div >- fetch(p) >- writeint`),
  term.map((value) => `(${value})! >- update(y)`),
  fc
    .tuple(
      fc.constantFrom('z4 + 1', '268435456 + z4', 'z4 - 7', '7 - z4', 'z4 + z', 'z4 + z4'),
      fc.constantFrom('t', 'm'),
    )
    .map(([sum, cell]) => `contents(${cell}) >- z4. (${sum})! >- update(${cell})`),
  fc.constant('(z2! ; 8!) >- mod >- z4. ((z4 + z)! ; 1!) >- store(p)'),
  condition.map((test) => `((${test})! >- tt? skip / ff? z! >- fault("no "))`),
  condition.map((test) => `((${test})! >- tt? z! >- fault("yes ") / ff? skip)`),
  fc
    .tuple(condition, fc.constantFrom('m', 'n', 'y'))
    .map(([test, cell]) => `((${test})! >- tt? z! >- update(${cell}) / ff? skip)`),
);
const course = fc.constantFrom(
  ...['z < z1', 'z <= z1', 'z1 > z', 'z < z1 - 1', 'z < 60'].flatMap((test) =>
    ['su z', 'z + z3', '2 + z'].map((next) => [test, next]),
  ),
  ...['z > z1', 'z >= z1', 'z1 < z', 'z > -3'].flatMap((test) => ['pr z', 'z - z3'].map((next) => [test, next])),
  ['z < z1', 'pr z'],
);
const loops = fc.tuple(course, fc.array(statement, { minLength: 1, maxLength: 3 })).map(
  ([[test, next], body]) =>
    `fix a. contents(i) >- z. contents(n) >- z1. contents(m) >- z2. contents(s) >- z3. (${test})! >-
      tt? ${body.map((part) => `(${part})`).join(' ; ')} ; (${next})! >- update(i) ; a / ff? contents(t) >- update(t)`,
);

const window = BigInt(limits.arrayElements);
const edge = fc.constantFrom(
  0n,
  0n,
  0n,
  window,
  -window / 16n,
  2n ** 31n,
  -(2n ** 31n),
  2n ** 60n,
  2n ** 62n,
  2n ** 63n - 5n,
  4n - 2n ** 63n,
);
const near = fc.bigInt(-4n, 4n);
const stores = fc
  .tuple(edge, near, near, edge, near, fc.bigInt(-1n, 3n))
  .map(
    ([base, i, n, other, m, s]) => new Map(Object.entries({ i: base + i, n: base + n, m: other + m, s, t: other + i })),
  );

test('generated loops agree with the model at the edges of the window, of 32 bits and of their own tests', () => {
  const counts = { copied: 0, agreed: 0 };
  fc.sample(loops, { seed: 7, numRuns: 24 * scale }).forEach((text, seed) => {
    const [action, optimised] = [read(text), seed % 3 > 0];
    if (copyIn(targets.c(programOf(action, {}), optimised)) === undefined) return;
    counts.copied++;
    const run = built(action, { optimised });
    for (const store of fc.sample(stores, { seed, numRuns: 24 })) {
      const wanted = expected(action, store);
      if (wanted === undefined) continue;
      const settings = [...store].map((setting) => setting.join('='));
      const ran = run(settings);
      if (ran.stderr.startsWith('overflow')) expect(wanted.stdout.startsWith(ran.stdout)).toBe(true);
      else expect({ text, settings, ...ran }).toEqual({ text, settings, ...wanted });
      counts.agreed += Number(ran.status !== 3);
    }
  });
  expect(counts.copied).toBeGreaterThan(5 * scale);
  expect(counts.agreed).toBeGreaterThan(60 * scale);
});

test('WebAssembly, which has only the copy, agrees too', () => {
  const shifted = fc.tuple(stores, fc.constantFrom(0n, 0n, -2048n, 63_488n));
  fc.sample(loops, { seed: 8, numRuns: 60 * scale }).forEach((text, seed) => {
    const action = read(text);
    const code = stackCode(programOf(action), seed % 3 > 0, true);
    for (const [given, by] of fc.sample(shifted, { seed, numRuns: 8 })) {
      const store = new Map([...given].map(([cell, value]) => [cell, 'in'.includes(cell) ? value + by : value]));
      const [wanted, found] = [runModel.bind(null, action), machines['wasm and the machine'].bind(null, code)].map(
        (run) => observe(run, { store, steps: 70 }),
      );
      expect([text, String([...store]), found]).toEqual([text, String([...store]), wanted]);
    }
  });
});

test('a step that turns out to be negative is caught by the checks', () => {
  const action = read(`fix a. contents(i) >- z. contents(s) >- z1. (z < 9)! >-
    tt? ((z < 0)! >- tt? z! >- fault("below at ") / ff? (z! ; 1!) >- store(p)) ; (z + z1)! >- update(i) ; a / ff? skip`);
  expect(copyIn(targets.c(programOf(action, {}), false))).toBeDefined();
  expect(built(action)(['i=3', 's=-2'])).toMatchObject({ status: 1, stderr: expect.stringContaining('below at -1') });
});
