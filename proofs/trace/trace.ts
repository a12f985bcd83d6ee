// Lisper's single-assignment semantics, as a model of S: the Scott model, over values that remember their origin.
// SA1, SA3, SA4 and SA5 are then the meanings of skip, `;`, choice and fix; SA2 is `assigned` below. A subscript only
// selects a place, so nothing depends on it (SA2+).
import { lazy } from '../../theories/collections';
import { store } from '../../theories/extensions/arrays';
import { constantCell } from '../../theories/extensions/scope';
import type { Setup } from '../../theories/model/run';
import type { Place } from '../../theories/model/scopes';
import { resultsIn } from '../../theories/model/scott';
import { World, type Carrier } from '../../theories/model/world';
import { isHidden, type Action } from '../../theories/terms/action';
import { domainOf, integers, onHeap, type Datum, type Letter } from '../../theories/terms/domain';
import type { ValueOperator } from '../../theories/terms/value-operators';
import { attempt, stop, type Diagnostic } from '../../theories/text/diagnostic';
import type { Span } from '../../theories/text/source';
import { isMadeUp } from '../made-up';

interface Common {
  readonly datum: Datum;
  readonly domain: Letter;
  /** The length of the longest chain of assignments that ends in it: the earliest parallel step that can yield it. */
  readonly step: number;
}

/** What a place held at the start, which is its version 0; or the result of a read, numbered from 1. */
export interface Input extends Common {
  readonly kind: 'input';
  readonly place: string;
  readonly version: number;
}

/** One pair of the causal substitution: a value variable, and the expression that defines it. */
export interface SingleAssignment extends Common {
  readonly kind: 'assignment';
  readonly place: string;
  readonly version: number;
  readonly expression: TraceExpression;
  readonly at: Span | undefined;
}

export type TraceVariable = Input | SingleAssignment;

export type TraceExpression =
  | TraceVariable
  | (Common & { readonly kind: 'constant' })
  | (Common & {
      readonly kind: 'computed';
      readonly operator: ValueOperator;
      readonly operands: readonly TraceExpression[];
      /** The height of the expression, down to its variables. */
      readonly height: number;
    });

export const isVariable = (expression: TraceExpression): expression is TraceVariable => 'place' in expression;

/** A value as the notation writes it, if it is on the heap; and otherwise as a run prints it. */
export const valueText = ({ datum, domain }: TraceExpression): string =>
  onHeap(domain) ? domainOf(domain).show(datum) : String(datum);

export interface Trace {
  /** The causal substitution, in order of execution. */
  readonly assignments: readonly SingleAssignment[];
  /** The value function: the variable that each cell ends with, of those that the run was given or met. */
  readonly cells: readonly TraceVariable[];
  /** The same for the elements of arrays. Made on demand, since they may be many. */
  readonly elements: () => readonly TraceVariable[];
  /** What the action produced. */
  readonly values: readonly TraceExpression[];
  /** The fault or the limit that cut the run short. */
  readonly failure?: Diagnostic;
}

/** A trace is kept whole, so it must fit in memory. */
const mostAssignments = 3_000_000;
const tooLong = (): never => stop('the trace is too long: the limit is 3,000,000 assignments');

function input(place: string, datum: Datum, version: number, domain = integers.letter): Input {
  return { kind: 'input', datum, domain, step: 0, place, version };
}

function recorder(assignments: SingleAssignment[]): Carrier<TraceExpression> {
  const versions = new Map<string, number>();
  const successor = (place: string): number => {
    const version = (versions.get(place) ?? 0) + 1;
    versions.set(place, version);
    return version;
  };
  return {
    datum: ({ datum }) => datum,
    constant: (datum, domain) => ({ kind: 'constant', datum, domain, step: 0 }),
    input: (datum, { operator, target }) => input(operator.name, datum, successor(operator.name), target),
    computed: (datum, operator, operands) => {
      let [step, height] = [0, 1];
      for (const operand of operands) {
        step = Math.max(step, operand.step);
        if (operand.kind === 'computed') height = Math.max(height, operand.height + 1);
      }
      return height > mostAssignments
        ? tooLong()
        : { kind: 'computed', datum, domain: operator.target, step, operator, operands, height };
    },
    initial: (place, datum) => input(place, datum, 0),
    assigned: (name, expression, action, former) => {
      const { operator, at } = action;
      // A constant only names its value, and is no assignment.
      if (operator === constantCell) return expression;
      if (assignments.length === mostAssignments) tooLong();
      // A local cell goes by the name that it was declared with, so it shares its versions with others of that name.
      const place = operator !== store && isMadeUp(action) ? name.replace(/(?<=.)#\d+$/, '') : name;
      const version = operator === store && isVariable(former) ? former.version + 1 : successor(place);
      const [{ datum, domain }, step] = [expression, expression.step + 1];
      const assignment: SingleAssignment = { kind: 'assignment', datum, domain, step, place, version, expression, at };
      assignments.push(assignment);
      return assignment;
    },
  };
}

const variablesIn = (places: readonly Place<TraceExpression>[]): TraceVariable[] =>
  places.flatMap(({ name, value }) => (isVariable(value) && value.place === name && !isHidden(name) ? [value] : []));

/** Runs a closed action whose names `resolve` has made unique. A run that fails keeps its trace so far. */
export function trace(action: Action, setup: Setup = {}): Trace {
  const assignments: SingleAssignment[] = [];
  const world = new World(recorder(assignments), setup);
  const inputs = (setup.values ?? []).map((datum, i) => world.constant(domainOf(action.source[i]), datum));
  const result = attempt(() => resultsIn(action, inputs, world));
  const ending = result._tag === 'Right' ? { values: result.right } : { values: [], failure: result.left };
  const elements = lazy(() => variablesIn([...world.arrays.values()].flatMap((places) => [...places.values()])));
  return {
    assignments,
    cells: variablesIn([...world.cells.values(), ...world.heap().globals.values()]),
    elements,
    ...ending,
  };
}
