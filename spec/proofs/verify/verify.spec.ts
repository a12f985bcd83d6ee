import { strayNames } from '../../../proofs/verify/conditions';
import { runModel } from '../../../theories/model/scott';
import { action, errorOf } from '../../support/notation';
import { example, program } from '../../support/while';
import { condition, sharedSolver, verdict } from './support';

const solver = sharedSolver();

describe.each(['division', 'square-root', 'maximum'])('%s', (name) => {
  const check = (text: string) => {
    const [pre, post] = [/^-- pre: (.*)/m, /^-- post: (.*)/m].map((line) => line.exec(text)?.[1] ?? '');
    return verdict(pre, program(text).resolved, post, solver);
  };
  test('is verified', async () => expect(await check(example(name))).toMatch(/^verified.*\ntermination is not proved/));
  test('is refuted when broken', async () => expect(await check(example(`${name}-broken`))).toMatch(/^refuted/));
});

test.each(['div', 'mod', 'quot', 'rem'])('the prover and execution agree on %s for every sign', async (name) => {
  const dividing = action(`(contents(x) ; contents(y)) >- ${name} >- update(r)`);
  const pairs = [7n, -7n, 6n, -6n, 0n].flatMap((x) => [3n, -3n, 1n, -1n].map((y) => [x, y]));
  const results = pairs.map(([x, y]) =>
    runModel(dividing, { store: new Map(Object.entries({ x, y })) }).store.get('r'),
  );
  // As alternatives, the operands are unknowns, and it is the solver that divides.
  const pre = pairs.map(([x, y]) => `x = ${x} and y = ${y}`).join(' or ');
  const post = pairs.map(([x, y], i) => `x = ${x} and y = ${y} and r = ${results[i]}`).join(' or ');
  expect(await verdict(pre, dividing, post, solver)).toMatch(/^verified/);
  expect(await verdict(pre, dividing, `not (${post})`, solver)).toMatch(/^refuted/);
});

test('a condition that does not parse has a position, and a stray name a warning', () => {
  const { resolved } = program('total := 1');
  expect(errorOf(() => condition('total + 1', resolved))).toMatch(/^condition:1:10: syntax error/);
  expect(strayNames(condition('totl = 1 and forall k. k = k', resolved), [resolved])).toEqual([
    'the program has no cell totl, so it may hold anything; did you mean total?',
  ]);
});
