// The report of a trace, as text and as a Graphviz graph.
import { entry } from '../../theories/collections';
import { abridged, counted } from '../../theories/text/wording';
import type { AssignmentReport, TraceReport, ValueReport } from './report';

/** A section of a summary has at most this many rows. */
const mostRows = 40;

function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => rows.reduce((most, row) => Math.max(most, row[column].length), 0);
  const widths = rows[0]?.map((_, column) => Math.min(width(column), 60));
  const padded = (text: string, column: number): string => text.padEnd(widths[column]);
  return rows.map((row) => row.map(padded).join('  ').trimEnd());
}

function section(title: string, lines: readonly string[], most = Infinity): string[] {
  const rest = lines.length > most ? [`… and ${lines.length - most} more`] : [];
  return lines.length === 0 ? [] : [[title, ...lines.slice(0, most), ...rest].join('\n  ')];
}

const positionOf = ({ line, column }: AssignmentReport): string => (line === undefined ? '' : `${line}:${column}`);

function assignmentLines({ assignments, omitted }: TraceReport): string[] {
  const rows = assignments.map((assignment) => {
    const { variable, expression, value, step, uses } = assignment;
    return [`${variable} := ${expression}`, abridged(value), positionOf(assignment), String(step), uses.join(', ')];
  });
  const rest = omitted === 0 ? [] : [`… and ${omitted} more; --all lists them`];
  return rows.length === 0 ? rest : [...table([['', 'value', 'at', 'step', 'uses'], ...rows]), ...rest];
}

function byStep({ assignments }: TraceReport): string[][] {
  const steps = new Map<number, string[]>();
  for (const { step, variable } of assignments) entry(steps, step, () => []).push(variable);
  return [...steps.values()];
}

/** With every assignment listed, a line for each step; or else one for each run of steps of one width. */
function scheduleLines(report: TraceReport): string[] {
  if (report.omitted === 0)
    return table(byStep(report).map((names, i) => [`step ${i + 1}`, `width ${names.length}`, names.join(', ')]));
  const lines: string[] = [];
  let start = 0;
  report.widths.forEach((width, i) => {
    if (report.widths[i + 1] === width) return;
    lines.push(`${start === i ? 'step' : `steps ${start + 1} to`} ${i + 1}  width ${width}`);
    start = i + 1;
  });
  return lines;
}

export function showTrace(report: TraceReport): string {
  const { work, span, inputs, final, outputs, names, omitted } = report;
  const most = omitted === 0 ? Infinity : mostRows;
  const expressions = outputs.flatMap(({ place, expression, where }) => [
    `${place} = ${expression}`,
    ...where.map((part, i) => `  ${i === 0 ? 'where' : '     '} ${part.name} = ${part.expression}`),
  ]);
  const totals = names.map((each) => [each.name, counted(each.work, 'assignment'), `done by step ${each.span}`]);
  const given = inputs.map(({ variable, value }) => `${variable} = ${abridged(value)}`);
  const sections = [
    ...section('inputs', given, most),
    ...section('assignments', assignmentLines(report)),
    ...section('final values', table(final.map((end) => [end.place, end.variable, abridged(end.value)])), most),
    ...section('output expressions', expressions),
    ...section('schedule', scheduleLines(report), most),
    ...section('by name', table(totals), most),
    `work ${work}, span ${span}${span === 0 ? '' : `, parallelism ${(work / span).toFixed(2)}`}`,
  ];
  return `${sections.join('\n\n')}\n`;
}

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;

/** An edge runs from a value to each assignment that uses it, and each step of the schedule is a row. */
export function showGraph(report: TraceReport): string {
  const { work, span, inputs, assignments, omitted } = report;
  const node = ({ variable, value }: ValueReport, definition: string, more: string): string =>
    `${quoted(variable)} [label=${quoted(`${variable}${definition}\n= ${abridged(value, 30)}`)}, ${more}];`;
  const caption = `work ${work}, span ${span}${omitted === 0 ? '' : `; the first ${assignments.length} assignments`}`;
  const lines = [
    `label=${quoted(caption)};`,
    'node [shape=box];',
    ...inputs.map((input) => node(input, '', 'shape=ellipse')),
    ...assignments.flatMap((assignment) => [
      node(assignment, ` := ${abridged(assignment.expression)}`, `tooltip=${quoted(positionOf(assignment))}`),
      ...assignment.uses.map((used) => `${quoted(used)} -> ${quoted(assignment.variable)};`),
    ]),
    ...byStep(report).map((names) => `{ rank=same; ${names.map(quoted).join('; ')}; }`),
  ];
  return `digraph trace {\n  ${lines.join('\n  ')}\n}\n`;
}
