import { withSolver, type Solver } from '../../../proofs/solver/solver';
import { readCondition } from '../../../proofs/verify/conditions';
import { showVerdict } from '../../../proofs/verify/show';
import { verify } from '../../../proofs/verify/verify';
import type { Action } from '../../../theories/terms/action';
import { showDiagnostic } from '../../../theories/text/diagnostic';
import { sourceOf } from '../../../theories/text/source';

export const condition = (text: string, of: Action) => readCondition(sourceOf('condition', text), of);

/** One z3 for all the tests of a file. */
export function sharedSolver(): Solver {
  let solver: Solver;
  let release: () => void;
  let released: Promise<void>;
  beforeAll(() => {
    released = withSolver((lent) => new Promise((resolve) => ([solver, release] = [lent, resolve])));
  });
  afterAll(() => (release(), released));
  return { ask: (...question) => solver.ask(...question) };
}

export async function verdict(pre: string, program: Action, post: string, solver: Solver): Promise<string> {
  const triple = { pre: condition(pre, program), program, post: condition(post, program) };
  const found = await verify(triple, solver, { bound: 4, milliseconds: 120_000 });
  return found.kind === 'undecided' ? `undecided: ${showDiagnostic(found.reasons[0])}` : showVerdict(found);
}
