// A state of the symbolic model: what each place holds, as a term over the initial store, and when a run gets here.
import { entry, last, present } from '../../theories/collections';
import type { Memory } from '../../theories/model/run';
import type { Scope } from '../../theories/model/scopes';
import { isHidden } from '../../theories/terms/action';
import { integers } from '../../theories/terms/domain';
import { noNames, type Names } from '../../theories/terms/names';
import type { Span } from '../../theories/text/source';
import { recurse, type Recursive } from '../../theories/traverse';
import { compare } from './arithmetic';
import { all, and, conditional, not, or } from './logic';
import { is, type NameKind, type Term, type TermTable } from './terms';

/** The tests that a run has passed, the latest first. */
export interface Path {
  readonly test: Term;
  readonly earlier?: Path;
  readonly length: number;
  /** All of them together. */
  readonly condition: Term;
  /** The latest invariant that stands for a loop on the way here. Without one, the path is that of real runs. */
  readonly invariant?: Span;
}

export function pathOf(test: Term): Path {
  return { test, length: 0, condition: test };
}

export function extended(earlier: Path, test: Term, invariant = earlier.invariant): Path {
  if (is(true, test) && invariant === earlier.invariant) return earlier;
  return { test, earlier, length: earlier.length + 1, condition: and(earlier.condition, test), invariant };
}

/** Something that must hold of every run that takes a path. */
export interface Obligation {
  /**
   * That there is no `fault` and that the `post`condition holds; that an invariant is `established` before its loop
   * and `kept` by a round; and that no run goes beyond the `bound`, or does what is `uncovered`.
   */
  readonly kind: 'fault' | 'post' | 'established' | 'kept' | 'bound' | 'uncovered';
  readonly path: Path;
  readonly holds: Term;
  readonly at: Span | undefined;
  /** The name of the fault, or of what is unbounded or uncovered. */
  readonly what?: string;
}

export type ArrayValue =
  | { readonly kind: 'zero' }
  | { readonly kind: 'unknown'; readonly name: string; readonly origin: NameKind }
  /** Lisper's (a : i : e). */
  | { readonly kind: 'written'; readonly before: ArrayValue; readonly index: Term; readonly value: Term }
  | {
      readonly kind: 'merged';
      readonly test: Term;
      readonly branches: readonly [ArrayValue, ArrayValue];
      readonly known: Map<Term, Term>;
    };

/** A cell of the store is its name. A local cell is an object, new at each entry to its scope. */
export type Cell = string | { readonly name: string };

export type Cells = Scope<Cell>;

/** Each state has one owner, who may change it. A place that is not listed holds what it held at the start. */
export interface PathState {
  path: Path;
  readonly cells: Map<Cell, Term>;
  readonly arrays: Map<string, ArrayValue>;
}

/** A state, with the values that are handed on in it. */
export interface Arrival {
  readonly state: PathState;
  readonly values: readonly Term[];
}

const tableOf = ({ path }: PathState): TermTable => path.test.table;

export function copied(state: PathState, path: Path): PathState {
  tableOf(state).spend((state.cells.size + state.arrays.size) / 16);
  return { path, cells: new Map(state.cells), arrays: new Map(state.arrays) };
}

/** A local cell starts at 0, and so does a place that belongs to the definition: neither is an input. */
export function contentsOf(state: PathState, cell: Cell): Term {
  const isInput = typeof cell === 'string' && !isHidden(cell);
  return state.cells.get(cell) ?? (isInput ? tableOf(state).cell(cell, 'initial') : tableOf(state).constant(0n));
}

export function arrayOf(state: PathState, name: string): ArrayValue {
  return state.arrays.get(name) ?? (isHidden(name) ? { kind: 'zero' } : { kind: 'unknown', name, origin: 'initial' });
}

/** The state in which these cells and arrays hold anything. Only those that look like the definition's need listing. */
export function initialState(table: TermTable, cells: Names = noNames, arrays: Names = noNames): PathState {
  const state: PathState = { path: pathOf(table.constant(true)), cells: new Map(), arrays: new Map() };
  for (const name of cells) if (isHidden(name)) state.cells.set(name, table.cell(name, 'initial'));
  for (const name of arrays) if (isHidden(name)) state.arrays.set(name, { kind: 'unknown', name, origin: 'initial' });
  return state;
}

/** The state of a real run, for these cells and arrays. */
export function stateOf(table: TermTable, memory: Memory, cells: Names, arrays: Names): PathState {
  const state = initialState(table);
  for (const name of cells) state.cells.set(name, table.constant(memory.store.get(name) ?? 0n));
  for (const name of arrays) {
    let before: ArrayValue = { kind: 'zero' };
    for (const [index, value] of memory.arrays.get(name) ?? [])
      before = { kind: 'written', before, index: table.constant(index), value: table.constant(value) };
    state.arrays.set(name, before);
  }
  return state;
}

function* select(array: ArrayValue, index: Term): Recursive<Term> {
  const { table } = index;
  switch (array.kind) {
    case 'zero':
      return table.constant(0n);
    case 'unknown':
      return table.term({ kind: 'element', name: array.name, origin: array.origin, domain: integers }, [index]);
    case 'written': {
      const same = compare('eq', index, array.index);
      return is(true, same) ? array.value : conditional(same, array.value, yield select(array.before, index));
    }
    case 'merged': {
      const { test, branches, known } = array;
      const value =
        known.get(index) ?? conditional(test, yield select(branches[0], index), yield select(branches[1], index));
      return entry(known, index, () => value);
    }
  }
}

/** (a : i : e)[j] is e if j is i, and a[j] if not. So no term has an array in it but the ones that are unknown. */
export function elementOf(array: ArrayValue, index: Term): Term {
  return recurse(select(array, index));
}

/** The path of the runs that take either, and a test that tells of such a run whether it took the first. */
function joined(first: Path, second: Path): { path: Path; test: Term } {
  const tests: Term[][] = [[], []];
  const ends = [first, second];
  while (ends[0] !== ends[1]) {
    const longer = ends[0].length > ends[1].length ? 0 : 1;
    tests[longer].push(ends[longer].test);
    ends[longer] = present(ends[longer].earlier);
  }
  const { table } = first.test;
  const whole = (passed: readonly Term[]): Term => all(table, passed.toReversed());
  const [a, b] = tests;
  const forked = a.length > 0 && not(last(a)) === last(b);
  const test = forked ? last(a) : whole(a);
  const either = forked ? conditional(test, whole(a.slice(0, -1)), whole(b.slice(0, -1))) : or(test, whole(b));
  const later = first.invariant === ends[0].invariant ? second : first;
  return { path: extended(ends[0], either, later.invariant), test };
}

function both(first: Arrival, second: Arrival): Arrival {
  const [a, b] = [first.state, second.state];
  const { path, test } = joined(a.path, b.path);
  const state: PathState = { path, cells: new Map(), arrays: new Map() };
  for (const cell of new Set([...a.cells.keys(), ...b.cells.keys()]))
    state.cells.set(cell, conditional(test, contentsOf(a, cell), contentsOf(b, cell)));
  for (const name of new Set([...a.arrays.keys(), ...b.arrays.keys()])) {
    const branches = [arrayOf(a, name), arrayOf(b, name)] as const;
    const same = branches[0] === branches[1];
    state.arrays.set(name, same ? branches[0] : { kind: 'merged', test, branches, known: new Map() });
  }
  return { state, values: first.values.map((value, i) => conditional(test, value, second.values[i])) };
}

/** One arrival for all of these, of which no run makes two. */
export function merged(arrivals: readonly (Arrival | undefined)[]): Arrival | undefined {
  const made = arrivals.filter((arrival) => arrival !== undefined);
  return made.length === 0 ? undefined : made.reduceRight((later, earlier) => both(earlier, later));
}
