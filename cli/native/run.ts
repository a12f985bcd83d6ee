// `run --via c`. Native code has only 64 bits. A run is a function of its input, so on overflow the exact tier can
// repeat it on the input that was recorded, with the output that has been written already left out.
import { spawn } from 'node:child_process';
import { fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { execute, resultsOf, usualRoute, type Results } from '../../compiler/execute';
import { repeating } from '../../compiler/fallback';
import { stackCode } from '../../compiler/pipeline';
import type { Program } from '../../compiler/program';
import { emitC } from '../../implementations/backends/c/emit';
import { overflowStatus } from '../../implementations/backends/c/runtime';
import type { TerminalHost } from '../../implementations/runtime/terminal';
import type { StackProgram } from '../../implementations/stack/code';
import { outOfSteps } from '../../theories/limits';
import type { Host, Setup } from '../../theories/model/run';
import { onHeap } from '../../theories/terms/domain';
import { fault, reject, stop } from '../../theories/text/diagnostic';
import { status } from '../status';
import { explain } from '../terminal';
import { withExecutable } from './build';
import { follow } from './child';

function settingsOf({ store = new Map(), arrays = new Map() }: Setup): string[] {
  const elements = [...arrays].flatMap(([name, array]) =>
    [...array].map(([index, value]) => [`${name}[${index}]`, value]),
  );
  return [...store, ...elements].map(([name, value]) => `${name}=${value}`);
}

function reading(recorded: number): Host['read'] {
  const buffer = new Uint8Array(1 << 16);
  let offset = 0;
  return () => {
    const length = readSync(recorded, buffer, 0, buffer.length, offset);
    offset += length;
    return length === 0 ? undefined : buffer.subarray(0, length);
  };
}

function reported(code: StackProgram, report: string): Results {
  const { target } = code.routines[0].sort;
  const { length } = target;
  const lines = report.split('\n').slice(0, -1);
  const cells = lines
    .slice(length)
    .map(
      (line) =>
        [
          decodeURIComponent(line.slice(0, line.lastIndexOf(' = '))),
          BigInt(line.slice(line.lastIndexOf(' '))),
        ] as const,
    );
  const [shown, store] = [lines.slice(0, length), new Map(cells)];
  if (onHeap(target)) return { values: [], printed: shown.map(decodeURIComponent), store };
  return { values: shown.map((line) => (/\d/.test(line) ? BigInt(line) : line === 'true')), store };
}

function contentsOf(descriptor: number): string {
  const bytes = Buffer.alloc(fstatSync(descriptor).size);
  return bytes.toString('utf8', 0, readSync(descriptor, bytes, 0, bytes.length, 0));
}

export async function runNative(
  program: Program,
  setup: Setup & { readonly host: TerminalHost },
  optimised?: boolean,
): Promise<Results> {
  const { host, steps } = setup;
  const code = stackCode(program, optimised, steps !== undefined);
  let written = 0;
  // The folder goes as soon as the child has started, so that nothing is left however the run ends.
  const { child, ended, reporting, recorded } = await withExecutable(
    emitC(code, program.shown, { steps }),
    (executable, folder) => {
      const [reporting, recorded] = ['report', 'input'].map((name) => openSync(join(folder, name), 'w+'));
      const child = spawn(executable, settingsOf(setup), {
        stdio: ['inherit', 'pipe', 'inherit', reporting, recorded, 'pipe'],
        env: { ...process.env, SEMIMP_WATCHED: host.watched ? '1' : undefined },
      });
      const ended = follow(child, child.stdout, (bytes) => {
        host.write(bytes);
        written += bytes.length;
      });
      return { child, ended, reporting, recorded };
    },
  );
  await ended.catch((error: NodeJS.ErrnoException) => {
    if (error.errno === undefined) throw error;
    reject(`cannot run the native code: ${explain(error.errno)}; TMPDIR must name a folder in which programs may run`);
  });

  const report = contentsOf(reporting);
  const [number, message] = [parseInt(report), report.slice(report.indexOf(' ') + 1, -1)];
  if (child.exitCode === status.success) return reported(code, report);
  const general = child.exitCode === status.fault ? program.fallback?.({ kind: 'fault', message }) : undefined;
  if (child.exitCode === overflowStatus || general !== undefined) {
    const [exact, again] = [general ?? program, { ...setup, host: repeating(host, reading(recorded), written) }];
    return host.interruptibly(() => resultsOf(program, execute(exact, usualRoute(exact), again, optimised)));
  }
  if (child.exitCode === status.fault) fault(message, code.code[number]?.at);
  if (child.exitCode === status.input && number > 0) reject(`${message}: ${explain(-number)}`);
  if (report === 'steps\n') outOfSteps(steps ?? 0);
  if (report === '' && program.heap && optimised !== false && child.signalCode === 'SIGSEGV')
    stop('the native code was ended by SIGSEGV; if its types may be unsound, run -O0 tests for impossible faults');
  return stop(report.trimEnd() || `the native code was ended by ${child.signalCode ?? `status ${child.exitCode}`}`);
}
