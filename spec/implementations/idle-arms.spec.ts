import fc from 'fast-check';
import { stackCode } from '../../compiler/pipeline';
import { statementsOf } from '../../implementations/backends/registers';
import { wasmPlanOf } from '../../implementations/backends/wasm/plan';
import { elementRanges } from '../../implementations/backends/widths';
import type { Width } from '../../implementations/runtime/arrays';
import { runModel } from '../../theories/model/scott';
import { sourceOf } from '../../theories/text/source';
import { bundled } from '../languages/support';
import { action as read } from '../support/notation';
import { programOf, readProgram } from '../support/programs';
import { machines, observe } from '../support/routes';

const scale = Number(process.env.SEMIMP_TEST_SCALE ?? 1);

function testsIn(text: string, width: Width) {
  const code = stackCode(readProgram(bundled('brainfuck'), sourceOf('p', text)), true);
  const scope = { metered: false, width: () => width, elements: () => elementRanges[width], isDead: () => true };
  const { statements } = wasmPlanOf(statementsOf(code, 0, code.code.length), scope, () => true);
  return statements.filter(({ kind }) => kind === 'unless').length;
}

test('a loop that moves a byte needs no test, unless it sets a cell or the elements are wider', () => {
  expect([testsIn('[->+>---<<]', 1), testsIn('[->+>[-]+<<]', 1), testsIn('[->+>---<<]', 4)]).toEqual([0, 1, 1]);
});

// The tested element is z1, and the one that a statement changes is z2.
const place = fc.constantFrom('z', 'z + 1', 'z + 2', 'z - 1');
const sum = fc.constantFrom('z2 + z1', 'z2 + z1', 'z2 - z1', 'z1 * 3 + z2', 'z1 - z2', 'z2 + z1 + 1', 'z2 * z1', 'z1');
const change = fc
  .tuple(
    place,
    fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, place),
    sum,
    fc.constantFrom(256, 256, 256, 255, 1024),
  )
  .map(
    ([to, from = to, value, by]) =>
      `(${from})! >- fetch(p) >- z2. ((${to})! ; ((${value})! ; ${by}!) >- mod) >- store(p)`,
  );
const statement = fc.oneof(
  { weight: 4, arbitrary: change },
  fc.constantFrom(
    '(z! ; 0!) >- store(p)',
    '((z + 1)! ; 0!) >- store(p)',
    '(z! ; z1!) >- store(q)',
    'z1! >- update(x)',
    'z1! >- update(k)',
  ),
);
const guarded = fc
  .tuple(place, fc.constantFrom(0, 0, 0, 1), fc.array(statement, { minLength: 1, maxLength: 2 }))
  .map(([index, n, arm]) => `((${index})! >- fetch(p) >- z1. (z1 ne ${n})! >- tt? (${arm.join(') ; (')}) / ff? skip)`);
const programs = fc
  .array(guarded, { minLength: 1, maxLength: 3 })
  .map((parts) => `scope(variable(k) ; 5! >- update(k) ; (contents(h) >- z. (${parts.join(' ; ')})) ; contents(k))`);

const element = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(0n, 0n, 0n, 1n, 9n, 255n) },
  fc.constantFrom(256n, -1n),
);
const tapes = fc.array(element, { minLength: 4, maxLength: 4 });

test('generated arms agree with the model, whether or not they are idle', () => {
  fc.sample(programs, { seed: 3, numRuns: 60 * scale }).forEach((text, seed) => {
    const action = read(text);
    const code = stackCode(programOf(action), true);
    for (const tape of fc.sample(tapes, { seed, numRuns: 5 })) {
      const arrays = new Map([['p', new Map(tape.map((value, i) => [BigInt(i - 1), value]))]]);
      const [wanted, found] = [runModel.bind(null, action), machines.wasm.bind(null, code)].map((run) =>
        observe(run, { arrays, store: new Map([['x', 7n]]) }),
      );
      expect([text, String(tape), found]).toEqual([text, String(tape), wanted]);
    }
  });
});
