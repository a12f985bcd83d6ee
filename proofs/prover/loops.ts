// Two runs at a loop or a call: they are unfolded, or assumed equal by fixed-point induction.
import type { Domains } from '../../theories/terms/sort';
import type { Location } from './configuration';
import { entered } from './evaluate';
import {
  both,
  covering,
  guarded,
  narrowest,
  pathOf,
  runsOf,
  withCounters,
  type Both,
  type Hypothesis,
  type Obligation,
} from './hypothesis';
import type { Equality, Oracle } from './oracle';
import type { Agreement, Inference, Justification, Proof } from './proof';
import { decisionsSince, directly, ended, outputs, waits, type Reduction } from './reduction';
import type { Universe } from './universe';

/** How one attempt at a proof treats loops. */
export interface Tactic {
  readonly induction: boolean;
  /** The most bodies that one side may enter on one path. */
  readonly rounds: number;
  /** Whether a hypothesis keeps facts about counters. */
  readonly counting?: boolean;
  /** Set when the question is only whether both runs go on for ever. */
  readonly ignoresOutput?: boolean;
}

/** Abandons what was shown under a hypothesis, to start again from a wider one. */
class Widening {
  constructor(readonly wider: Hypothesis) {}
}

const mostHypotheses = 24;
/** Without induction, a loop whose test is unknown would fork at every round. */
const mostDecisions = 24;

/** What is needed of the comparison that a loop is part of. */
interface Comparing {
  all(obligations: readonly Obligation[]): Promise<Proof[] | undefined>;
  agree(at: Obligation, values: Equality[], locations: Both<readonly Location[]>): Promise<Agreement | undefined>;
  outcomes(obligation: Obligation, reach: Both<readonly Location[]>, target: Domains): Obligation[];
}

function unfolded(obligation: Obligation, only?: 0 | 1): [Inference, Obligation] {
  const { runs, rounds } = obligation;
  const sides = both((side) => waits(runs[side]) && side !== (only === undefined ? undefined : 1 - only));
  const inside = both((side) => (sides[side] ? entered(runs[side]) : runs[side]));
  return [
    { rule: 'unfold', sides },
    { ...obligation, runs: inside, rounds: both((side) => rounds[side] + Number(sides[side])) },
  ];
}

export class Loops {
  constructor(
    private readonly comparing: Comparing,
    private readonly universe: Universe,
    private readonly oracle: Oracle,
    private readonly tactic: Tactic,
  ) {}

  /** What remains to be shown of two runs, of which one or both wait to enter a body. */
  async reduce(obligation: Obligation): Promise<Reduction | undefined> {
    const { runs, rounds, behind, spare, hypotheses } = obligation;
    const unfold = (): Reduction => directly(...unfolded(obligation));
    if (Math.max(...rounds) > this.tactic.rounds) return undefined;
    if (!this.tactic.induction && (obligation.path?.length ?? 0) > mostDecisions) return undefined;
    if (behind !== undefined && waits(runs[behind]))
      return directly(...unfolded({ ...obligation, behind: undefined }, behind));
    if (!this.tactic.induction || runs.some(ended)) return unfold();

    const here = narrowest(obligation, this.universe);
    const earlier = hypotheses.findLast(({ outline }) => outline === here.outline);
    if (earlier !== undefined) return guarded(earlier, obligation) ? this.use(earlier, here) : unfold();
    if (!runs.every(waits))
      return hypotheses.length >= mostHypotheses / 2 || !(await this.inStep(obligation)) ? unfold() : this.assume(here);

    const rest = { ...obligation, spare: spare - 1 };
    const sides = spare > 0 ? ([0, 1] as const) : [];
    const attempts = [
      ...sides.map((side) => () => this.by(...unfolded(rest, side))),
      () => this.congruence(obligation),
      () => this.assume(here),
      ...sides.map((side) => () => this.assume(narrowest({ ...rest, behind: side }, this.universe))),
    ];
    for (const attempt of attempts) {
      const found = await attempt();
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** An inference whose premises are proved at once, so that another can be tried if they cannot be. */
  private async by(inference: Inference, ...obligations: Obligation[]): Promise<Justification | undefined> {
    const premises = await this.comparing.all(obligations);
    return premises && { inference, premises };
  }

  /** Two loops, taken out of what follows them. If they are equal, they are as good as one unknown action. */
  private async congruence(obligation: Obligation): Promise<Justification | undefined> {
    const [left, right] = obligation.runs.map(({ control }) => control);
    if (left.kind !== 'enter' || right.kind !== 'enter' || left.action.target !== right.action.target) return undefined;
    const scopes = both((side) => [left, right][side].environment.scope);
    const [reach, variables] = [
      both((side) => this.universe.reach(scopes[side])),
      both((side) => this.universe.variablesOf(scopes[side])),
    ];
    const observed = both((side) => [...reach[side], ...variables[side]]);
    if (reach[0].length !== reach[1].length || variables[0].length !== variables[1].length) return undefined;
    if (obligation.runs.every(({ frames }) => !frames)) return undefined;

    const runs = both((side) => ({ ...obligation.runs[side], frames: undefined }));
    const call = narrowest({ ...obligation, runs, observed }, this.universe);
    const earlier = obligation.hypotheses.findLast(({ outline }) => outline === call.outline);
    const equal = earlier === undefined ? await this.assume(call) : await this.use(earlier, call);
    const after =
      equal && (await this.comparing.all(this.comparing.outcomes(obligation, observed, left.action.target)));
    if (equal === undefined || after === undefined) return undefined;
    const alone: Proof = { topic: { kind: 'recursion' }, start: runs[0].state, cases: [{ decisions: [], ...equal }] };
    return { inference: { rule: 'congruence' }, premises: [alone, ...after] };
  }

  /** Runs that never end are equal only if they write the same, so they must have at each use of a hypothesis. */
  private async inStep(obligation: Obligation): Promise<boolean> {
    return this.tactic.ignoresOutput || (await this.comparing.agree(obligation, [], outputs)) !== undefined;
  }

  private async use(hypothesis: Hypothesis, here: Hypothesis): Promise<Justification | undefined> {
    if (!guarded(hypothesis, here.origin) || !(await this.inStep(here.origin))) return undefined;
    const wider = await covering(hypothesis, here, this.universe, this.oracle);
    if (wider === hypothesis) return directly({ rule: 'hypothesis', depth: hypothesis.origin.hypotheses.length + 1 });
    throw new Widening(wider);
  }

  private async assume(first: Hypothesis): Promise<Justification | undefined> {
    const { origin } = first;
    if (origin.hypotheses.length >= mostHypotheses) return undefined;
    for (let hypothesis = this.tactic.counting ? withCounters(first, this.universe) : first; ;) {
      const [runs, hypotheses] = [runsOf(hypothesis, this.universe), [...origin.hypotheses, hypothesis]];
      const path = pathOf(hypothesis);
      const given = decisionsSince(origin.path, path).map(({ condition }) => condition);
      const inference = {
        rule: 'induction',
        depth: hypotheses.length,
        general: [...hypothesis.general],
        given,
      } as const;
      try {
        return await this.by(inference, unfolded({ ...origin, runs, path, hypotheses })[1]);
      } catch (signal) {
        if (!(signal instanceof Widening) || signal.wider.origin !== origin) throw signal;
        hypothesis = signal.wider;
      }
    }
  }
}
