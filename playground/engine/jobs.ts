// All that the page can ask of a worker. The page imports only the types.
import type { Workspace } from '../workspace';
import { dataflowOf } from './dataflow';
import { inspect } from './inspect';
import { checkLaws } from './laws';
import { run } from './run';
import { stageOf, type Stage } from './stages';
import { snapshotOf } from './stepper';
import { streamsOf } from './streams';
import type { Problem } from './subject';

/** A job takes a question, and a function by which it may report progress before it answers. */
export const jobs = {
  inspect,
  stage: (ask: Workspace & { stage: Stage; optimised: boolean }) => stageOf(ask, ask.stage, ask.optimised),
  run,
  step: (ask: Workspace & { optimised: boolean; count: number }) => snapshotOf(ask, ask.optimised, ask.count),
  laws: checkLaws,
  dataflow: dataflowOf,
  streams: streamsOf,
};

export type Job = keyof typeof jobs;
export type JobInput<J extends Job> = Parameters<(typeof jobs)[J]>[0];
export type JobResult<J extends Job> = Awaited<ReturnType<(typeof jobs)[J]>>;
export type OnProgress<J extends Job> =
  Parameters<(typeof jobs)[J]> extends [unknown, (progress: infer P) => void] ? P : never;

export type Reply<J extends Job> =
  | { readonly kind: 'progress'; readonly progress: OnProgress<J> }
  | { readonly kind: 'answer'; readonly answer: JobResult<J> }
  | { readonly kind: 'problem'; readonly problem: Problem };
