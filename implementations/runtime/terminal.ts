// Standard input and output under Node. A running program cannot yield to the event loop, so all of it is synchronous.
// Stand-alone JavaScript carries the text of these functions, so they may refer to nothing outside themselves.
import type { BufferedHost } from './channels';

/** The world of a running program. */
export interface TerminalHost extends BufferedHost {
  readonly atLineStart: () => boolean;
  /** Runs what never yields. Ctrl-C ends it, once the output so far has been written. */
  readonly interruptibly: <Result>(run: () => Result) => Result;
}

export interface StandardStreams {
  /** Writes to standard output. If its reader has gone, this does nothing, so the job still ends with its own status. */
  readonly print: (content: string | Uint8Array) => void;
  /** Writes to standard error, whose failure there is nowhere to report. */
  readonly printError: (text: string) => void;
  /** The message for the system's error number. */
  readonly explain: (errno: number) => string;
  readonly host: () => TerminalHost;
}

/** `fail` is told of a read or a write that failed, and `end` of a signal that ends the run. */
export function createTerminal(
  fail: (message: string) => never,
  end: (signal: NodeJS.Signals) => never,
): StandardStreams {
  const fs = process.getBuiltinModule('node:fs');
  const sleep = (milliseconds: number): unknown =>
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  const explain = (errno: number): string =>
    process.getBuiltinModule('node:util').getSystemErrorMap().get(errno)?.[1] ?? `error ${errno}`;
  /** When the reader of the output was found to have gone, and the output that waits for a slow one. */
  let closedAt: number | undefined;
  let waiting: Uint8Array | undefined;

  /** A descriptor that another process made non-blocking may not be ready yet. */
  function patiently(transfer: () => number, wait: (milliseconds: number) => unknown): number | NodeJS.ErrnoException {
    for (let delay = 0.25; ; delay = Math.min(2 * delay, 32)) {
      try {
        return transfer();
      } catch (thrown) {
        const error = thrown as NodeJS.ErrnoException;
        if (error.errno === undefined) throw error;
        if (error.code !== 'EAGAIN' && error.code !== 'EINTR') return error;
        // Ctrl-C cuts a sleep short, but once it has woken a read, it would not wake the next.
        wait(error.code === 'EINTR' ? 500 : delay);
      }
    }
  }

  function writeAll(descriptor: 1 | 2, content: string | Uint8Array): NodeJS.ErrnoException | undefined {
    let rest = typeof content === 'string' ? Buffer.from(content) : content;
    const wait = (milliseconds: number): void => {
      if (descriptor === 1) waiting = rest;
      sleep(milliseconds);
      waiting = undefined;
    };
    while (rest.length > 0) {
      const done = patiently(() => fs.writeSync(descriptor, rest), wait);
      if (typeof done !== 'number') return done;
      rest = rest.subarray(done);
    }
    return undefined;
  }

  function print(content: string | Uint8Array): void {
    const error = closedAt === undefined ? writeAll(1, content) : undefined;
    if (error?.code === 'EPIPE' || error?.code === 'ECONNRESET') closedAt = Date.now();
    else if (error?.errno !== undefined) fail(`cannot write the output: ${explain(error.errno)}`);
  }

  function host(): TerminalHost {
    const input = new Uint8Array(1 << 16);
    let lastByte = 10;
    let flush: (() => void) | undefined;
    return {
      // Loading node:tty takes a while, and only a character device can be a terminal.
      watched: fs.fstatSync(1).isCharacterDevice() && process.getBuiltinModule('node:tty').isatty(1),
      onBuffer: (given) => void (flush = given),
      atLineStart: () => lastByte === 10,
      read: () => {
        // Another thread handles Ctrl-C. This lets it act on one that has just come, which would not wake the read.
        sleep(0.05);
        const length = patiently(() => fs.readSync(0, input), sleep);
        if (typeof length === 'number') return length === 0 ? undefined : input.subarray(0, length);
        return length.code === 'EOF' ? undefined : fail(`cannot read the input: ${explain(length.errno ?? 0)}`);
      },
      write: (bytes) => {
        // A run that nobody reads has a moment to reach its own status, and then ends as any filter would.
        if (closedAt !== undefined && Date.now() - closedAt > 250) end('SIGPIPE');
        print(bytes);
        lastByte = bytes.at(-1) ?? lastByte;
      },
      interruptibly: (run) => {
        try {
          const options = { breakOnSigint: true, displayErrors: false };
          return process.getBuiltinModule('node:vm').runInNewContext('run()', { run }, options);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
          // The run was stopped where it stood, and none of its `finally` blocks has run.
          if (waiting !== undefined) print(waiting);
          if (closedAt === undefined) flush?.();
          return end('SIGINT');
        }
      },
    };
  }

  return { print, printError: (text) => void writeAll(2, text), explain, host };
}

/** Ends the process by the signal itself, so that a shell's loop stops too. Node ignores SIGPIPE, which leaves the status. */
export function dieOf(signal: NodeJS.Signals): void {
  process.exitCode = 128 + process.getBuiltinModule('node:os').constants.signals[signal];
  if (signal !== 'SIGPIPE') process.removeAllListeners(signal).kill(process.pid, signal);
}
