// How every equation between actions is settled: test it; try to prove it; and test what the failed proof suggests.
import { attempt } from '../theories/text/diagnostic';
import type { Draw } from './generators/draw';
import { explainProofs, worthShowing } from './prover/explain';
import type { Goal } from './prover/goal';
import { Oracle, type Suspicion } from './prover/oracle';
import { pruned, type GoalProof } from './prover/proof';
import { prove } from './prover/prove';
import type { Finding, Settings } from './suite';
import { experimentOn, type Equation } from './testing/equation';
import { conduct } from './testing/experiment';
import { oneSided } from './testing/judge';

/** Goals that together imply a conjecture, as far as `covers` says. */
export interface ProofPlan {
  readonly goals: readonly Goal[];
  readonly covers?: string;
}

export interface Conjecture<Parts> extends Equation<Parts> {
  /** Absent for a claim about arbitrary code, which can only be tested. */
  readonly plan?: () => ProofPlan;
  /** An instance of one of the plan's goals. Where a proof failed is where tests may succeed. */
  readonly instanceOf?: (goal: Goal, draw: Draw) => Parts | undefined;
  /** Another way to prove the plan's goals, should the plain one fail. It may add to the values that are to be tested. */
  readonly retry?: (plan: ProofPlan, suspicions: Suspicion[]) => Promise<Proved | undefined>;
  /** The fewest runs that give each of its cases a chance. */
  readonly fewestRuns?: number;
  /** Whether tests meet instances that a proof leaves out, so that none is to be spared. */
  readonly testsReachFurther?: boolean;
}

/** Tests before a proof guard against a fault in the prover, and spare it plainly false laws. A few are enough. */
export const runsBeforeProof = 50;

interface Unproved {
  readonly reason: string;
  /** The goal at which the proof stopped. */
  readonly goal?: Goal;
  readonly plan?: ProofPlan;
}

export interface Proved extends ProofPlan {
  /** The proofs that are to be explained. */
  readonly shown: readonly GoalProof[];
  /** What a reader is told before them. */
  readonly preface?: readonly string[];
}

async function attemptProof(plan: () => ProofPlan, oracle: Oracle, settings: Settings): Promise<Unproved | Proved> {
  const planned = attempt(plan);
  if (planned._tag === 'Left') return { reason: `no proof was tried: ${planned.left.message}` };
  const { goals } = planned.right;
  const shown: GoalProof[] = [];
  for (const [i, goal] of goals.entries()) {
    settings.progress?.(`proof ${i + 1} of ${goals.length}`);
    const proof = await prove(goal, goal.apart ? oracle.apart() : oracle);
    if (proof === undefined)
      return {
        reason: `no proof was found${oracle.unanswered > 0 ? ': the solver gave up' : ''}`,
        goal,
        plan: planned.right,
      };
    if (settings.explain && worthShowing(i, goals.length)) shown.push(await pruned(proof, new Oracle(settings.solver)));
  }
  return goals.length === 0 ? { reason: 'it has no instance to prove' } : { ...planned.right, shown };
}

/**
 * Some further conditions with which a law is proved, and of which none can be spared; as advice to its author.
 * `planWith` gives the goals of the law under further conditions.
 */
export async function advice<Proviso extends { readonly written: string }>(
  candidates: readonly Proviso[],
  planWith: (provisos: readonly Proviso[]) => ProofPlan,
  settings: Settings,
): Promise<string | undefined> {
  const suffice = async (provisos: readonly Proviso[]): Promise<boolean> =>
    provisos.length > 0 &&
    'goals' in (await attemptProof(() => planWith(provisos), new Oracle(settings.solver), settings));
  if (!(await suffice(candidates))) return undefined;
  let needed = candidates;
  for (const candidate of candidates.toReversed()) {
    const others = needed.filter((other) => other !== candidate);
    if (await suffice(others)) needed = others;
  }
  return `it holds with the further conditions: ${needed.map(({ written }) => written).join(', ')}`;
}

export async function settle<Parts>(conjecture: Conjecture<Parts>, settings: Settings): Promise<Finding> {
  const { plan, instanceOf, fewestRuns = 0 } = conjecture;
  const { runs, seed } = settings;
  const test = (wanted: number): Promise<Finding> =>
    conduct(experimentOn(conjecture), { ...settings, runs: wanted === 0 ? 0 : Math.max(wanted, fewestRuns) });
  if (!settings.prove || plan === undefined) return test(runs);

  const first = await test(conjecture.testsReachFurther ? runs : Math.min(runs, runsBeforeProof));
  if (first.verdict === 'refuted') return first;
  const oracle = new Oracle(settings.solver);
  const plain = await attemptProof(plan, oracle, settings);
  const proof = ('plan' in plain && plain.plan && (await conjecture.retry?.(plain.plan, oracle.suspicions))) || plain;
  if ('goals' in proof) {
    const explained = settings.explain
      ? { proof: [...(proof.preface ?? []), ...explainProofs(proof.shown, proof.goals.length)] }
      : {};
    return { verdict: 'proved', detail: proof.covers, counts: first.counts, ...explained };
  }

  const tested = runs > runsBeforeProof && !conjecture.testsReachFurther ? await test(runs) : first;
  if (tested.verdict === 'refuted') return tested;
  const { goal, reason } = proof;
  const generate = (draw: Draw): Parts | undefined =>
    goal && instanceOf && draw.choices.rarely(2) ? instanceOf(goal, draw) : conjecture.generate(draw);
  const hunted = await conduct(experimentOn({ ...conjecture, generate }, oracle.suspicions), {
    ...settings,
    runs: 2 * runs,
    seed: seed + 1,
  });
  if (hunted.counterexample !== undefined) return { ...hunted, counterexample: { ...hunted.counterexample, seed } };
  const finding = hunted.detail?.startsWith(oneSided) ? hunted : tested;
  return { ...finding, detail: [finding.detail, reason].filter(Boolean).join('; ') };
}
