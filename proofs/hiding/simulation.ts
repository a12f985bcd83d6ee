// Proof up to hidden state. It needs a relation between the two sides' states that holds once the sides have run, and
// that every operator keeps while it does the same on both. No later use can then tell them apart.
//
// The relation is found as in Flanagan and Leino's Houdini: start from many guesses, and drop those that fail.
import type { Lowering } from '../../theories/abstract/lowering';
import { usesOf } from '../../theories/abstract/operator';
import { semanticSignature } from '../../theories/bundled';
import { entry } from '../../theories/collections';
import { coverage, inhabitation } from '../../theories/laws/coverage';
import { schemaOf } from '../../theories/laws/templates';
import type { Value } from '../../theories/terms/value';
import { counted } from '../../theories/text/wording';
import type { ProofPlan, Proved } from '../conjecture';
import { worthShowing } from '../prover/explain';
import type { Clause, Goal } from '../prover/goal';
import { Oracle, type Suspicion } from '../prover/oracle';
import { pruned, type GoalProof } from '../prover/proof';
import { prove } from '../prover/prove';
import { showClause, Weakening } from '../prover/relation';
import { isAboutHeap } from '../prover/universe';
import type { Settings } from '../suite';
import { guessedAgreements, guessedInvariants, hiddenStateOf, holds, locationsOf } from './state';

/** How many times the usual number of questions the solver may be asked. Each guess costs some. */
const allowance = 12;

/** That each operator equals itself, from any two related states. Each may be used at any sort that it allows. */
function preservation({ operators, lower }: Lowering): ProofPlan {
  const covered = operators.map((operator) => {
    const schema = schemaOf(usesOf(operator), { ...semanticSignature, ...operator.values });
    const first = inhabitation(schema);
    return coverage(schema, first.kind === 'inhabited' ? first.shortest : 0, true, 300);
  });
  const lengths = covered.flatMap(({ found, longest }) =>
    found.some(({ template }) => template.schematic) ? [longest] : [],
  );
  return {
    goals: covered
      .flatMap(({ found }) => found.map(({ sides }) => lower(sides[0])))
      .map((side) => ({ left: side, right: side, related: true })),
    covers: lengths.length === 0 ? undefined : `for operands of up to ${counted(Math.min(...lengths), 'value')}`,
  };
}

interface Simulation {
  readonly clauses: readonly Clause[];
  readonly proofs: readonly GoalProof[];
}

/** Those of the guesses with which all the goals are proved, if there are any such. */
async function simulation(
  goals: readonly Goal[],
  loose: readonly string[],
  guesses: readonly Clause[],
  oracle: Oracle,
): Promise<Simulation | undefined> {
  const proofs: GoalProof[] = [];
  let clauses = guesses;
  const heap = goals.some(isAboutHeap);
  // A goal that was proved by way of a clause which has since been dropped is proved again.
  for (let i = 0, sound = 0; sound < goals.length;) {
    try {
      const proof = await prove({ ...goals[i], heap, relation: { loose, clauses } }, oracle);
      if (proof === undefined) return undefined;
      [proofs[i], i, sound] = [proof, (i + 1) % goals.length, sound + 1];
    } catch (signal) {
      if (!(signal instanceof Weakening)) throw signal;
      [clauses, sound] = [clauses.filter((clause) => !signal.failed.includes(clause)), 0];
    }
  }
  return { clauses, proofs };
}

const sameIn = (loose: readonly string[]): Clause[] => loose.map((location) => ({ kind: 'same', location }));

const known = new WeakMap<Lowering, Promise<Value[]>>();

/** What is proved to hold of the hidden cells in every state that the operators reach. */
export function invariantsOf(lowering: Lowering, { solver }: Settings): Promise<Value[]> {
  return entry(known, lowering, async () => {
    const state = hiddenStateOf(lowering);
    const stated = lowering.stages
      .flatMap(({ invariants }) => invariants.map(({ value }) => value))
      .filter((value) => holds(value, new Map()) && [...value.free].every((name) => state.cells.includes(name)));
    const guesses = [...stated, ...guessedInvariants(state)].map((value): Clause => ({ kind: 'invariant', value }));
    const loose = locationsOf(state);
    const found = await simulation(
      preservation(lowering).goals,
      loose,
      [...sameIn(loose), ...guesses],
      new Oracle(solver, allowance),
    );
    return (found?.clauses ?? []).flatMap((clause) => (clause.kind === 'invariant' ? [clause.value] : []));
  });
}

/** A reader is shown only the clauses that cannot be spared. */
async function least(
  found: Simulation,
  attempt: (clauses: readonly Clause[]) => Promise<Simulation | undefined>,
): Promise<Simulation> {
  let best = found;
  for (const clause of found.clauses.toReversed())
    if (best.clauses.includes(clause)) best = (await attempt(best.clauses.filter((other) => other !== clause))) ?? best;
  return best;
}

/** Values that made a guess fail are added to the `suspicions`. */
export async function proveUpToHidden(
  plan: ProofPlan,
  lowering: Lowering,
  suspicions: Suspicion[],
  settings: Settings,
): Promise<Proved | undefined> {
  const state = hiddenStateOf(lowering);
  const loose = locationsOf(state);
  if (loose.length === 0 || plan.goals.length === 0) return undefined;
  settings.progress?.('proof up to hidden state');
  const invariants = (await invariantsOf(lowering, settings)).map((value): Clause => ({ kind: 'invariant', value }));
  const kept = preservation(lowering);
  const goals = [...plan.goals, ...kept.goals];
  const oracle = new Oracle(settings.solver, allowance);
  const found = await simulation(goals, loose, [...sameIn(loose), ...invariants, ...guessedAgreements(state)], oracle);
  suspicions.push(...oracle.suspicions);
  if (found === undefined) return undefined;

  const covers = ['up to hidden state', plan.covers, kept.covers].filter(Boolean).join(', ');
  if (!settings.explain) return { ...plan, covers, shown: [] };
  const { clauses, proofs } = await least(found, (fewer) =>
    simulation(goals, loose, fewer, new Oracle(settings.solver, allowance)),
  );
  const shown: GoalProof[] = [];
  for (const [i, proof] of proofs.slice(0, plan.goals.length).entries())
    if (worthShowing(i, plan.goals.length)) shown.push(await pruned(proof, new Oracle(settings.solver)));
  const preface =
    clauses.length === 0
      ? ['What an operator does never depends on the hidden state.']
      : [
          'Every operator keeps all of this true, and where it is, does the same on both sides:',
          ...clauses.map((clause) => `  ${showClause(clause)}`),
        ];
  return { ...plan, covers, shown, preface };
}
