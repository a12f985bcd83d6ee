import { memoryOf, resultLines, type Results } from '../compiler/execute';
import type { Program } from '../compiler/program';
import type { TerminalHost } from '../implementations/runtime/terminal';
import { memoryHost, type Setup } from '../theories/model/run';
import type { Domains } from '../theories/terms/sort';
import { Failure, showDiagnostic } from '../theories/text/diagnostic';
import { suggestion } from '../theories/text/wording';
import type { Setting } from './flags';
import { print, Signalled, terminalHost, warn } from './terminal';

/** The memory that `--set` asks for. A name that the program lacks is most likely a slip, so it gets a warning. */
export function initialMemory(program: Program, settings: readonly Setting[] = []): Pick<Setup, 'store' | 'arrays'> {
  const memory = memoryOf(settings);
  for (const [kind, given] of [
    ['cell', memory.store],
    ['array', memory.arrays],
  ] as const) {
    const named = given?.size ? program.shown.settable(kind) : [];
    for (const name of given?.keys() ?? []) {
      if (!named.includes(name))
        warn(`semimp: warning: the program has no ${kind} ${name} to set${suggestion(name, named)}`);
    }
  }
  return memory;
}

type Run = (host: TerminalHost) => Results | Promise<Results>;

/** A run that fails still has its output, and an `error`. */
async function runAndPrintJson(run: Run): Promise<void> {
  const { reportToJson } = await import('../compiler/report');
  const kept = memoryHost();
  const printJson = (results: Results, error?: string): void =>
    print(
      `${JSON.stringify({ ...reportToJson({ output: Buffer.from(kept.written()).toString(), ...results }), error })}\n`,
    );
  try {
    const host = { ...terminalHost(), write: kept.write };
    printJson(await host.interruptibly(() => run(host)));
  } catch (error) {
    if (error instanceof Failure && error.diagnostic.kind !== 'input')
      printJson({ values: [], store: new Map() }, showDiagnostic(error.diagnostic));
    if (error instanceof Signalled) printJson({ values: [], store: new Map() }, error.message);
    throw error;
  }
}

/** Runs with the terminal as the host, and prints the results after the program's own output; or all as one JSON object. */
export async function runAndReport(run: Run, json = false, target?: Domains): Promise<void> {
  if (json) return runAndPrintJson(run);
  const host = terminalHost();
  const lines = resultLines(await host.interruptibly(() => run(host)), target);
  if (lines.length > 0) print(`${host.atLineStart() ? '' : '\n'}${lines.join('\n')}\n`);
}
