// A report, as text and as JSON.
import { showDiagnostic } from '../theories/text/diagnostic';
import { showPosition } from '../theories/text/source';
import { counted } from '../theories/text/wording';
import type { CheckReport, Entry } from './check';
import type { Counterexample, Counts, Verdict } from './suite';

const verdicts: readonly Verdict[] = ['proved', 'tested', 'refuted', 'undecided'];

function showCounts({ agreed, unfinished, discarded }: Counts, all: boolean): string {
  const others = [
    ...(all || unfinished > 0 ? [`${unfinished} ran out of steps`] : []),
    ...(all || discarded > 0 ? [`${discarded} discarded`] : []),
  ];
  return [`${counted(agreed, 'run')} agreed`, ...others].join(', ');
}

/** It starts with a law or a program, to be pasted into a file. */
function showCounterexample({ instance, where, left, right, seed, isProgram }: Counterexample): string[] {
  if (isProgram) {
    const given = where.map(([name, text]) => `, given the ${name} ${text},`).join('');
    return [...instance.split('\n'), `that program ${left}, but${given} ${right}`, `seed ${seed}`];
  }
  const width = where.reduce((widest, [name]) => Math.max(widest, name.length), 0);
  return [
    `law counterexample: ${instance}`,
    ...where.map(([name, text]) => `  ${name.padEnd(width)} = ${text}`),
    `the left side ${left}`,
    `the right side ${right}`,
    `seed ${seed}`,
  ];
}

export function showEntry({ name, verdict, detail, counts, counterexample, illSorted, proof }: Entry): string {
  const counted = counts === undefined || verdict === 'proved' ? [] : [showCounts(counts, verdict === 'undecided')];
  const notes = [...(detail === undefined || illSorted !== undefined ? [] : [detail]), ...counted];
  const [message, ...explanation] = (detail ?? '').split('\n');
  const clash = illSorted && showDiagnostic({ kind: 'input', message, at: illSorted, notes: explanation });
  const more = [
    ...(clash?.split('\n') ?? []),
    ...(counterexample === undefined ? [] : showCounterexample(counterexample)),
    ...(proof ?? []),
  ];
  const heading = `  ${verdict.padEnd(9)}  ${name}${notes.length === 0 ? '' : `  (${notes.join('; ')})`}`;
  return [heading, ...more.map((line) => `      ${line}`)].join('\n');
}

export function showSummary({ laws, seed }: CheckReport): string {
  const tally = verdicts.flatMap((verdict) => {
    const { length } = laws.filter((law) => law.verdict === verdict);
    return length === 0 ? [] : [`${length} ${verdict}`];
  });
  return `${tally.join(', ') || 'nothing to check'}; seed ${seed}`;
}

export function showCheckReport(report: CheckReport): string {
  const lines = report.laws.flatMap((entry, i) => [
    ...(entry.suite === report.laws[i - 1]?.suite ? [] : [entry.suite]),
    showEntry(entry),
  ]);
  return [...lines, showSummary(report)].join('\n');
}

export function checkReportToJson({ seed, laws }: CheckReport): string {
  const plain = laws.map(({ name, verdict, suite, detail, counts, counterexample, illSorted, proof }) => ({
    name,
    verdict,
    suite,
    detail,
    counts,
    proof,
    illSorted: illSorted && showPosition(illSorted),
    counterexample: counterexample && { ...counterexample, where: Object.fromEntries(counterexample.where) },
  }));
  return JSON.stringify({ laws: plain, seed }, undefined, 2);
}
