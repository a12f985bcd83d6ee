// The page's side of a worker. Each job has a worker of its own, so a long run does not hold up the editors.
import { lazy } from '../../theories/collections';
import type { Job, JobInput, OnProgress, Reply } from '../engine/jobs';

/** The bundled worker, which scripts/bundle-playground.js writes in. So no request is needed to start one, nor even a server. */
declare const WORKER_SCRIPT: string;

const workerUrl = lazy(() => URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: 'text/javascript' })));

export type FinalReply<J extends Job> = Exclude<Reply<J>, { kind: 'progress' }>;

interface PendingJob<J extends Job> {
  readonly question: JobInput<J>;
  readonly settle: (outcome: FinalReply<J>) => void;
  readonly progress?: (progress: OnProgress<J>) => void;
}

/** How long a question that nobody now wants may take, before its worker is replaced. */
const graceMilliseconds = 400;

const failure = (message: string): FinalReply<never> => ({ kind: 'problem', problem: { message, full: message } });

const working = new Set<{ stop: () => void }>();

/** Fires `change` when some worker starts or ends a task. */
export const activity = new EventTarget();
export const isWorking = (): boolean => working.size > 0;
export const stopAll = (): void => working.forEach((engine) => engine.stop());

export class Engine<J extends Job> {
  private worker?: Worker;
  private current?: PendingJob<J>;
  private waiting?: PendingJob<J>;
  private grace?: ReturnType<typeof setTimeout>;

  constructor(private readonly job: J) {}

  /** Only the latest question is answered. */
  ask(question: JobInput<J>, settle: PendingJob<J>['settle'], progress?: PendingJob<J>['progress']): void {
    this.waiting = { question, settle, progress };
    if (this.current === undefined) this.advance();
    else this.grace ??= setTimeout(() => (this.terminate(), this.advance()), graceMilliseconds);
  }

  stop(): void {
    this.fail('Stopped.');
  }

  private fail(message: string): void {
    const task = this.waiting ?? this.current;
    if (task === undefined) return;
    this.waiting = undefined;
    this.terminate();
    this.advance();
    task.settle(failure(message));
  }

  private terminate(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private advance(): void {
    clearTimeout(this.grace);
    [this.current, this.waiting, this.grace] = [this.waiting, undefined, undefined];
    if (this.current === undefined) working.delete(this);
    else {
      working.add(this);
      (this.worker ??= this.start()).postMessage({ job: this.job, question: this.current.question });
    }
    activity.dispatchEvent(new Event('change'));
  }

  private start(): Worker {
    const worker = new Worker(workerUrl());
    worker.onerror = ({ message }) => this.fail(`The worker failed: ${message ?? 'it could not be started'}`);
    worker.onmessage = ({ data: reply }: MessageEvent<Reply<J>>) => {
      if (worker !== this.worker) return;
      const wanted = this.waiting === undefined ? this.current : undefined;
      if (reply.kind === 'progress') return wanted?.progress?.(reply.progress);
      this.advance();
      wanted?.settle(reply);
    };
    return worker;
  }
}
