// Two symbolic runs, in lockstep. They are equal if they meet the same unknown actions in the same states, and end alike.
import { closed } from '../../theories/model/step';
import { showAction } from '../../theories/notation/print';
import { truths } from '../../theories/terms/domain';
import { type Domains } from '../../theories/terms/sort';
import {
  framesOf,
  read,
  type Configuration,
  type Control,
  type ControlOf,
  type Location,
  type SymbolicScope,
} from './configuration';
import { run } from './evaluate';
import type { Clause } from './goal';
import { allocations, collected } from './heap';
import { both, type Both, type Obligation } from './hypothesis';
import { Loops, type Tactic } from './loops';
import type { Equality, Oracle } from './oracle';
import { anyChannel, type Agreement, type Inference, type Proof, type ProofCase, type Topic } from './proof';
import { decisionsSince, directly, ended, outputs, waits, type Reduction } from './reduction';
import { testsOf, Weakening } from './relation';
import { assuming, type Path, type Term } from './terms';
import type { Universe } from './universe';
import { areAlike, awaitedBy, Callable, useOf } from './unknown';

const zip = (a: readonly Term[], b: readonly Term[]): Equality[] => a.map((term, i) => [term, b[i]]);
export class Comparison {
  private readonly loops: Loops;

  constructor(
    private readonly universe: Universe,
    private readonly oracle: Oracle,
    tactic: Tactic,
    private readonly spend: (steps: number) => void,
  ) {
    this.loops = new Loops(this, universe, oracle, tactic);
  }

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
    if (runs.some(waits)) return this.loops.reduce(obligation);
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

  async agree(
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
  outcomes(obligation: Obligation, reach: Both<readonly Location[]>, target: Domains): Obligation[] {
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
}
