// Tracing and weakest preconditions are models of S: its equations hold of their final values.
import fc from 'fast-check';
import { ActionGenerator, closed, generatedCells } from '../../../proofs/generators/actions';
import { chosen, type Choices } from '../../../proofs/generators/choices';
import { trace } from '../../../proofs/trace/trace';
import { modelFor } from '../../../proofs/verify/analysis';
import { contentsOf, stateOf } from '../../../proofs/verify/state';
import { is, type Term } from '../../../proofs/verify/terms';
import { semanticSignature } from '../../../theories/bundled';
import { runModel } from '../../../theories/model/scott';
import { resolve } from '../../../theories/names/rename';
import { elaborate } from '../../../theories/notation/elaborate';
import { S } from '../../../theories/s';
import type { Action } from '../../../theories/terms/action';
import { skip } from '../../../theories/terms/build';
import type { Datum } from '../../../theories/terms/domain';
import { variable } from '../../../theories/terms/value';
import { attempt } from '../../../theories/text/diagnostic';

interface Start {
  readonly store: ReadonlyMap<string, bigint>;
  readonly values: readonly Datum[];
}

const startFor = ({ source }: Action, choices: Choices): Start => ({
  store: new Map(generatedCells.map((name) => [name, BigInt(choices.below(9) - 4)])),
  values: [...source].map((domain) => (domain === 'T' ? choices.rarely(2) : BigInt(choices.below(9) - 4))),
});

/** Each gives the values and then the cells; `fault`; or nothing, if it stopped short. */
const models: Record<string, (action: Action, start: Start) => string | undefined> = {
  scott: (action, start) => {
    const run = attempt(() => runModel(action, { ...start, steps: 100 }));
    if (run._tag === 'Left') return run.left.kind === 'fault' ? 'fault' : undefined;
    return String([...run.right.values, ...generatedCells.map((name) => run.right.store.get(name))]);
  },
  trace: (action, start) => {
    const { values, cells, failure } = trace(action, { ...start, steps: 100 });
    if (failure) return failure.kind === 'fault' ? 'fault' : undefined;
    const final = generatedCells.map((name) => cells.find(({ place }) => place === name));
    return String([...values, ...final].map((value) => value?.datum));
  },
  wp: (action, { store, values }) => {
    const model = modelFor({ program: action, post: skip }, { bound: 1, invariants: false });
    const state = stateOf(model.table, { store, arrays: new Map() }, new Set(generatedCells), new Set('pq'));
    const ending = model.program(action, { state, values: values.map((datum) => model.table.constant(datum)) });
    if (ending === undefined)
      return model.obligations.find(({ holds }) => is(false, holds))?.kind === 'fault' ? 'fault' : undefined;
    const datum = (term: Term) => (term.kind === 'constant' ? term.datum : 'unknown');
    return String([...ending.values, ...generatedCells.map((name) => contentsOf(ending.state, name))].map(datum));
  },
};

test('both agree with the Scott model on actions of any sort, with every extension', () => {
  let compared = 0;
  const cases = chosen(300, (choices) => {
    const generator = new ActionGenerator(choices, semanticSignature);
    const action = resolve(generator.action(generator.sort(2), closed, 4));
    return { action, start: startFor(action, choices) };
  });
  fc.assert(
    fc.property(cases, ({ action, start }) => {
      const expected = models.scott(action, start);
      expect(models.trace(action, start)).toBe(expected);
      const symbolic = expected && models.wp(action, start);
      if (symbolic !== undefined) expect([++compared, symbolic]).toEqual([compared, expected]);
    }),
    { seed: 1980, numRuns: 300 },
  );
  expect(compared).toBeGreaterThan(150);
});

/** Commands meet the side conditions of all but these, which need values to be handed on. */
const sorts: Record<string, Record<string, [string, string]>> = {
  5: { A1: ['', 'Z'], A2: ['ZZ', 'Z'] },
  17: { A1: ['', 'Z'] },
};

/** The laws in which X may be free in an action, and those actions. */
const mentionsX: Record<string, string[]> = {
  4: ['A'],
  12: ['A'],
  15: ['A1'],
  16: ['A2'],
  17: ['A2'],
  18: ['A1', 'A2'],
};

describe.each(S.laws().map((law) => [law.name, law] as const))('equation %s', (name, law) => {
  const instances = chosen(200, (choices) => {
    const generator = new ActionGenerator(choices, S);
    const part = (metavariable: string) => {
      const [source, target] = sorts[name]?.[metavariable] ?? ['', ''];
      const variables = mentionsX[name]?.includes(metavariable) ? [variable('z8', 'Z')] : [];
      const recursions = name === '8' ? [{ name: 'again', source, target }] : [];
      return [metavariable, generator.action({ source, target }, { ...closed, variables, recursions }, 3)] as const;
    };
    const assignment = {
      values: new Map([['V', generator.value('Z', [])]]),
      variables: new Map(Object.entries({ X: variable('z8', 'Z'), "X'": variable('z9', 'Z') })),
      recursions: new Map([['Y', { name: 'again', source: '', target: '' }]]),
      names: new Map(['Id', "Id'"].map((id, i) => [id, { text: generatedCells[i], quoted: false }])),
      counts: new Map([['n', 2]]),
      actions: new Map(['A', 'A1', 'A2', 'A3'].map(part)),
    };
    const [{ left, right }] = law.cases;
    const sides = [left, right].map((form) => elaborate(form, { signature: S, assignment, open: true }));
    return { sides, start: startFor(sides[0], choices) };
  });

  test('holds in both models', () => {
    let compared = 0;
    fc.assert(
      fc.property(instances, ({ sides, start }) => {
        if (sides.some((side) => models.scott(side, start) === undefined)) return;
        compared++;
        for (const model of [models.trace, models.wp])
          expect(model(sides[0], start) ?? 'unfinished').toBe(model(sides[1], start));
      }),
      { seed: 1980, numRuns: 20 },
    );
    expect(compared).toBeGreaterThan(5);
  });
});
