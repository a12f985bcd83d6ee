// The dependency graph of section 2, and restriction (4): the labels of every cycle have a negative sum.
import { entry, present, reachable } from '../../../theories/collections';
import { componentsOf } from '../../../theories/components';
import { quote } from '../../../theories/text/quoting';
import { visit } from '../../../theories/traverse';
import { applies, variablesIn, type Flat, type StreamVariable } from '../flat';
import { fiveForms, refuse, simplify } from './simplify';

interface Arc {
  readonly from: StreamVariable;
  readonly to: StreamVariable;
  readonly label: number;
}

/** Outside the subset, how far an arc reaches may be known only when the program runs. */
const unknown = NaN;

const labels = new Map([
  ...Object.entries({ next: [1], fby: [0, -1], asa: [Infinity, Infinity] }),
  ...Object.entries({ attime: [unknown, 0], latest: [unknown], 'latest^-1': [unknown] }),
]);

/** The variable is defined in one of the five forms. */
function arcsFrom(from: StreamVariable): Arc[] {
  const { term } = from;
  const special = term.kind === 'operation' ? labels.get(term.operator) : undefined;
  if (special === undefined) return [...new Set(variablesIn(term))].map((to) => ({ from, to, label: 0 }));
  return term.operands.flatMap((operand, i) => variablesIn(operand).map((to) => ({ from, to, label: special[i] })));
}

/** Reverses the arcs of a graph. */
export function inverse<From, To>(nodes: readonly From[], next: (node: From) => Iterable<To>): (node: To) => From[] {
  const sources = new Map<To, From[]>();
  for (const from of nodes) for (const to of next(from)) entry(sources, to, () => []).push(from);
  return (to) => sources.get(to) ?? [];
}

/** For each variable, those that use it. */
export function usersOf({ variables }: Flat): (variable: StreamVariable) => StreamVariable[] {
  return inverse(variables, ({ term }) => variablesIn(term));
}

/** Each variable comes before those that it uses, unless a cycle prevents it. */
function usersFirst({ output }: Flat): StreamVariable[] {
  const [entered, finished] = [new Set<StreamVariable>(), [] as StreamVariable[]];
  visit<StreamVariable | [StreamVariable]>(output, (step) => {
    if (Array.isArray(step)) finished.push(step[0]);
    if (Array.isArray(step) || entered.has(step)) return [];
    entered.add(step);
    return [...variablesIn(step.term), [step]];
  });
  return finished.reverse();
}

/** Two variables lie on a cycle together if they have the same leader (Kosaraju's algorithm). */
export function leadersOf(flat: Flat): Map<StreamVariable, StreamVariable> {
  const components = componentsOf(flat.variables, usersOf(flat));
  return new Map(components.flatMap((members) => members.map((member) => [member, members[0]] as const)));
}

function cycleAmong(last: ReadonlyMap<StreamVariable, Arc>): Arc[] | undefined {
  const walks = new Map<StreamVariable, StreamVariable>();
  for (const start of last.keys()) {
    let variable: StreamVariable | undefined = start;
    for (; variable && !walks.has(variable); variable = last.get(variable)?.from) walks.set(variable, start);
    if (variable === undefined || walks.get(variable) !== start) continue;
    const arcInto = (to: StreamVariable): Arc => present(last.get(to));
    return [...reachable([arcInto(variable)], ({ from }) => [arcInto(from)])].reverse();
  }
  return undefined;
}

/** Bellman and Ford's search for longest paths. The weights make a cycle positive just if its sum is not negative. */
function forbiddenCycle(flat: Flat): Arc[] | undefined {
  const { length } = flat.variables;
  const leaders = leadersOf(flat);
  const onCycle = ({ from, to }: Arc): boolean => leaders.get(from) === leaders.get(to);
  const arcs = new Map(flat.variables.map((variable) => [variable, arcsFrom(variable).filter(onCycle)]));
  const [longest, last] = [new Map<StreamVariable, number>(), new Map<StreamVariable, Arc>()];
  const pending = new Set(usersFirst(flat));
  let changes = 0;
  for (const from of pending) {
    pending.delete(from);
    for (const arc of present(arcs.get(from))) {
      const reach = (longest.get(from) ?? 0) + Math.min(arc.label, length) * (length + 1) + 1;
      if (reach <= (longest.get(arc.to) ?? 0)) continue;
      longest.set(arc.to, reach);
      last.set(arc.to, arc);
      pending.add(arc.to);
      const cycle = ++changes % length === 0 ? cycleAmong(last) : undefined;
      if (cycle !== undefined) return cycle;
    }
  }
  return undefined;
}

const showLabel = (label: number): string => (label === Infinity ? '∞' : Number.isNaN(label) ? '?' : String(label));

export function checkCycles(flat: Flat): void {
  const cycle = forbiddenCycle(simplify(flat, fiveForms));
  if (cycle === undefined) return;
  const written = cycle.map(({ from }) => from).filter(({ auxiliary }) => !auxiliary);
  const start = written.indexOf(written.reduce((a, b) => (b.at.start < a.at.start ? b : a)));
  const names = [...written.slice(start), ...written.slice(0, start + 1)].map(({ name }) => name);
  const path = (names.length > 12 ? [...names.slice(0, 8), '…', ...names.slice(-3)] : names).join(' -> ');
  const sum = showLabel(cycle.reduce((total, { label }) => total + label, 0));
  refuse(`the cycle ${path} has sum ${sum}, and every cycle must have a negative sum`, written[start].at);
}

/** In Graphviz's notation. A goal has a double border, and a variable that the compiler added has none. */
export function showGraph(flat: Flat): string {
  const { variables } = simplify(flat, fiveForms);
  const nodes = variables.map(({ name, auxiliary, term }) => {
    return `  ${quote(name)}${applies(term, 'asa') ? ' [peripheries=2]' : auxiliary ? ' [shape=plaintext]' : ''};`;
  });
  const arcs = variables
    .flatMap(arcsFrom)
    .map(({ from, to, label }) => `  ${quote(from.name)} -> ${quote(to.name)} [label="${showLabel(label)}"];`);
  return ['digraph dependencies {', ...nodes, ...arcs, '}'].join('\n');
}
