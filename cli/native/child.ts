import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { Signalled } from '../terminal';

const endings: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

/**
 * Hands all that a child writes on a stream to `take`, and waits for its end. A signal that would end us goes to the
 * child instead, and is thrown once the child has gone.
 */
export async function follow(
  child: ChildProcess,
  stream: Readable | null,
  take: (bytes: Buffer) => void,
): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const relay = (signal: NodeJS.Signals): void => void child.kill((received = signal));
  for (const signal of endings) process.on(signal, relay);
  try {
    await once(child, 'spawn');
    for await (const bytes of stream ?? []) take(bytes);
    if (child.exitCode === null && child.signalCode === null) await once(child, 'exit');
  } finally {
    child.kill('SIGKILL');
    for (const signal of endings) process.off(signal, relay);
  }
  // A terminal signals the child too, and we may hear of that first.
  received ??= endings.find((signal) => signal === child.signalCode);
  if (received !== undefined) throw new Signalled(received);
}
