// How an equation is settled under implementations that keep state of their own.
import type { Lowering } from '../../theories/abstract/lowering';
import { semanticSignature } from '../../theories/bundled';
import { contents } from '../../theories/s';
import type { Action } from '../../theories/terms/action';
import { bind, operation, pass, produce } from '../../theories/terms/build';
import { freeVariables } from '../../theories/terms/substitute';
import { truth, type Value } from '../../theories/terms/value';
import { settle, type Conjecture } from '../conjecture';
import { plainest } from '../generators/pieces';
import type { Suspicion } from '../prover/oracle';
import type { Finding, Settings } from '../suite';
import { experimentOn } from '../testing/equation';
import { conduct } from '../testing/experiment';
import { invariantsOf, proveUpToHidden } from './simulation';
import { holds } from './state';
import { hiddenLabel, surrounded, type Starts } from './surroundings';

/** Tests would have reached a hidden state with no larger numbers than this, if anything could. */
const small = 4;

/**
 * A law may fail only in a state that takes a billion steps to reach. So after a failed proof, runs start from any hidden
 * state that the invariants allow, and above all from those that the solver suggested.
 */
async function fromAnyState<Parts>(
  conjecture: Conjecture<Parts>,
  lowering: Lowering,
  suspicions: readonly Suspicion[],
  settings: Settings,
): Promise<Finding | undefined> {
  const invariants = [...(await invariantsOf(lowering, settings))];
  for (const { value } of lowering.stages.flatMap((stage) => stage.invariants)) {
    const tested = await conduct(experimentOn(surrounded(invariantConjecture(value), lowering)), settings);
    if (tested.verdict !== 'refuted') invariants.push(value);
  }
  const hunt = (draw: Starts['draw'], runs: number): Promise<Finding> => {
    const starts: Starts = { draw, allow: (start) => invariants.every((invariant) => holds(invariant, start)) };
    return conduct(experimentOn(surrounded(conjecture, lowering, starts), suspicions), { ...settings, runs });
  };
  const advice = 'If no run reaches that hidden state, give the implementation an invariant that says why';

  const near = await hunt((_, { choices }) => BigInt(choices.below(2 * small + 1) - small), settings.runs);
  const state = near.counterexample?.where.find(([name]) => name === hiddenLabel)?.[1];
  if (near.verdict === 'refuted')
    return state === undefined
      ? near
      : { verdict: 'undecided', detail: `it fails from ${state}, which no test reached. ${advice}` };
  const far = await hunt((cell, draw) => draw.integer(`cell ${cell}`), 2 * settings.runs);
  const started = far.counterexample?.where.some(([name]) => name === hiddenLabel);
  return far.verdict === 'refuted' ? { ...far, detail: started ? advice.replace('If', 'if') : undefined } : undefined;
}

/** The conjecture's sides may have the operators that `lowering` takes away. The goals of its plan may not. */
export async function settleUnder<Parts>(
  lowering: Lowering | undefined,
  conjecture: Conjecture<Parts>,
  settings: Settings,
): Promise<Finding> {
  if (lowering === undefined) return settle(conjecture, settings);
  let suspected: Suspicion[] | undefined;
  const finding = await settle(
    {
      ...surrounded(conjecture, lowering),
      retry: (plan, suspicions) => proveUpToHidden(plan, lowering, (suspected = suspicions), settings),
    },
    settings,
  );
  if (finding.verdict === 'proved' || finding.verdict === 'refuted' || suspected === undefined) return finding;
  return (await fromAnyState(conjecture, lowering, suspected, settings)) ?? finding;
}

/** That an invariant holds, as an equation: the action that tests it is `tt!`. */
export function invariantConjecture(invariant: Value): Conjecture<object> {
  const test = freeVariables(invariant).reduce<Action>(
    (body, x) => pass(operation(contents, { indices: [{ text: x.name, quoted: false, owned: true }] }), bind(x, body)),
    produce(invariant),
  );
  const [left, right] = [test, produce(truth(true))];
  return {
    signature: semanticSignature,
    integers: [],
    generate: () => ({}),
    callee: plainest,
    sides: () => [left, right],
    smaller: () => [],
    where: () => [],
    plan: () => ({ goals: [{ left, right }] }),
  };
}
