// Whether two closed actions do the same from one start. A run that is out of steps shows nothing by itself.
import type { Sides } from '../../theories/laws/law';
import { runModel } from '../../theories/model/scott';
import type { Action } from '../../theories/terms/action';
import { mentionsOf } from '../generators/draw';
import { endless } from '../prover/prove';
import { pinned, type Context } from './context';
import type { Judgement } from './experiment';
import { observeModel, observeRunner, showObservation, type Observation, type Runner } from './observe';

const steps = { first: 120, patient: 30_000, counted: 1_000_000, allowance: 1_000_000 } as const;

/** So many long runs that do not end, or loops that cannot be shown endless, and no more are tried. */
const most = { vainWaits: 4, vainSearches: 25 } as const;

export const oneSided = 'in one run only one side ends';

/** Output cannot be taken back, so runs differ as soon as neither could come to have written what the other has. */
function differ(a: Observation, b: Observation): boolean {
  if (a.end === 'ended' && b.end === 'ended') return a.output !== b.output || a.result !== b.result;
  const mayReach = (run: Observation, other: Observation): boolean =>
    run.end !== 'ended' && other.output.startsWith(run.output);
  return !mayReach(a, b) && !mayReach(b, a) && a.output !== b.output;
}

function difference(left: Observation, right: Observation): Judgement {
  return { kind: 'differ', left: showObservation(left), right: showObservation(right) };
}

function verdictOn(left: Observation, right: Observation): Judgement {
  if (differ(left, right)) return difference(left, right);
  return { kind: left.end === 'ended' && right.end === 'ended' ? 'agreed' : 'unfinished' };
}

/** One judge serves a whole claim, and has a fixed allowance of steps for the runs that need more than a few. */
export class Judge {
  private allowance: number = steps.allowance;
  private readonly vain = { alone: 0, together: 0, searches: 0 };
  private readonly patience: number;
  private readonly counts: boolean;

  /** A law that mentions a number may well count up to it. */
  constructor(integers: readonly bigint[]) {
    const bounds = integers.map((n) => Math.abs(Number(n))).filter((n) => n <= steps.counted);
    const bound = bounds.reduce((a, b) => Math.max(a, b), 0);
    this.patience = Math.max(steps.patient, 2 * bound);
    this.counts = bound >= 10;
  }

  /** `large` says that the instance may have a number too large to count to. */
  async inModel(sides: Sides, context: Context, large: boolean): Promise<Judgement> {
    const runs: Observation[] = sides.map((side) => observeModel(side, context, steps.first));
    if (runs.some(({ end }) => end === 'rejected')) return { kind: 'discarded' };
    const first = verdictOn(runs[0], runs[1]);
    const slow = [0, 1].filter((i) => runs[i].end === 'steps');
    if (first.kind !== 'unfinished' || runs.some(({ end }) => end === 'size')) return first;
    if (slow.length === 2 && (!this.counts || large || this.vain.together >= most.vainWaits)) return first;
    if (this.allowance < 0) return { kind: 'spent' };

    const forEver = new Set<number>();
    for (const i of slow) {
      if (await this.endless(sides[i], context)) forEver.add(i);
      else runs[i] = this.patiently(sides[i], context, large, slow.length === 1);
    }
    const second = verdictOn(runs[0], runs[1]);
    const running = runs.findIndex(({ end }) => end !== 'ended');
    if (second.kind !== 'unfinished' || runs.every(({ end }) => end !== 'ended')) return second;
    if (forEver.has(running)) {
      runs[running] = { ...runs[running], result: 'never ends' };
      return difference(runs[0], runs[1]);
    }
    const reason = `${oneSided}: the ${running === 0 ? 'left' : 'right'} ${runs[running].result}`;
    return large || runs[running].end === 'size' ? second : { kind: 'stalled', reason };
  }

  /** Where the model does not end, another implementation is not asked to. */
  byRunners(sides: Sides, runners: readonly (Runner | undefined)[], context: Context): Judgement {
    const ends = sides.map((side) => observeModel(side, context, steps.first).end);
    if (ends.some((end) => end !== 'ended')) return { kind: ends.includes('rejected') ? 'discarded' : 'unfinished' };
    const [left, right] = sides.map((side, i) => observeRunner(runners[i] ?? runModel, side, context, steps.patient));
    const same = left.end === 'ended' && showObservation(left) === showObservation(right) && !differ(left, right);
    return same && !left.result.startsWith('crashes') ? { kind: 'agreed' } : difference(left, right);
  }

  private async endless(side: Action, context: Context): Promise<boolean> {
    if (this.vain.searches >= most.vainSearches) return false;
    const cells = [...(mentionsOf([side]).names.get('cell') ?? [])];
    const store = new Map(cells.map((cell) => [cell, context.store.get(cell) ?? 0n]));
    const found = await endless(pinned(side, { ...context, store }, false));
    this.vain.searches += Number(!found);
    return found;
  }

  private patiently(side: Action, context: Context, large: boolean, alone: boolean): Observation {
    const wait = alone ? 'alone' : 'together';
    const brief = large || this.vain[wait] >= most.vainWaits;
    const run = observeModel(side, context, brief ? 10 * steps.first : this.patience);
    if (run.end === 'steps' && !large) this.vain[wait]++;
    if (run.end === 'ended') this.allowance -= run.steps;
    return run;
  }
}
