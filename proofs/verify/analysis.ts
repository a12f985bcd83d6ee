// A Hoare triple, and what must hold for it to be true.
import { entry } from '../../theories/collections';
import type { Action } from '../../theories/terms/action';
import { visit } from '../../theories/traverse';
import type { Obligation } from './context';
import { and, any, not } from './logic';
import { placesIn } from './places';
import { pathOf, type PathState } from './state';
import { Symbolic, type Method } from './symbolic';
import { TermTable, type Term } from './terms';

export interface Triple {
  /** If absent, `tt`. */
  readonly pre?: Action;
  /** A closed action with an empty source, whose names `resolve` has made unique. */
  readonly program: Action;
  readonly post: Action;
}

export interface Analysis {
  readonly table: TermTable;
  readonly pre: Term;
  /** The state at the end, if any path gets there. */
  readonly end?: PathState;
  /** That a run ends on a path that was followed, and in the postcondition. */
  readonly succeeds: Term;
  readonly obligations: readonly Obligation[];
  /** Whether an invariant stood for some loop. */
  readonly usesInvariants: boolean;
}

export interface Limits {
  /** How far to unroll a loop that has no invariant, or a recursion. */
  readonly bound?: number;
  readonly milliseconds?: number;
}

export const defaultLimits = { bound: 64, milliseconds: 20_000 } as const;

/** The work that unrolling may add to that of following the program's text once. */
const allowance = 1_500_000;

export function namesIn({ pre, program, post }: Triple, kind: 'cell' | 'array'): Set<string> {
  return new Set([program, post, ...(pre ? [pre] : [])].flatMap((action) => [...placesIn(action)[kind]]));
}

export function modelFor(triple: Triple, method: Method): Symbolic {
  const size = triple.program.size + triple.post.size + (triple.pre?.size ?? 0);
  return new Symbolic(new TermTable(allowance + 8 * size), method);
}

/** The conjuncts of a condition that equate a cell with something. */
export function equationsIn(condition: Term): (readonly [cell: string, value: Term])[] {
  const equations: [string, Term][] = [];
  visit(condition, (term) => {
    const [cell, value] = term.operands;
    if (term.kind === 'relation' && term.name === 'eq' && cell.kind === 'cell') equations.push([cell.name, value]);
    return term.kind === 'and' ? term.operands : [];
  });
  return equations;
}

export function analyse(triple: Triple, method: Method): Analysis {
  const model = modelFor(triple, method);
  const { table } = model;
  const state: PathState = { path: pathOf(table.constant(true)), cells: new Map(), arrays: new Map() };
  const pre = triple.pre === undefined ? state.path.test : model.condition(triple.pre, state);
  // Where the precondition gives a cell its value, the tests that depend on that alone need no solver.
  for (const [cell, value] of equationsIn(pre)) if (value.kind === 'constant') state.cells.set(cell, value);
  const end = model.program(triple.program, { state, values: [] })?.state;
  const holds = end === undefined ? table.constant(false) : model.condition(triple.post, end);
  const last: Obligation[] = end === undefined ? [] : [{ kind: 'post', path: end.path, holds, at: undefined }];
  table.unlimit();
  return {
    table,
    pre,
    end,
    succeeds: end === undefined ? holds : and(end.path.condition, holds),
    obligations: [...model.obligations, ...last],
    usesInvariants: model.heads.size > 0,
  };
}

/** Unrolling repeats an obligation. Those of one kind and place are one question. */
export function questionsIn(obligations: readonly Obligation[]): Obligation[][] {
  const questions = new Map<string, Obligation[]>();
  for (const obligation of obligations) {
    const key = `${obligation.kind} ${obligation.at?.start} ${obligation.path.invariant?.start}`;
    entry(questions, key, () => []).push(obligation);
  }
  return [...questions.values()];
}

/** That some run breaks one of these. */
export function violation({ table, pre }: Analysis, obligations: readonly Obligation[]): Term {
  return and(
    pre,
    any(
      table,
      obligations.map(({ path, holds }) => and(path.condition, not(holds))),
    ),
  );
}

/** 1, 2, 4 and so on, up to the bound: a short run is found sooner, and a small formula is decided sooner. */
export function deepening(bound: number): number[] {
  const bounds = [];
  for (let next = 1; next < bound; next *= 2) bounds.push(next);
  return [...bounds, bound];
}
