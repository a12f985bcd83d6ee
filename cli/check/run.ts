import { isatty } from 'node:tty';
import { checkSuites, defaults, type CheckReport, type Progress } from '../../proofs/check';
import { checkReportToJson, showEntry, showSummary } from '../../proofs/report';
import type { Suite } from '../../proofs/suite';
import { bundledSuites } from '../../proofs/suites/bundled';
import { reject } from '../../theories/text/diagnostic';
import { quote } from '../../theories/text/quoting';
import { abridged, suggestion } from '../../theories/text/wording';
import { status } from '../status';
import { print, printError } from '../terminal';
import { suitesNamed } from './subjects';

export interface CheckFlags {
  readonly prove?: boolean;
  readonly explain?: boolean;
  readonly export?: string;
  readonly only?: string;
  readonly seed?: number;
  readonly runs?: number;
  readonly json?: boolean;
}

/** There are several hundred bundled claims, so each gets fewer runs when all are checked. */
const runsForAll = 50;

/** One line of standard error that is written over, and only if someone is watching. */
function progressLine(): { show: (progress: Progress) => void; clear: () => void } {
  const write = (line: string): void => void (isatty(2) && printError(`\r\x1b[K${line}`));
  let shown = 0;
  return {
    show: ({ done, total, suite, name, stage }) => {
      if (Date.now() - shown < 100) return;
      shown = Date.now();
      write(abridged(`[${done + 1}/${total}] ${stage}: ${suite.name} ${name}`, (process.stderr.columns || 80) - 1));
    },
    clear: () => write(''),
  };
}

function statusOf({ laws }: CheckReport): number {
  if (laws.some(({ verdict }) => verdict === 'refuted')) return status.fault;
  return laws.length === 0 || laws.some(({ verdict }) => verdict === 'undecided') ? status.limit : status.success;
}

function narrowed(suites: readonly Suite[], text: string): Suite[] {
  const claims = suites.map((suite) => suite.claims());
  const names = claims.flat().map(({ name }) => name);
  if (!names.some((name) => name.includes(text)))
    reject(`no claim has ${quote(text)} in its name${suggestion(text, names)}`);
  return suites.map((suite, i) => ({ ...suite, claims: () => claims[i].filter(({ name }) => name.includes(text)) }));
}

export async function runCheck(subjects: readonly string[], flags: CheckFlags): Promise<number> {
  const all = subjects.length === 0;
  const suites = all ? bundledSuites() : subjects.flatMap((subject) => suitesNamed(subject));
  const exported =
    flags.export === undefined
      ? ''
      : (await import('./export')).exportToCoq(subjects, suites, flags.export, flags.seed ?? defaults.seed);
  const line = progressLine();
  let current: Suite | undefined;
  const report = await checkSuites(flags.only === undefined ? suites : narrowed(suites, flags.only), {
    ...flags,
    prove: flags.prove || flags.explain || flags.export !== undefined,
    runs: flags.runs ?? (all ? runsForAll : undefined),
    onProgress: line.show,
    onEntry: (entry, suite) => {
      if (flags.json) return;
      line.clear();
      if (suite !== current) print(`${current === undefined ? '' : '\n'}${suite.title}\n`);
      current = suite;
      print(`${showEntry(entry)}\n`);
    },
  }).finally(line.clear);
  print(flags.json ? `${checkReportToJson(report)}\n` : `${current === undefined ? '' : '\n'}${showSummary(report)}\n`);
  printError(exported);
  return statusOf(report);
}
