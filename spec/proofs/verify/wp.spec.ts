import fc from 'fast-check';
import { memoryOf } from '../../../compiler/execute';
import { type Solver } from '../../../proofs/solver/solver';
import { trace } from '../../../proofs/trace/trace';
import { wp } from '../../../proofs/verify/wp';
import { range } from '../../../theories/collections';
import type { Memory } from '../../../theories/model/run';
import { runModel } from '../../../theories/model/scott';
import type { Action } from '../../../theories/terms/action';
import { attempt } from '../../../theories/text/diagnostic';
import { observe } from '../../support/routes';
import { generatedPrograms, memory, program } from '../../support/while';
import { condition } from './support';

/** It decides nothing, so a loop is unrolled until its own tests end it. */
const noSolver: Solver = { ask: () => Promise.resolve({ kind: 'unknown' }) };

function precondition(text: string, post: string, bound?: number) {
  const { resolved } = program(text);
  return wp(resolved, condition(post, resolved), noSolver, { bound });
}

function holds(claim: Action, where: Partial<Memory>) {
  const run = attempt(() => runModel(claim, where));
  return run._tag === 'Right' && run.right.values[0] === true;
}

/** Whether the printed precondition holds at the start just when the single-assignment run ends in the postcondition. */
async function agree(text: string, post: string, starts: readonly Record<string, number>[]) {
  const { resolved } = program(text);
  const found = await precondition(text, post, 4);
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
