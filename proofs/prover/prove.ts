import { procedure } from '../../theories/extensions/scope';
import { isOperation, type Action } from '../../theories/terms/action';
import { fix, recur } from '../../theories/terms/build';
import { sameSort, type Domain } from '../../theories/terms/sort';
import { fold, operandsOf } from '../../theories/traverse';
import { aliasings, type Aliasing } from './aliasing';
import { Comparison, type Tactic } from './compare';
import type { Goal } from './goal';
import { both, type Obligation } from './hypothesis';
import { Oracle } from './oracle';
import { cases, type Path } from './terms';
import { World } from './world';

interface Attempt extends Tactic {
  readonly spare: number;
  /** Symbolic steps, after which the attempt is given up. */
  readonly steps: number;
}

/** Induction on loops that keep step; on loops of which one is a round or two ahead; and running them to the end. */
const attempts: readonly Attempt[] = [
  { induction: true, spare: 0, rounds: 40, steps: 1_000_000 },
  { induction: true, spare: 1, rounds: 16, steps: 40_000 },
  { induction: true, spare: 2, rounds: 16, steps: 40_000 },
  { induction: false, spare: 0, rounds: 5000, steps: 200_000 },
];

/** Ways for names to coincide. Seven unknown cells have 877. */
const mostAliasings = 5000;

class Exhausted {
  readonly reason = 'steps';
}

function differing({ distinct = [] }: Goal, { terms }: World): Path {
  return distinct.reduce<Path>((path, names) => {
    if (!names.every(({ unknown }) => unknown)) return path;
    const [a, b] = names.map(({ text }) => terms.symbol(`value ${text}`, 'Z'));
    return cases(terms.equal(a, b), path).find(([equal]) => !equal)?.[1] ?? path;
  }, undefined);
}

async function attempt(goal: Goal, aliasing: Aliasing, oracle: Oracle, tactic: Attempt): Promise<boolean> {
  const world = new World(goal, aliasing);
  const sides = [goal.left, goal.right];
  const scopes = both((side) => world.open(sides[side]));
  // What a side declares is seen by whatever stands around it.
  if (scopes[0].declarations !== scopes[1].declarations) return false;

  const inputs = [...goal.left.source].map((domain, i) => world.terms.symbol(`input ${i}`, domain as Domain));
  const start: Obligation = {
    runs: both((side) => {
      const environment = { values: undefined, recursions: undefined, scope: scopes[side] };
      const control = { kind: 'perform', action: sides[side], inputs, environment } as const;
      return { control, frames: undefined, state: world.initialState() };
    }),
    path: differing(goal, world),
    observed: [world.globals, world.globals],
    hypotheses: [],
    rounds: [0, 0],
    spare: tactic.spare,
  };
  let steps = tactic.steps;
  const comparison = new Comparison(world, oracle, tactic, () => {
    if (--steps < 0) throw new Exhausted();
  });
  try {
    return await comparison.all([start, ...(tactic.ignoresOutput ? [] : comparison.procedures(start, scopes))]);
  } catch (signal) {
    if (signal instanceof Exhausted) return false;
    throw signal;
  }
}

function hasLoops({ left, right }: Goal): boolean {
  const loops = (action: Action, inner: readonly boolean[]): boolean =>
    action.kind === 'fix' || isOperation(action, procedure) || inner.includes(true);
  return [left, right].some((side) => fold(side, operandsOf, loops));
}

/** Whether a proof was found. If not, the oracle may hold values worth testing. */
export async function prove(goal: Goal, oracle: Oracle): Promise<boolean> {
  if (!sameSort(goal.left, goal.right)) return false;
  let count = 0;
  for (const aliasing of aliasings(goal)) {
    if (++count > mostAliasings) return false;
    let proved = false;
    for (const tactic of hasLoops(goal) ? attempts : attempts.slice(0, 1))
      proved ||= await attempt(goal, aliasing, oracle, tactic);
    if (!proved) return false;
  }
  return true;
}

/** Whether it is plain, without any arithmetic reasoning, that an action which declares nothing never ends. */
export async function endless(action: Action): Promise<boolean> {
  const goal = { left: action, right: fix('a', recur('a', action)) };
  const [aliasing] = aliasings(goal);
  const tactic = { induction: true, ignoresOutput: true, rounds: 12, steps: 2000 };
  for (const spare of [0, 2]) if (await attempt(goal, aliasing, new Oracle(), { ...tactic, spare })) return true;
  return false;
}
