import { stackCode } from '../../compiler/pipeline';
import type { Program } from '../../compiler/program';
import { runModel } from '../../theories/model/scott';
import { action, errorOf } from '../support/notation';
import { programOf } from '../support/programs';
import { machines, observe } from '../support/routes';
import { example, memory, program } from '../support/while';

/** What the model sees, which every machine must see too, with the optimiser and without. */
function everyRoute(compiled: Program, start = {}) {
  const expected = observe((setup) => runModel(compiled.action, setup), memory(start));
  for (const optimised of [false, true])
    for (const run of Object.values(machines))
      expect(observe((setup) => run(stackCode(compiled, optimised), setup), memory(start))).toEqual(expected);
  return expected.memory?.join(', ') ?? expected.message;
}

test.each([
  ['', ''],
  ['x := 1; y := 2; x, y := y, x;', 'x = 2, y = 1'],
  ['i, a[i], a[i + 1] := 5, 6, 7', 'a[0] = 6, a[1] = 7, i = 5'],
  ['a[0] := 2; a[a[0]], a[0] := 9, 1', 'a[0] = 1, a[2] = 9'],
  ['a[i], a[j], x, x := 1, 2, 3, 4', 'a[0] = 2, x = 4'],
  ['if true then if false then x := 1 else x := 2', 'x = 2'],
  ['if 1 <> 2 and 1 != 2 and 1 ≠ 2 and 1 ne 2 and 1 = 1 == 1 eq 1 ≤ 2 ≥ 2 then { x := 1; }', 'x = 1'],
  ['if 0 < 2 < 1 then x := 1 else skip', ''],
  ['q, r := -7 div 2, -7 mod 2', 'q = -4, r = 1'],
  ['if x <> 0 => 1 div x = 1 then y := 1', 'y = 1'],
  ['while i < 3 do i := i + 1; s := s + i', 'i = 3, s = 3'],
  ['while i < 3 invariant 1 div 0 = 0 and forall j, k. j = k do i := i + 1', 'i = 3'],
  ['assert x = 0; assert x > 0', 'assertion failed'],
  ['assert forall k. k = k', 'a quantifier cannot be run; it belongs in an invariant'],
])('%s', (text, expected) => expect(everyRoute(program(text))).toBe(expected));

test('a program with quantified invariants runs, and their variables are no cells of its store', () => {
  const maximum = program(example('maximum'));
  expect(everyRoute(maximum, { n: 3, 'a[1]': 4 })).toBe('a[1] = 4, i = 3, m = 4, n = 3');
  expect(maximum.shown.cells).toEqual(['i', 'm', 'n']);
});

test('an assignment has a value for each target', () => {
  for (const text of ['x, y := 1', 'x := 1, 2']) expect(errorOf(() => program(text))).toMatch(/do not match/);
});

test('claims may use the value variables around them', () => {
  expect(everyRoute(programOf(action('3! >- z. invariant((z > 5)!) ; z! >- update(x)')))).toBe('x = 3');
  expect(everyRoute(programOf(action('3! >- z. exists(z1. (z1 > z)!)')))).toMatch(/cannot be run/);
});

test('claims are sort-checked', () => {
  expect(errorOf(() => action('invariant(1!)'))).toMatch(/an invariant has sort \(\) -> T/);
  expect(errorOf(() => action('forall(t. t!)'))).toMatch(/from integers to T/);
});
