// The weakest precondition of a program: from which stores it ends, without a fault, in the postcondition.
import { entry, present } from '../../theories/collections';
import { call } from '../../theories/extensions/scope';
import { isOperation, type Action } from '../../theories/terms/action';
import type { Names } from '../../theories/terms/names';
import { attempt, Failure, type Diagnostic } from '../../theories/text/diagnostic';
import { hasPart, operandsOf } from '../../theories/traverse';
import type { Solver } from '../solver/solver';
import { bottomUp } from '../trace/dag';
import { analyse, deepening, questionsIn, violation, type Analysis } from './analysis';
import { explain } from './explain';
import { all, and, implies, not } from './logic';
import { showPlace, showTerm, showTerms } from './print';
import { Prover } from './prover';
import { simplify } from './simplify';
import type { Obligation, PathState } from './state';
import type { Term } from './terms';
import { defaultLimits, namesIn, type Limits, type Triple } from './triple';

export interface Precondition {
  /** In the notation of conditions. It always suffices, given the provisos. */
  readonly condition: string;
  /** Whether it rests on invariants. It then does not promise that the program ends, and may not be the weakest. */
  readonly byInvariants: boolean;
  /** What else must hold, for all values of the primed arrays, and could be neither proved nor said in a condition. */
  readonly provisos: readonly string[];
  /** Why it leaves out some runs, if it does. */
  readonly reasons: readonly Diagnostic[];
  /** For straight-line code, the one concurrent assignment that it comes to (Proposition 1). */
  readonly assignment?: string;
}

/** If no bound suffices and none was asked for, a short formula says more than a long one. */
const shownRounds = 3;

const branches = (action: Action): boolean =>
  action.kind === 'choice' || action.kind === 'fix' || isOperation(action, call);

function composed({ cells, arrays }: PathState, names: Names): string {
  const parts: { name: string; index?: Term; value: Term }[] = [];
  for (const [name, value] of cells)
    if (typeof name === 'string' && names.has(name) && value !== value.table.cell(name, 'initial'))
      parts.push({ name, value });
  for (const [name, array] of arrays) {
    // The latest write to an element hides the earlier ones, and stands to their right.
    const latest = new Map<Term, Term>();
    for (let write = array; write.kind === 'written'; write = write.before)
      entry(latest, write.index, () => write.value);
    for (const [index, value] of [...latest].reverse()) parts.push({ name, index, value });
  }
  if (parts.length === 0) return 'skip';
  const terms = parts.flatMap(({ index, value }) => [index ?? value, value].map(simplify));
  const { lets, texts } = showTerms(terms, names);
  const targets = parts.map(({ name, index }, i) => showPlace(name) + (index ? `[${texts[2 * i]}]` : ''));
  return `${lets}${targets.join(', ')} := ${parts.map((_, i) => texts[2 * i + 1]).join(', ')}`;
}

const isCut = ({ kind }: Obligation): boolean => kind === 'bound' || kind === 'uncovered';

/** The invariants give the precondition. What they oblige of an arbitrary round joins it, unless that can be proved. */
async function fromInvariants(
  { table, obligations }: Analysis,
  prover: Prover,
  names: Names,
): Promise<Pick<Precondition, 'condition' | 'provisos'>> {
  const duties = obligations.map(({ path, holds }) => implies(path.condition, holds));
  const initial = duties.filter(({ arbitrary }) => !arbitrary);
  const condition = all(table, initial);
  const provisos: string[] = [];
  const closed: string[] = [];
  for (const duty of duties.filter(({ arbitrary }) => arbitrary)) {
    if ((await prover.find(and(condition, not(duty)), { share: 1 / 10 })).kind === 'never') continue;
    const simple = simplify(duty);
    const unknowns = bottomUp([simple], operandsOf).filter((node) => 'origin' in node && node.origin === 'arbitrary');
    const cells = unknowns.filter(({ kind }) => kind === 'cell');
    const { lets, texts } = showTerms([simple, ...cells], names);
    const text = (cells.length === 0 ? '' : `forall ${texts.slice(1).join(', ')}. `) + lets + texts[0];
    (cells.length === unknowns.length ? closed : provisos).push(text);
  }
  const first = showTerm(simplify(condition), names);
  const conjuncts = first === 'tt' && closed.length > 0 ? closed : [first, ...closed];
  return { condition: conjuncts.length === 1 ? conjuncts[0] : `(${conjuncts.join(')\nand (')})`, provisos };
}

/** The first analysis that follows every run; or else the one for the bound to be shown, with where it stops short. */
async function unrolled(triple: Triple, limit: number | undefined, prover: Prover): Promise<[Analysis, Diagnostic[]]> {
  let shown: [Analysis, Diagnostic[]] | undefined;
  const bounds = limit === undefined ? [...deepening(shownRounds), 8, 16, defaultLimits.bound] : deepening(limit);
  for (const bound of bounds) {
    const made = attempt(() => analyse(triple, { bound, invariants: true }));
    if (made._tag === 'Left' && shown === undefined) throw new Failure(made.left);
    if (made._tag === 'Left') break;
    const reasons: Diagnostic[] = [];
    let certain = true;
    for (const cut of questionsIn(made.right.obligations.filter(isCut))) {
      const { kind } = await prover.find(violation(made.right, cut), { share: 1 / 10 });
      if (kind !== 'never') reasons.push(explain({ obligation: cut[0], certain: true }, bound));
      certain &&= kind !== 'unknown';
    }
    if (reasons.length === 0) return [made.right, reasons];
    if (bound <= (limit ?? shownRounds)) shown = [made.right, reasons];
    else if (!certain) break;
  }
  return present(shown);
}

export async function wp(program: Action, post: Action, solver: Solver, limits: Limits = {}): Promise<Precondition> {
  const triple = { program, post };
  const prover = new Prover(solver, limits.milliseconds ?? defaultLimits.milliseconds);
  const [analysis, reasons] = await unrolled(triple, limits.bound, prover);
  const { usesInvariants, succeeds, end } = analysis;
  const names = new Set([...namesIn(triple, 'cell'), ...namesIn(triple, 'array')]);
  if (usesInvariants) return { ...(await fromInvariants(analysis, prover, names)), byInvariants: true, reasons };
  const assignment = end !== undefined && !hasPart(program, branches) ? composed(end, names) : undefined;
  return { condition: showTerm(simplify(succeeds), names), byInvariants: false, provisos: [], reasons, assignment };
}
