// Some programs are quick only because they assume something of their input. One that finds it untrue is run again in a more
// general form, on the input that it has read, and without the output that it has written.
import type { Host, Outcome, Setup } from '../theories/model/run';
import { memoryHost } from '../theories/model/run';
import { Failure } from '../theories/text/diagnostic';
import type { Program } from './program';

/** Bytes. Past these the input is not kept, and a run cannot start again. */
const mostKept = 2 ** 26;

/** `recorded` gives the input of the first run, piece by piece. */
export function repeating<Given extends Host>(host: Given, recorded: Host['read'], written: number): Given {
  let skipped = 0;
  return {
    ...host,
    read: () => recorded() ?? host.read(),
    write: (bytes) => {
      const repeated = Math.min(written - skipped, bytes.length);
      skipped += repeated;
      if (repeated < bytes.length) host.write(bytes.subarray(repeated));
    },
  };
}

export function withFallback(
  { fallback }: Pick<Program, 'fallback'>,
  setup: Setup,
  first: (setup: Setup) => Outcome,
  again: (program: Program, setup: Setup) => Outcome,
): Outcome {
  if (fallback === undefined) return first(setup);
  const { host = memoryHost() } = setup;
  const kept: Uint8Array[] = [];
  let [read, written, ended] = [0, 0, false];
  const recording: Host = {
    ...host,
    read: () => {
      const piece = host.read();
      ended = piece === undefined;
      if (piece !== undefined && (read += piece.length) <= mostKept) kept.push(Uint8Array.from(piece));
      return piece;
    },
    write: (bytes) => ((written += bytes.length), host.write(bytes)),
  };
  try {
    return first({ ...setup, host: recording });
  } catch (error) {
    const general = error instanceof Failure && read <= mostKept ? fallback(error.diagnostic) : undefined;
    if (general === undefined) throw error;
    kept.reverse();
    // A terminal would wait for its end to be typed again.
    const rest = ended ? { ...host, read: () => undefined } : host;
    return again(general, { ...setup, host: repeating(rest, () => kept.pop(), written) });
  }
}
