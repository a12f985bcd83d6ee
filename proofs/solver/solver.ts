import type { Smt, SmtAnswer } from '../../theories/terms/domain';
import { startZ3, type Z3Process } from './z3';

export interface Question {
  /** Declarations and assertions, without `check-sat`. Nothing is kept from earlier questions. */
  readonly commands: Smt;
  /** Terms whose values are wanted, should there be a model. Their domains read them. */
  readonly values?: readonly Smt[];
  /** After this long the answer is `unknown`. */
  readonly milliseconds?: number;
  /** A bound in z3's own units of work, which unlike time is the same on every machine. */
  readonly effort?: number;
}

export type Answer =
  | { readonly kind: 'unsat' }
  | { readonly kind: 'sat'; readonly values: readonly SmtAnswer[] }
  | { readonly kind: 'unknown' };

export interface Solver {
  /** Whether the assertions can all hold. A malformed question is a bug of ours, and throws. */
  readonly ask: (question: Question) => Promise<Answer>;
}

const defaultMilliseconds = 10_000;

function readAnswers(text: string): SmtAnswer[] {
  const open: SmtAnswer[][] = [[]];
  for (const [token] of text.matchAll(/[()]|\|[^|]*\||"(?:[^"]|"")*"|[^\s()]+/g)) {
    const finished = token === ')' ? open.pop() : token;
    if (token === '(') open.push([]);
    else if (finished !== undefined) open.at(-1)?.push(finished);
  }
  return open[0] ?? [];
}

async function answer(z3: Z3Process, question: Question): Promise<Answer> {
  const { commands, values = [], milliseconds = defaultMilliseconds, effort = 0 } = question;
  const options = `(set-option :timeout ${Math.ceil(milliseconds)})(set-option :rlimit ${effort})`;
  const verdict = (await z3.evaluate(`(reset)${options}\n${commands}\n(check-sat)`)).trim();
  if (verdict === 'unsat') return { kind: verdict };
  if (verdict === 'unknown' || /canceled|resource limit|out of memory/.test(verdict)) return { kind: 'unknown' };
  if (verdict !== 'sat') throw new Error(`the solver did not understand a question: ${verdict}`);
  if (values.length === 0) return { kind: verdict, values: [] };

  const model = await z3.evaluate(`(set-option :rlimit 0)(get-value (${values.join(' ')}))`);
  const [pairs] = readAnswers(model);
  if (typeof pairs === 'string' || pairs[0] === 'error') throw new Error(`the solver gave no model: ${model}`);
  return { kind: verdict, values: pairs.map((pair) => pair[1]) };
}

/** Lends a solver, which starts at the first question and is shut down when `use` ends. */
export async function withSolver<Result>(use: (solver: Solver) => Promise<Result>): Promise<Result> {
  let started: Promise<Z3Process> | undefined;
  let latest: Promise<unknown> = Promise.resolve();
  const ask = (question: Question): Promise<Answer> => {
    const result = latest.then(async () => answer(await (started ??= startZ3()), question));
    latest = result.catch(() => undefined);
    return result;
  };
  try {
    return await use({ ask });
  } finally {
    await latest;
    (await started)?.stop();
  }
}
