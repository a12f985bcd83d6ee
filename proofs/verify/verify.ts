// Decides a Hoare triple. `verified` rests on the solver alone, and `refuted` on a real run alone.
import { present } from '../../theories/collections';
import { attempt, type Diagnostic } from '../../theories/text/diagnostic';
import type { Solver } from '../solver/solver';
import { analyse, deepening, questionsIn, violation, type Analysis } from './analysis';
import { Refuter, type FailingStart } from './counterexample';
import { explain, type Doubt } from './explain';
import { Prover } from './prover';
import type { Obligation } from './state';
import { defaultLimits, type Limits, type Triple } from './triple';

export type TripleVerdict =
  /** Every run from the precondition is free of faults, and meets the postcondition if it ends. */
  | { readonly kind: 'verified'; readonly vacuous: boolean }
  | { readonly kind: 'refuted'; readonly counterexample: FailingStart }
  | { readonly kind: 'undecided'; readonly reasons: readonly Diagnostic[] };

/** Up to so many places in the program get a question each; more are first asked about together. */
const mostQuestions = 16;

interface Attempt {
  readonly counterexample?: FailingStart;
  readonly doubts: readonly Doubt[];
}

async function examine(analysis: Analysis, refuter: Refuter, prover: Prover, deepest: boolean): Promise<Attempt> {
  const doubts: Doubt[] = [];
  const cutShort = ({ kind }: Obligation): boolean => kind === 'bound';
  const { obligations } = analysis;
  const pending = [
    questionsIn(obligations.filter(cutShort)),
    questionsIn(obligations.filter((each) => !cutShort(each))),
  ];
  for (let questions = pending.pop(); questions && doubts.length < mostQuestions; questions = pending.pop()) {
    const together = questions.length === 1 || questions.length > mostQuestions;
    const broken = violation(analysis, together ? questions.flat() : []);
    const finding = together ? await prover.find(broken) : undefined;
    if (questions.length === 0 || finding?.kind === 'never') continue;
    if (finding === undefined || questions.length > 1) {
      pending.push(questions.slice(questions.length >> 1), questions.slice(0, questions.length >> 1));
      continue;
    }
    const [[obligation]] = questions;
    const proposed = finding.kind === 'possible' ? finding.memory : undefined;
    // What lies beyond the bound is left to the next one, if there is one.
    const counterexample = (deepest || !cutShort(obligation)) && (await refuter.among(broken, proposed));
    if (counterexample) return { counterexample, doubts };
    // A bound that does not suffice is the first thing to say.
    doubts[cutShort(obligation) ? 'unshift' : 'push']({ obligation, certain: proposed !== undefined });
  }
  return { doubts };
}

interface Examination {
  /** The last that was examined. */
  readonly analysis?: Analysis;
  readonly counterexample?: FailingStart;
  readonly reasons: readonly Diagnostic[];
}

/** Unrolls further for as long as that might change the answer. */
async function deepen(triple: Triple, invariants: boolean, most: number, prover: Prover): Promise<Examination> {
  const refuter = new Refuter(triple, prover);
  let outcome: Examination | undefined;
  for (const bound of deepening(most)) {
    const made = attempt(() => analyse(triple, { bound, invariants }));
    if (made._tag === 'Left') return { ...outcome, reasons: [...(outcome?.reasons ?? []), made.left] };
    const { counterexample, doubts } = await examine(made.right, refuter, prover, bound === most);
    outcome = { analysis: made.right, counterexample, reasons: doubts.map((doubt) => explain(doubt, bound)) };
    const unfinished = doubts.some(({ obligation }) => obligation.kind === 'bound');
    if (counterexample || !unfinished || prover.outOfTime || doubts.some(({ certain }) => !certain)) break;
  }
  return present(outcome);
}

export async function verify(triple: Triple, solver: Solver, limits: Limits = {}): Promise<TripleVerdict> {
  const { bound = defaultLimits.bound, milliseconds = defaultLimits.milliseconds } = limits;
  const prover = new Prover(solver, milliseconds);
  const { analysis, reasons, counterexample } = await deepen(triple, true, bound, prover);
  if (counterexample !== undefined) return { kind: 'refuted', counterexample };
  if (analysis === undefined) return { kind: 'undecided', reasons };
  if (reasons.length === 0)
    return { kind: 'verified', vacuous: (await prover.find(analysis.pre, { share: 1 / 60 })).kind === 'never' };

  // Either the proof is at fault or the program is, and only a run can show the latter.
  const unrolled = analysis.usesInvariants
    ? await deepen(triple, false, bound, new Prover(solver, milliseconds / 4))
    : undefined;
  const found =
    unrolled?.counterexample ??
    (await new Refuter(triple, new Prover(solver, milliseconds / 10)).guessed(analysis.pre));
  return found ? { kind: 'refuted', counterexample: found } : { kind: 'undecided', reasons };
}
