// What must hold for a Hoare triple to be true.
import { heapPartOf } from '../../theories/bundled';
import { entry } from '../../theories/collections';
import { visit } from '../../theories/traverse';
import { and, any, not } from './logic';
import { beyondVerifier } from './operations';
import { initialState, type Obligation, type PathState } from './state';
import { Symbolic, type Method } from './symbolic';
import { TermTable, type Term } from './terms';
import { namesIn, type Triple } from './triple';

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

/** The work that unrolling may add to that of following the program's text once. */
const allowance = 1_500_000;

export function modelFor(triple: Triple, method: Method): Symbolic {
  const beyond = heapPartOf(triple.program) ?? heapPartOf(triple.post) ?? (triple.pre && heapPartOf(triple.pre));
  if (beyond !== undefined) beyondVerifier(beyond);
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
  const state = initialState(table, namesIn(triple, 'cell'), namesIn(triple, 'array'));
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
  const breaches = obligations.map(({ path, holds }) => and(path.condition, not(holds)));
  return and(pre, any(table, breaches));
}

/** 1, 2, 4 and so on, up to the bound: a short run is found sooner, and a small formula is decided sooner. */
export function deepening(bound: number): number[] {
  const bounds = [];
  for (let next = 1; next < bound; next *= 2) bounds.push(next);
  return [...bounds, bound];
}
