import { Option, type Command } from 'commander';
import { memoryHost } from '../../theories/model/run';
import { Failure, showDiagnostic } from '../../theories/text/diagnostic';
import { addDialectFlags } from '../dialects';
import { readSource } from '../files';
import { examples, languageFlag, setFlag, stepsFlag, wholeNumber, type Setting } from '../flags';
import { frontEndFor } from '../languages';
import { initialMemory } from '../running';
import { print, terminalHost, warn } from '../terminal';

interface TraceFlags {
  readonly lang?: string;
  readonly set?: readonly Setting[];
  readonly steps?: number;
  readonly cell?: readonly string[];
  readonly first?: number;
  readonly all?: boolean;
  readonly dot?: boolean;
  readonly json?: boolean;
}

/** A trace with more assignments than `whole` is a summary, which lists only the `first`. */
const listings = {
  text: { whole: 200, first: 20 },
  dot: { whole: 2000, first: 2000 },
  json: { whole: 100_000, first: 1000 },
} as const;

async function traceProgram(path: string, flags: TraceFlags): Promise<void> {
  const source = readSource(path);
  const frontEnd = await frontEndFor(path, flags.lang);
  if (frontEnd.trace?.(source, flags)) return;

  const { trace, valueText } = await import('../../proofs/trace/trace');
  const { reportOf } = await import('../../proofs/trace/report');
  const { showGraph, showTrace } = await import('../../proofs/trace/show');
  const program = frontEnd.program(source, flags);
  const format = flags.json ? 'json' : flags.dot ? 'dot' : 'text';
  const [terminal, kept] = [terminalHost(), memoryHost()];
  const host = format === 'text' ? terminal : { read: terminal.read, write: kept.write };
  const run = trace(program.resolved, { ...initialMemory(program, flags.set), steps: flags.steps, host });

  const { whole, first } = listings[format];
  const listed = flags.first ?? (flags.all || run.assignments.length <= whole ? Infinity : first);
  const report = reportOf(run, { first: listed, cells: run.failure ? [] : flags.cell });
  const output = Buffer.from(kept.written()).toString();
  if (format === 'json') {
    const values = run.values.map((value) => (typeof value.datum === 'boolean' ? value.datum : valueText(value)));
    print(`${JSON.stringify({ ...report, output, values, error: run.failure && showDiagnostic(run.failure) })}\n`);
  } else if (format === 'dot') {
    if (output !== '') warn(output.replace(/\n$/, ''));
    if (report.omitted > 0)
      warn(`semimp: warning: the graph has only the first ${listed} assignments; --all draws all`);
    print(showGraph(report));
  } else {
    print((terminal.atLineStart() ? '' : '\n') + showTrace(report));
  }
  if (run.failure !== undefined) throw new Failure(run.failure);
}

const place = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text.trim().normalize()];

export function register(semimp: Command): void {
  const command = semimp
    .command('trace')
    .description('show a run as single assignments, with its work, span and parallel schedule')
    .argument('<program>')
    .addOption(languageFlag())
    .addOption(setFlag())
    .option('--static', "trace the program's static action, which is performed at compile time")
    .addOption(stepsFlag())
    .option('--cell <x>', 'give the output expression of this cell, or element: a[2]; repeatable', place)
    .addOption(new Option('--first <n>', 'list only this many assignments').argParser(wholeNumber).conflicts('all'))
    .option('--all', 'list every assignment, however many')
    .addOption(new Option('--dot', 'print the dataflow graph for Graphviz').conflicts('json'))
    .option('--json', 'print the trace as one JSON object')
    .addHelpText(
      'after',
      examples('trace examples/factorial.l --set n=4', 'trace sum.while --set n=8 --dot | dot -Tsvg'),
    )
    .action(traceProgram);
  addDialectFlags(command);
}
