import fc from 'fast-check';
import { abs } from '../../implementations/abs';
import { deriveAction } from '../../implementations/derive';
import { eliminate } from '../../implementations/eliminate';
import { imp } from '../../implementations/imp';
import { flatten } from '../../implementations/stack/flatten';
import { ActionGenerator, closed, generatedCells } from '../../proofs/generators/actions';
import { chooseInteger, chosen } from '../../proofs/generators/choices';
import { semanticSignature, stackSignature } from '../../theories/bundled';
import { runModel } from '../../theories/model/scott';
import { resolve } from '../../theories/names/rename';
import { showAction } from '../../theories/notation/print';
import { S } from '../../theories/s';
import { admits, type Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import { showSort } from '../../theories/terms/sort';
import { fold } from '../../theories/traverse';
import { action as read, stackAction } from '../support/notation';
import { machines, observe } from '../support/routes';

const scale = Number(process.env.SEMIMP_TEST_SCALE ?? 1);
const input = '12 -7 99999999999999999999 3 x';

const cases = (signature: Signature) =>
  chosen(400, (choices) => {
    const generator = new ActionGenerator(choices, signature);
    const sort = generator.sort(3);
    const values = [...sort.source].map((domain) => (domain === 'Z' ? chooseInteger(choices) : choices.rarely(2)));
    const store = new Map(generatedCells.map((cell) => [cell, chooseInteger(choices)]));
    const action = generator.action(sort, closed, 6);
    const setup = { values, store, steps: 40 };
    return { action, setup, [fc.toStringMethod]: () => `${showAction(action)} on ${fc.stringify(setup)}` };
  });

const within = (signature: Signature, root: Action) =>
  fold<Action, boolean>(
    root,
    (a) => a.operands,
    (a, inner) => admits(signature, a) && inner.every(Boolean),
  );

describe.each([
  ['S', S],
  ['S with its extensions', semanticSignature],
])('generated closed actions of %s', (_, signature) => {
  test('run alike by the model, the stack machine, JavaScript and WebAssembly', () => {
    const ends: string[] = [];
    const property = fc.property(cases(signature), ({ action, setup }) => {
      const expected = observe((given) => runModel(action, given), setup, input);
      const optimised = ends.length % 2 === 0;
      const code = flatten(resolve(eliminate(imp(action))), { trusting: optimised, simplifying: optimised });
      for (const [route, run] of Object.entries(machines)) {
        expect({ route, ...observe((given) => run(code, given), setup, input) }).toEqual({ route, ...expected });
      }
      ends.push(expected.end);
    });
    fc.assert(property, { seed: 1980, numRuns: 200 * scale });
    expect(new Set(ends)).toEqual(new Set(['done', 'fault', 'limit']));
    expect(ends.filter((end) => end === 'done').length).toBeGreaterThan(ends.length / 2);
  });

  test('keep their sort and meaning through imp, elimination, tidying and abs, and print as they read', () => {
    const property = fc.property(cases(signature), ({ action, setup }) => {
      const meaning = (a: Action) => [showSort(a), { ...observe((given) => runModel(a, given), setup, input), at: 0 }];
      const [implemented, derived] = [imp(action), deriveAction(action)];
      const stages = [
        implemented,
        derived,
        abs(implemented),
        abs(derived),
        read(showAction(action)),
        stackAction(showAction(derived)),
      ];
      expect(stages.map(meaning)).toEqual(stages.map(() => meaning(action)));
      expect(within(stackSignature, implemented)).toBe(true);
      expect(within({ ...stackSignature, variables: false }, derived)).toBe(true);
      expect(within(semanticSignature, abs(derived))).toBe(true);
    });
    fc.assert(property, { seed: 118, numRuns: 150 * scale });
  });
});
