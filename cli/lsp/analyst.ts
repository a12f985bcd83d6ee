// A process that answers questions about texts. A user's pattern or static action may never end, or may fill the
// memory, and only a process can be stopped whatever it is doing. The next question then starts another.
import * as E from 'fp-ts/Either';
import { fork, type ChildProcess } from 'node:child_process';
import { installed } from '../installed';
import type { Jobs } from './analysis/jobs';
import type { Editing, Question, Reply } from './vocabulary';

export interface Trouble {
  readonly kind: 'interrupted' | 'failed';
  readonly why: string;
}

export type Answer<Job extends keyof Jobs> = E.Either<Trouble, Awaited<ReturnType<Jobs[Job]>>>;

/** What a job takes after the path of its document. */
export type After<Job extends keyof Jobs> = Parameters<Jobs[Job]> extends [string, ...infer Rest] ? Rest : never;

interface Running {
  readonly child: ChildProcess;
  readonly ready: Promise<unknown>;
}

export class Analyst {
  private running?: Running;
  private queue: Promise<unknown> = Promise.resolve();
  /** Ends the question in hand, if there is one. */
  private abandon?: (trouble: Trouble) => void;

  /** Each question may take so many `seconds`. */
  constructor(private readonly seconds: () => number) {}

  /** Starting takes a while, so it is best done before the first question. */
  start(): Running {
    if (this.running !== undefined) return this.running;
    // Our standard output is the editor's, so it gets none. Its own process group is what its lifeline ends.
    const child = fork(installed('cli', 'lsp', 'analysis', 'main.js'), [String(process.pid)], {
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      detached: process.platform !== 'win32',
      // A check makes trees that die only at its end. In a small young generation, each would be copied twice.
      execArgv: ['--min-semi-space-size=128', '--max-semi-space-size=128'],
    });
    const lost = (why: string): void => void (this.running?.child === child && this.stop({ kind: 'failed', why }));
    child.on('error', ({ message }) => lost(message)).on('exit', () => lost('it ran out of memory, or was ended'));
    return (this.running = { child, ready: new Promise((resolve) => child.once('message', resolve)) });
  }

  stop(trouble: Trouble = { kind: 'interrupted', why: 'it was interrupted' }): void {
    this.running?.child.kill('SIGKILL');
    this.running = undefined;
    this.abandon?.(trouble);
  }

  /** Questions are answered in turn. One that is no longer `wanted` when its turn comes is not asked. */
  ask<Job extends keyof Jobs>(
    editing: Editing,
    job: Job,
    given: readonly [path: string, ...After<Job>],
    wanted: () => boolean = () => true,
  ): Promise<Answer<Job>> {
    const answer = this.queue.then(() =>
      wanted() ? this.put({ editing, job, given }) : E.left<Trouble>({ kind: 'interrupted', why: 'it was withdrawn' }),
    );
    this.queue = answer;
    return answer as Promise<Answer<Job>>;
  }

  private put(question: Question): Promise<E.Either<Trouble, unknown>> {
    const [{ child, ready }, seconds] = [this.start(), this.seconds()];
    return new Promise((resolve) => {
      let deadline: NodeJS.Timeout | undefined;
      const finish = (outcome: E.Either<Trouble, unknown>): void => {
        clearTimeout(deadline);
        child.removeAllListeners('message');
        this.abandon = undefined;
        resolve(outcome);
      };
      this.abandon = (trouble) => finish(E.left(trouble));
      void ready.then(() => {
        if (this.running?.child !== child) return;
        deadline = setTimeout(
          () => this.stop({ kind: 'failed', why: `it took more than ${seconds} s` }),
          1000 * seconds,
        );
        child.once('message', (reply: Exclude<Reply, 'ready'>) =>
          finish('bug' in reply ? E.left({ kind: 'failed', why: reply.bug }) : E.right(reply.answer)),
        );
        child.send(question);
      });
    });
  }
}
