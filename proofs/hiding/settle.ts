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
import { isPlausible, small } from './reach';
import { invariantsOf, proveUpToHidden } from './simulation';
import { holds } from './state';
import { hiddenLabel, surrounded, type Starts } from './surroundings';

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
  const hunt = (draw: Starts['draw'], runs: number, allow: Starts['allow'] = () => true): Promise<Finding> => {
    const starts: Starts = { draw, allow: (start) => invariants.every((each) => holds(each, start)) && allow(start) };
    return conduct(experimentOn(surrounded(conjecture, lowering, starts), suspicions), { ...settings, runs });
  };
  const startOf = ({ counterexample }: Finding): string | undefined =>
    counterexample?.where.find(([name]) => name === hiddenLabel)?.[1];
  const advice = 'if no run reaches that hidden state, give the implementation an invariant that says why';
  const doubted = (finding: Finding): Finding =>
    startOf(finding) === undefined
      ? finding
      : { verdict: 'undecided', detail: `it fails from ${startOf(finding)}, which no test reached; ${advice}` };

  const near = await hunt((_, { choices }) => BigInt(choices.below(2 * small + 1) - small), settings.runs);
  if (near.verdict === 'refuted') return doubted(near);
  const anyValue: Starts['draw'] = (cell, draw) => draw.integer(`cell ${cell}`);
  const far = await hunt(anyValue, 2 * settings.runs);
  if (far.verdict !== 'refuted') return undefined;
  const reached = await hunt(anyValue, 2 * settings.runs, (start) => isPlausible(start, lowering));
  return reached.verdict === 'refuted' ? { ...reached, detail: startOf(reached) && advice } : doubted(far);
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
