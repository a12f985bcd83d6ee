// An analyst's process.
import { Worker } from 'node:worker_threads';
import { installed } from '../../installed';
import type { Question, Reply } from '../vocabulary';
import { jobs, type Jobs } from './jobs';
import { takeUp } from './workspace';

async function replyTo({ editing, job, given }: Question): Promise<Reply> {
  try {
    takeUp(editing);
    return { answer: await Reflect.apply(jobs[job as keyof Jobs], undefined, given) };
  } catch (error) {
    // The engine's own limits: the size of a string, an integer or a table, and the depth of its stack.
    if (error instanceof RangeError)
      return { bug: `a limit of the machine was reached: ${error.message.toLowerCase()}` };
    console.error(error);
    return { bug: `internal error: ${String(error)}` };
  }
}

if (process.platform !== 'win32')
  new Worker(installed('cli', 'watch', 'lifeline.js'), { workerData: Number(process.argv[2]) }).unref();
process.on('disconnect', () => process.exit());
process.on('message', async (question: Question) => process.send?.(await replyTo(question)));
process.send?.('ready' satisfies Reply);
