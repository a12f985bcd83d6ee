import fc from 'fast-check';
import { memoryOf } from '../../../compiler/execute';
import { withSolver, type Solver } from '../../../proofs/solver/solver';
import { trace } from '../../../proofs/trace/trace';
import { readCondition } from '../../../proofs/verify/conditions';
import { wp } from '../../../proofs/verify/wp';
import { range } from '../../../theories/collections';
import type { Memory } from '../../../theories/model/run';
import { runModel } from '../../../theories/model/scott';
import type { Action } from '../../../theories/terms/action';
import { attempt } from '../../../theories/text/diagnostic';
import { sourceOf } from '../../../theories/text/source';
import { observe } from '../../support/routes';
import { example, generatedPrograms, memory, program } from '../../support/while';

/** It decides nothing, so a loop is unrolled until its own tests end it. */
const noSolver: Solver = { ask: () => Promise.resolve({ kind: 'unknown' }) };

const condition = (text: string, of: Action) => readCondition(sourceOf('condition', text), of);

function precondition(text: string, post: string, solver = noSolver, bound?: number) {
  const { resolved } = program(text);
  return wp(resolved, condition(post, resolved), solver, { bound });
}

function holds(claim: Action, where: Partial<Memory>) {
  const run = attempt(() => runModel(claim, where));
  return run._tag === 'Right' && run.right.values[0] === true;
}

/** Whether the printed precondition holds at the start just when the single-assignment run ends in the postcondition. */
async function agree(text: string, post: string, starts: readonly Record<string, number>[]) {
  const { resolved } = program(text);
  const found = await precondition(text, post, noSolver, 4);
  const [before, after] = [condition(found.condition, resolved), condition(post, resolved)];
  return starts.map((start) => {
    const { cells, elements, failure } = trace(resolved, memory(start));
    const final = memoryOf([...cells, ...elements()].map(({ place, datum }) => [place, BigInt(datum)]));
    const expected = failure === undefined && holds(after, final);
    expect([text, post, start, holds(before, memory(start))]).toEqual([text, post, start, expected]);
    return expected;
  });
}

test.each([
  ['Theorem 2', false],
  ['Theorem 3, with subscripts that may be equal', true],
])('%s', async (_, arrays) => {
  const outcomes: boolean[] = [];
  await fc.assert(
    fc.asyncProperty(generatedPrograms(arrays), async ({ text, post, starts }) => {
      outcomes.push(...(await agree(text, post, starts)));
    }),
    { seed: 1989, numRuns: 60 },
  );
  for (const outcome of [true, false]) expect(outcomes.filter((each) => each === outcome).length).toBeGreaterThan(30);
});

test('Proposition 1: straight-line code does what its one assignment does', async () => {
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(generatedPrograms(true), async ({ text, starts }) => {
      const straight = (text.match(/(?<=^|\(|; )[abxyi][^;<>=]* := [^;<>=]*?(?=;|$)/g) ?? []).filter(
        (part) => attempt(() => program(part))._tag === 'Right',
      );
      const { assignment = '' } = await precondition(straight.join(';'), 'true');
      if (assignment.startsWith('let') || assignment === '') return;

      const [many, single] = [straight.join(';'), assignment].map((code) =>
        observe((setup) => runModel(program(code).action, setup), memory(starts[0])),
      );
      if (many.end === 'done' && straight.length > 1) compared++;
      if (many.end === 'done') expect(single).toEqual(many);
    }),
    { seed: 1989, numRuns: 60 },
  );
  expect(compared).toBeGreaterThan(10);
});

test.each([
  ['x := x + 1', 'x > 0', 'x + 1 > 0', 'x := x + 1'],
  ['t := x; x := y; y := t', 'x < y', 'y < x', 't, x, y := x, y, x'],
  ['x := x + y; y := x - y; x := x - y', 'x = Y and y = X', 'y eq Y and x eq X', 'x, y := y, x'],
  ['q, r := q + 1, r - y', 'q * y + r = x', 'q * y + r eq x', 'q, r := q + 1, r - y'],
  ['x := 2; y := x * 3', 'y = 6', 'tt', 'x, y := 2, 6'],
  ['x := x', 'x > 0 and x > 5', 'x > 5', 'skip'],
  ['q := x div y', '2 * q > 1', 'y ne 0 and 2 * (x div y) > 1', 'q := x div y'],
  ['a[i] := 1; a[j] := 2', 'a[i] = 1', 'i ne j', 'a[i], a[j] := 1, 2'],
  [
    'a[i] := 1; i := i + 1',
    'forall k. k < i => a[k] > 0',
    'forall k. k < i + 1 => k eq i or a[k] > 0',
    'i, a[i] := i + 1, 1',
  ],
  ['if x > y then m := x else m := y', 'm >= x and m >= y', 'tt', undefined],
  ['if x > y then m := x else m := y', 'm = 3', '(x > y => x eq 3) and (x <= y => y eq 3)', undefined],
  ['assert x > 0; x := x - 1', 'x < 9', 'x > 0 and x < 10', undefined],
])('wp(%s, %s)', async (text, post, expected, assignment) => {
  const found = await precondition(text, post);
  expect([found.condition, found.assignment]).toEqual([expected, assignment]);
});

test('shared parts are named, and a division stays behind its test', async () => {
  const text = range(30)
    .map(() => 'if y <> 0 then x := x div y + x; y := x mod 3 - y mod 2')
    .join(';');
  expect((await precondition(text, 'x > y')).condition.length).toBeLessThan(10_000);
  const starts = range(9).map((i) => ({ x: 5 * (i % 3) - 4, y: Math.floor(i / 3) - 1 }));
  expect(new Set(await agree(text, 'x > y', starts)).size).toBe(2);
});

test('a later test does not stand in for one that guards a division', async () => {
  const starts = [0, 1].map((y) => ({ x: 1, y }));
  expect(await agree('if y <> 0 and x div y > 0 then i := 1 else i := 2', 'i > x or y = 0', starts)).toEqual([
    true,
    false,
  ]);
});

test('a long program needs no native stack', async () => {
  expect((await precondition('x := x + 1;'.repeat(6000), 'x > 0')).condition).toBe('x + 6000 > 0');
});

test('loops', () =>
  withSolver(async (solver) => {
    // Without the guard that wp5 omits, x = 0 would seem to establish x = 1.
    const unbounded = await precondition('while x < 0 do x := x + 1', 'x = 1', solver, 2);
    expect([unbounded.condition, unbounded.reasons.length]).toEqual(['x eq 1', 1]);

    const bounded = await precondition('x := x mod 6; while x > 0 do x := x - 1', 'x = 0', solver);
    expect(bounded.reasons).toEqual([]);

    const division = await precondition(example('division'), 'q * y + r = x and 0 <= r < y', solver);
    expect(division).toMatchObject({ condition: '0 <= x', byInvariants: true, provisos: [] });

    const weak = await precondition('while i < n invariant true do i := i + 1', 'i = n', solver);
    expect(weak.condition).toBe("forall i'. i' >= n => i' eq n");

    const array = await precondition('while i < n invariant true do a[i], i := 1, i + 1', 'a[0] = 1', solver);
    expect(array.provisos).toEqual(["forall i'. i' >= n => a'[0] eq 1"]);
  }));

test.each([
  ["forall x'. x' = x", "forall x'2. x'2 <= 0 => (forall x'. x' eq x'2)"],
  ["x' = x", "forall x'2. x'2 <= 0 => x' eq x'2"],
  ["forall x', x'2. x' + x'2 = x", "forall x'3. x'3 <= 0 => (forall x'. forall x'2. x' + x'2 eq x'3)"],
  ['y > x or (forall y. y > x)', "forall x'. x' <= 0 => y > x' or (forall y1. y1 > x')"],
])('no name that is made up captures one of %s', (post, expected) =>
  withSolver(async (solver) => {
    const found = await precondition('while x > 0 invariant true do x := x - 1', post, solver);
    expect(found.condition).toBe(expected);
  }),
);
