// The one loop that tests everything: generate, judge, count, and shrink what fails.
import fc from 'fast-check';
import { Choices } from '../generators/choices';
import type { Counterexample, Counts, Finding, Settings } from '../suite';

export type Judgement =
  | { readonly kind: keyof Counts }
  /** The runs are so long that no more can be afforded. */
  | { readonly kind: 'spent' }
  | { readonly kind: 'differ'; readonly left: string; readonly right: string }
  /** One side ended, and the other ran on for so long that it may never. */
  | { readonly kind: 'stalled'; readonly reason: string };

export interface Experiment<Instance> {
  /** `size` is from 0 to 3. There is no instance if the conditions could not be met. */
  readonly generate: (choices: Choices, size: number, sofar: Counts) => Instance | undefined;
  readonly judge: (instance: Instance) => Judgement | Promise<Judgement>;
  /** Simpler instances, the simplest first. */
  readonly smaller: (instance: Instance) => Iterable<Instance>;
  readonly describe: (instance: Instance) => Pick<Counterexample, 'instance' | 'where'>;
}

interface Failing<Instance> {
  readonly instance: Instance;
  readonly left: string;
  readonly right: string;
  /** Its description, whose length is its size. */
  readonly text: string;
}

const most = { shrinks: 1500, rivals: 5, rivalRuns: 120, discardsPerRun: 10 } as const;

/** The decisions of one instance after another. */
export function* sources(seed: number): Generator<Choices, never> {
  const decisions = fc.noBias(fc.uint32Array({ minLength: 300, maxLength: 300 }));
  for (let batch = 0; ; batch++) {
    const batchSeed = (Math.imul(seed % 2 ** 31, 65_537) + Math.floor(seed / 2 ** 31) + batch * 7919) | 0;
    for (const made of fc.sample(decisions, { seed: batchSeed, numRuns: 20 })) yield new Choices([...made]);
  }
}

const simpler = (a: string, b: string): boolean => a.length < b.length || (a.length === b.length && a < b);

function textOf<Instance>(experiment: Experiment<Instance>, instance: Instance): string {
  const described = experiment.describe(instance);
  return [described.instance, ...described.where.map(([, text]) => text)].join('\n');
}

async function shrunk<Instance>(experiment: Experiment<Instance>, best: Failing<Instance>): Promise<Failing<Instance>> {
  for (let tries = 0, previous; best !== previous;) {
    previous = best;
    for (const instance of experiment.smaller(best.instance)) {
      if (++tries > most.shrinks) return best;
      const judgement = await experiment.judge(instance);
      if (judgement.kind !== 'differ') continue;
      const text = textOf(experiment, instance);
      if (!simpler(text, best.text)) continue;
      best = { ...judgement, instance, text };
      break;
    }
  }
  return best;
}

function conclusion(counts: Counts, runs: number, stalled: string | undefined): Finding {
  const { agreed, unfinished, discarded } = counts;
  const undecided = (detail: string): Finding => ({ verdict: 'undecided', detail, counts });
  if (stalled !== undefined) return undecided(stalled);
  if (agreed + unfinished < runs && discarded > 0)
    return undecided(`its conditions were ${agreed + unfinished === 0 ? 'never' : 'seldom'} met`);
  if (unfinished > agreed) return undecided('most runs ran out of steps');
  return agreed === 0 ? undecided('nothing was run') : { verdict: 'tested', counts };
}

export async function conduct<Instance>(
  experiment: Experiment<Instance>,
  { runs, seed, progress }: Pick<Settings, 'runs' | 'seed' | 'progress'>,
): Promise<Finding> {
  const counts = { agreed: 0, unfinished: 0, discarded: 0 };
  const source = sources(seed);
  let stalled: string | undefined;

  async function trial(size: number): Promise<Failing<Instance> | Judgement> {
    const instance = experiment.generate(source.next().value, size, counts);
    const judgement = instance === undefined ? ({ kind: 'discarded' } as const) : await experiment.judge(instance);
    if (instance === undefined || judgement.kind !== 'differ') return judgement;
    return shrunk(experiment, { ...judgement, instance, text: textOf(experiment, instance) });
  }

  for (let i = 0; i - counts.discarded < runs && counts.discarded < runs * most.discardsPerRun; i++) {
    progress?.(`run ${i + 1 - counts.discarded} of ${runs}`);
    const result = await trial(Math.min(Math.floor(i / 8), [3, 2, 3, 1][i % 4]));
    if ('instance' in result) {
      // Shrinking keeps the sorts, so a few more failures are sought among small instances.
      let best = result;
      for (let j = 0, found = 0; j < most.rivalRuns && found < most.rivals; j++) {
        const rival = await trial(j % 3);
        if ('instance' in rival && ++found && simpler(rival.text, best.text)) best = rival;
      }
      const { left, right, instance } = best;
      return { verdict: 'refuted', counterexample: { ...experiment.describe(instance), left, right, seed } };
    }
    if (result.kind === 'spent') return conclusion(counts, 0, stalled);
    if (result.kind === 'stalled') stalled ??= result.reason;
    if (result.kind !== 'differ') counts[result.kind === 'stalled' ? 'unfinished' : result.kind]++;
  }
  return conclusion(counts, runs, stalled);
}
