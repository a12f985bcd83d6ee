import { close } from '../../theories/extensions/closures';
import { procedure } from '../../theories/extensions/scope';
import { closed, perform } from '../../theories/model/step';
import { isOperation, type Action } from '../../theories/terms/action';
import { fix, recur } from '../../theories/terms/build';
import { integers } from '../../theories/terms/domain';
import { sameSort } from '../../theories/terms/sort';
import { hasPart } from '../../theories/traverse';
import { aliasings, type Aliasing } from './aliasing';
import { Comparison } from './compare';
import type { Goal } from './goal';
import { both, type Obligation } from './hypothesis';
import type { Tactic } from './loops';
import { Oracle } from './oracle';
import type { GoalProof, Proof } from './proof';
import { cases, type Path } from './terms';
import { Universe } from './universe';

interface Attempt extends Tactic {
  readonly spare: number;
  /** Symbolic steps, after which the attempt is given up. */
  readonly steps: number;
  /** Whether closures are seen into. If not, both sides must make equal ones at the same moments. */
  readonly transparent?: boolean;
}

/** Induction on loops that keep step, also with counters that differ; on loops of which one is a round or two ahead; and running them to the end. */
const attempts: readonly Attempt[] = [
  { induction: true, spare: 0, rounds: 40, steps: 1_000_000 },
  { induction: true, counting: true, spare: 0, rounds: 16, steps: 40_000 },
  { induction: true, spare: 1, rounds: 16, steps: 40_000 },
  { induction: true, spare: 2, rounds: 16, steps: 40_000 },
  { induction: false, spare: 0, rounds: 5000, steps: 200_000 },
];

/** Ways for names to coincide. Seven unknown cells have 877. */
const mostAliasings = 5000;

class Exhausted {
  readonly reason = 'steps';
}

function differing({ distinct = [] }: Goal, { terms }: Universe): Path {
  return distinct.reduce<Path>((path, names) => {
    if (!names.every(({ unknown }) => unknown)) return path;
    const [a, b] = names.map(({ text }) => terms.symbol(`value ${text}`, integers.letter));
    return cases(terms.equal(a, b), path).find(([equal]) => !equal)?.[1] ?? path;
  }, undefined);
}

async function attempt(goal: Goal, aliasing: Aliasing, oracle: Oracle, tactic: Attempt): Promise<Proof[] | undefined> {
  const universe = new Universe(goal, aliasing, tactic.transparent);
  const sides = [goal.left, goal.right];
  const scopes = both((side) => universe.open(sides[side]));
  // What a side declares is seen by whatever stands around it.
  if (scopes[0].declarations !== scopes[1].declarations) return undefined;

  const inputs = Array.from(goal.left.source, (domain, i) => universe.terms.symbol(`input ${i}`, domain));
  const alike: Obligation = {
    runs: both((side) => ({
      control: perform(sides[side], inputs, closed(scopes[side])),
      frames: undefined,
      state: universe.initialState(),
    })),
    path: differing(goal, universe),
    observed: both((side) => [...universe.globals, ...universe.variablesOf(scopes[side])]),
    hypotheses: [],
    rounds: [0, 0],
    spare: tactic.spare,
  };
  let steps = tactic.steps;
  const comparison = new Comparison(universe, oracle, tactic, (spent) => {
    if ((steps -= spent) < 0) throw new Exhausted();
  });
  const controls = both((side) => alike.runs[side].control);
  const start = goal.related ? comparison.changed(alike, alike.observed, controls) : comparison.assuming(alike);
  try {
    return await comparison.all([start, ...(tactic.ignoresOutput ? [] : comparison.procedures(start, scopes))]);
  } catch (signal) {
    if (signal instanceof Exhausted) return undefined;
    throw signal;
  }
}

const loops = (action: Action): boolean => action.kind === 'fix' || isOperation(action, procedure);

/** If no proof is found, the oracle may hold values worth testing. */
export async function prove(goal: Goal, oracle: Oracle): Promise<GoalProof | undefined> {
  if (!sameSort(goal.left, goal.right)) return undefined;
  const has = (test: (part: Action) => boolean): boolean => hasPart(goal.left, test) || hasPart(goal.right, test);
  // Unknown actions are taken to keep a relation, which a closure that they are handed must be shown to do.
  const seesInto = has((part) => isOperation(part, close)) && goal.relation === undefined;
  const tactics = (has(loops) ? attempts : attempts.slice(0, 1)).flatMap((tactic) =>
    seesInto ? [tactic, { ...tactic, transparent: true }] : [tactic],
  );
  const parts = [];
  for (const aliasing of aliasings(goal)) {
    if (parts.length === mostAliasings) return undefined;
    let proofs: Proof[] | undefined;
    for (const tactic of tactics)
      proofs ??= await attempt(goal, aliasing, tactic.counting ? oracle.apart() : oracle, tactic);
    if (proofs === undefined) return undefined;
    parts.push({ aliasing, proofs });
  }
  return { goal, parts };
}

/** Whether it is plain, without any arithmetic reasoning, that an action which declares nothing never ends. */
export async function endless(action: Action): Promise<boolean> {
  const goal = { left: action, right: fix('a', recur('a', action)) };
  const [aliasing] = aliasings(goal);
  const tactic = { induction: true, ignoresOutput: true, rounds: 12, steps: 2000 };
  for (const spare of [0, 2]) if (await attempt(goal, aliasing, new Oracle(), { ...tactic, spare })) return true;
  return false;
}
