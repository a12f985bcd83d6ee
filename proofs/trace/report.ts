// A trace as plain data, which `trace --json` prints and from which every other view is drawn.
import { entry } from '../../theories/collections';
import { reject } from '../../theories/text/diagnostic';
import { locate } from '../../theories/text/source';
import { suggestion } from '../../theories/text/wording';
import { nameOf, outputExpression, rightSideOf, usesOf, type Shared } from './expressions';
import { valueText, type SingleAssignment, type Trace, type TraceVariable } from './trace';

/** Integers are decimal strings, since JSON's numbers round. */
export interface ValueReport {
  readonly variable: string;
  readonly place: string;
  readonly value: string;
}

export interface AssignmentReport extends ValueReport {
  readonly expression: string;
  readonly uses: readonly string[];
  /** Its step in the earliest parallel schedule, from 1. */
  readonly step: number;
  readonly line?: number;
  readonly column?: number;
}

export interface TraceReport {
  /** The number of assignments, and the length of their longest chain. */
  readonly work: number;
  readonly span: number;
  /** The first of the assignments; `omitted` counts the rest. */
  readonly assignments: readonly AssignmentReport[];
  readonly omitted: number;
  /** The inputs that those assignments use. */
  readonly inputs: readonly ValueReport[];
  /** How many assignments each step of the schedule has. */
  readonly widths: readonly number[];
  /** For each cell or whole array: how often it is assigned, and the last step that does so. */
  readonly names: readonly { readonly name: string; readonly work: number; readonly span: number }[];
  /** The value function. With assignments omitted, it leaves out the elements of arrays. */
  readonly final: readonly ValueReport[];
  /** Output expressions, of places and of the values that the program produced. */
  readonly outputs: readonly (Shared & { readonly place: string })[];
}

export interface Wanted {
  /** How many assignments to list; all, if absent. */
  readonly first?: number;
  /** The places whose output expressions are wanted. If absent, a short trace has them for all that it assigns. */
  readonly cells?: readonly string[];
}

const shortTrace = 100;

const valueReport = (variable: TraceVariable): ValueReport => ({
  variable: nameOf(variable),
  place: variable.place,
  value: valueText(variable),
});

const arrayOrCell = (place: string): string => (place.endsWith(']') ? place.slice(0, place.lastIndexOf('[')) : place);

function byPlace(a: TraceVariable, b: TraceVariable): number {
  const [first, second] = [arrayOrCell(a.place), arrayOrCell(b.place)];
  if (first !== second) return first < second ? -1 : 1;
  const index = ({ place }: TraceVariable): bigint => BigInt(place.slice(first.length + 1, -1));
  return index(a) < index(b) ? -1 : 1;
}

function measure(assignments: readonly SingleAssignment[]): Pick<TraceReport, 'widths' | 'names'> {
  const widths: number[] = [];
  const names = new Map<string, { name: string; work: number; span: number }>();
  for (const { place, step } of assignments) {
    widths[step - 1] = (widths[step - 1] ?? 0) + 1;
    const name = arrayOrCell(place);
    const totals = entry(names, name, () => ({ name, work: 0, span: 0 }));
    totals.work++;
    totals.span = Math.max(totals.span, step);
  }
  return { widths, names: [...names.values()] };
}

const finalOf = ({ cells, elements }: Trace): TraceVariable[] => [...cells, ...elements()];

function finalAt(trace: Trace, place: string): TraceVariable {
  const final = arrayOrCell(place) === place ? trace.cells : trace.elements();
  const cells = trace.cells.map((cell) => cell.place);
  const hint = suggestion(place, cells);
  return final.find((end) => end.place === place) ?? reject(`the run neither uses nor assigns ${place}${hint}`);
}

function outputsOf(trace: Trace, cells: Wanted['cells']): TraceReport['outputs'] {
  const { assignments, values } = trace;
  if (cells !== undefined) return cells.map((place) => ({ place, ...outputExpression(finalAt(trace, place)) }));
  if (assignments.length > shortTrace) return [];
  const assigned = finalOf(trace)
    .filter(({ kind }) => kind === 'assignment')
    .sort(byPlace);
  return [
    ...assigned.map((variable) => ({ place: variable.place, ...outputExpression(variable) })),
    ...values.map((value, i) => ({ place: `value ${i + 1}`, ...outputExpression(value) })),
  ];
}

export function reportOf(trace: Trace, { first = Infinity, cells }: Wanted = {}): TraceReport {
  const inputs = new Set<TraceVariable>();
  const assignments = trace.assignments.slice(0, first).map((assignment): AssignmentReport => {
    const uses = usesOf(assignment);
    for (const used of uses) if (used.kind === 'input') inputs.add(used);
    const [expression, position] = [rightSideOf(assignment), assignment.at && locate(assignment.at)];
    const whenAndWhere = { step: assignment.step, line: position?.line, column: position?.column };
    return { ...valueReport(assignment), expression, uses: uses.map(nameOf), ...whenAndWhere };
  });
  const { widths, names } = measure(trace.assignments);
  const omitted = trace.assignments.length - assignments.length;
  const final = omitted === 0 ? finalOf(trace) : [...trace.cells];
  return {
    work: trace.assignments.length,
    span: widths.length,
    assignments,
    omitted,
    inputs: [...inputs].map(valueReport),
    widths,
    names,
    final: final.sort(byPlace).map(valueReport),
    outputs: outputsOf(trace, cells),
  };
}
