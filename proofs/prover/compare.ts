// Two symbolic runs, in lockstep. They are equal if they meet the same unknown actions in the same states, and end alike.
import { closed } from '../../theories/model/step';
import { showAction } from '../../theories/notation/print';
import { truths } from '../../theories/terms/domain';
import { type Domains } from '../../theories/terms/sort';
import {
  framesOf,
  read,
  streams,
  type Configuration,
  type Control,
  type ControlOf,
  type Location,
  type SymbolicScope,
} from './configuration';
import { entered, run } from './evaluate';
import type { Clause } from './goal';
import { allocations, collected } from './heap';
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
import {
  anyChannel,
  type Agreement,
  type Inference,
  type Justification,
  type Proof,
  type ProofCase,
  type Topic,
} from './proof';
import { testsOf, Weakening } from './relation';
import { assuming, type Path, type Term } from './terms';
import type { Universe } from './universe';
import { areAlike, awaitedBy, Callable, useOf } from './unknown';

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

const outputs = both(() => [streams.output]);
const zip = (a: readonly Term[], b: readonly Term[]): Equality[] => a.map((term, i) => [term, b[i]]);
const waits = ({ control }: Configuration): boolean => control.kind === 'enter';
const ended = ({ control: { kind } }: Configuration): boolean =>
  kind === 'give' || kind === 'escape' || kind === 'fault';

/** A step of a proof, with the premises that are proved already and those that are still to be. */
interface Reduction extends Justification {
  readonly remaining?: readonly Obligation[];
}

const directly = (inference: Inference, ...remaining: Obligation[]): Reduction => ({
  inference,
  premises: [],
  remaining,
});

function unfolded(obligation: Obligation, only?: 0 | 1): [Inference, Obligation] {
  const { runs, rounds } = obligation;
  const sides = both((side) => waits(runs[side]) && side !== (only === undefined ? undefined : 1 - only));
  const inside = both((side) => (sides[side] ? entered(runs[side]) : runs[side]));
  return [
    { rule: 'unfold', sides },
    { ...obligation, runs: inside, rounds: both((side) => rounds[side] + Number(sides[side])) },
  ];
}

function decisionsSince(start: Path, end: Path): ProofCase['decisions'] {
  const decisions = [];
  for (let path = end; path !== start && path !== undefined; path = path.earlier) decisions.push(path);
  return decisions.reverse();
}

export class Comparison {
  constructor(
    private readonly universe: Universe,
    private readonly oracle: Oracle,
    private readonly tactic: Tactic,
    private readonly spend: (steps: number) => void,
  ) {}

  /** A proof of each, or nothing. A loop may be unfolded thousands of times, so proofs are filled in from a work list. */
  async all(obligations: readonly Obligation[]): Promise<Proof[] | undefined> {
    const pending: (readonly [Obligation, ProofCase[]])[] = [];
    const open = (obligation: Obligation): Proof => {
      const cases: ProofCase[] = [];
      pending.push([obligation, cases]);
      return { topic: obligation.topic, start: obligation.runs[0].state, cases };
    };
    const proofs = obligations.map(open);
    for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
      const [next, cases] = item;
      for (const left of run({ ...next.runs[0], path: next.path }, this.universe, this.spend)) {
        for (const right of run({ ...next.runs[1], path: left.path }, this.universe, this.spend)) {
          const reduced = await this.reduce({ ...next, runs: [left, right], path: right.path, topic: undefined });
          if (reduced === undefined && !(await this.oracle.impossible(right.path))) return undefined;
          const { inference, premises, remaining = [] } = reduced ?? directly({ rule: 'impossible' });
          cases.push({
            decisions: decisionsSince(next.path, right.path),
            inference,
            premises: [...premises, ...remaining.map(open)],
          });
        }
      }
    }
    return proofs;
  }

  /** That each procedure which may be called from one scope equals its counterpart. */
  procedures(from: Obligation, scopes: Both<SymbolicScope>): Obligation[] {
    const callable = both((side) => this.universe.callable(scopes[side]));
    return callable[0].map(({ name }, i) =>
      this.anywhere(from, { kind: 'procedure', name }, (side) => ({
        action: callable[side][i].body,
        values: [],
        environment: closed(callable[side][i].scope),
      })),
    );
  }

  /** What remains to be shown of two runs that have stopped, unless they cannot be matched. */
  private async reduce(obligation: Obligation): Promise<Reduction | undefined> {
    const { runs, observed } = obligation;
    if (runs.some(waits)) return this.loop(obligation);
    const [left, right] = [runs[0].control, runs[1].control];
    if (left.kind === 'unknown' && right.kind === 'unknown') return this.unknown(obligation, [left, right]);
    if (left.kind === 'boundary' && right.kind === 'boundary') {
      const met = left.name === right.name ? await this.meet(obligation, [left.scope, right.scope], []) : undefined;
      return met && directly(met.inference, this.changed(obligation, met.reach, [left.next, right.next]));
    }
    if (!runs.every(ended) || !('values' in left && 'values' in right) || left.values.length !== right.values.length)
      return undefined;
    if (JSON.stringify({ ...left, values: [] }) !== JSON.stringify({ ...right, values: [] })) return undefined;
    // Nothing catches a fault, so only the output outlives it.
    const compared = left.kind === 'fault' ? outputs : observed;
    const tidied = both((side) =>
      collected(runs[side], [left, right][side].values, compared[side], this.universe.terms),
    );
    const agreement = await this.agree({ ...obligation, runs: tidied }, zip(left.values, right.values), compared);
    return agreement && directly({ rule: 'end', control: left, agreement });
  }

  private async agree(
    { runs, path }: Obligation,
    values: Equality[],
    locations: Both<readonly Location[]>,
  ): Promise<Agreement | undefined> {
    const loose = this.universe.goal.relation?.loose ?? [];
    const strict = both((side) =>
      locations[side].filter((location) => !loose.includes(location) && location !== allocations),
    );
    const contents = zip(...both((side) => strict[side].map((location) => read(runs[side], location))));
    if (!(await this.oracle.entails(path, [...values, ...contents]))) return undefined;
    if (locations[0].some((location) => loose.includes(location))) await this.requireRelation(runs, path);
    return { values, state: contents.map((equality, i) => [strict[0][i], equality]) };
  }

  private async requireRelation(runs: Both<Configuration>, path: Path): Promise<void> {
    const { terms, goal } = this.universe;
    const follow = (clauses: readonly Clause[]): Promise<boolean> => {
      const tests = clauses.flatMap((clause) => testsOf(clause, runs, terms));
      return this.oracle.entails(
        path,
        tests.map((test) => [test, terms.constant(truths, true)]),
      );
    };
    // Most clauses hold, so they are tried in halves.
    const failing = async (clauses: readonly Clause[]): Promise<readonly Clause[]> => {
      if (await follow(clauses)) return [];
      const half = clauses.length >> 1;
      return half === 0
        ? clauses
        : [...(await failing(clauses.slice(0, half))), ...(await failing(clauses.slice(half)))];
    };
    const failed = await failing(
      (goal.relation?.clauses ?? []).filter((clause) => testsOf(clause, runs, terms).length > 0),
    );
    if (failed.length > 0) throw new Weakening(failed);
  }

  /** The obligation, on the assumption that its states are related. */
  assuming(obligation: Obligation): Obligation {
    const { terms, goal } = this.universe;
    const tests = (goal.relation?.clauses ?? []).flatMap((clause) => testsOf(clause, obligation.runs, terms));
    return { ...obligation, path: tests.reduce(assuming, obligation.path) };
  }

  /** If an unknown action would find the two sides the same, the locations that each can reach. */
  private async meet(
    at: Obligation,
    scopes: Both<SymbolicScope>,
    inputs: Equality[],
  ): Promise<{ inference: Inference; reach: Both<Location[]> } | undefined> {
    if (this.universe.describe(scopes[0]) !== this.universe.describe(scopes[1])) return undefined;
    const reach = both((side) => this.universe.reach(scopes[side], this.universe.sealed));
    const agreement = await this.agree(at, inputs, reach);
    return agreement && { inference: { rule: 'meet', control: at.runs[0].control, agreement }, reach };
  }

  private async unknown(obligation: Obligation, controls: Both<ControlOf<'unknown'>>): Promise<Reduction | undefined> {
    const uses = both((side) => useOf(controls[side], obligation.runs[side], this.universe));
    if (!areAlike(uses)) return undefined;
    const scopes = both((side) => controls[side].environment.scope);
    const met = await this.meet(obligation, scopes, zip(uses[0].inputs, uses[1].inputs));
    if (met === undefined) return undefined;
    const changed = both((side) => [...met.reach[side], ...uses[side].declares]);
    return directly(
      met.inference,
      ...this.outcomes(obligation, changed, controls[0].action.target),
      ...this.procedures(obligation, scopes),
      ...controls[0].action.operands.map((operand, i) =>
        this.anywhere(obligation, { kind: 'call', name: showAction(operand) }, (side) => uses[side].operands[i]),
      ),
    );
  }

  /** The runs go on from these controls, with anything at all in the given locations, but alike on both sides. */
  changed(obligation: Obligation, locations: Both<readonly Location[]>, controls: Both<Control>): Obligation {
    const { terms, goal } = this.universe;
    const mayDiffer = (location: Location): boolean =>
      goal.relation !== undefined &&
      goal.relation.loose.includes(location) &&
      !goal.relation.clauses.some((clause) => clause.kind === 'same' && clause.location === location);
    const fresh = locations[0].map((location) => terms.fresh(read(obligation.runs[0], location).sort));
    const runs = both((side) => {
      const state = new Map(obligation.runs[side].state);
      locations[side].forEach((location, i) =>
        state.set(location, side === 1 && mayDiffer(location) ? terms.fresh(fresh[i].sort) : fresh[i]),
      );
      return { control: controls[side], frames: obligation.runs[side].frames, state };
    });
    return this.assuming({ ...obligation, runs });
  }

  /** After equal actions, both sides have the same results or the same escape. A fault or divergence ends both. */
  private outcomes(obligation: Obligation, reach: Both<readonly Location[]>, target: Domains): Obligation[] {
    const { terms } = this.universe;
    const guards = obligation.runs.flatMap(framesOf).flatMap((frame) => (frame.kind === 'guard' ? [frame.action] : []));
    const channels = new Map([
      [anyChannel, ''],
      ...guards.map((guard) => [this.universe.channel(guard), guard.annotation.source] as const),
    ]);
    const controls: ControlOf<'give' | 'escape'>[] = [
      { kind: 'give', values: terms.freshRow(target) },
      ...[...channels].map(
        ([channel, carried]) => ({ kind: 'escape', channel, values: terms.freshRow(carried) }) as const,
      ),
    ];
    return controls.map((control) => ({
      ...this.changed(obligation, reach, [control, control]),
      topic: control.kind === 'give' ? { ...control, kind: 'results' } : control,
    }));
  }

  /** That two procedures, or two actions, are equal for all further inputs and from every state. */
  private anywhere(from: Obligation, topic: Topic, of: (side: 0 | 1) => Callable): Obligation {
    const [tasks, kind] = [both(of), topic.kind === 'procedure' ? 'enter' : 'perform'] as const;
    const { universe } = this;
    const values = universe.terms.freshRow(awaitedBy(tasks[0]));
    const observed = both((side) => [
      ...universe.reach(tasks[side].environment.scope, universe.sealed),
      ...(tasks[side].declares ?? []),
    ]);
    const controls = both((side) => ({ ...tasks[side], kind, values: [...tasks[side].values, ...values] }));
    const runs = both((side) => ({ ...from.runs[side], frames: undefined }));
    return this.changed({ ...from, runs, observed, behind: undefined, topic }, observed, controls);
  }

  private async loop(obligation: Obligation): Promise<Reduction | undefined> {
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
    const premises = await this.all(obligations);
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
    const after = equal && (await this.all(this.outcomes(obligation, observed, left.action.target)));
    if (equal === undefined || after === undefined) return undefined;
    const alone: Proof = { topic: { kind: 'recursion' }, start: runs[0].state, cases: [{ decisions: [], ...equal }] };
    return { inference: { rule: 'congruence' }, premises: [alone, ...after] };
  }

  /** Runs that never end are equal only if they write the same, so they must have at each use of a hypothesis. */
  private async inStep(obligation: Obligation): Promise<boolean> {
    return this.tactic.ignoresOutput || (await this.agree(obligation, [], outputs)) !== undefined;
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
