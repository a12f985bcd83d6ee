// The prover's questions to the solver: whether some equalities follow from the decisions on a path.
import { entry, present } from '../../theories/collections';
import { domainOf, type Datum, type Letter, type Smt } from '../../theories/terms/domain';
import { fold } from '../../theories/traverse';
import type { Answer, Solver } from '../solver/solver';
import { isBuiltIn, partsOfSort, smtSort, type Path, type Term } from './terms';

export type Equality = readonly [Term, Term];

/** Values under which two sides seemed to differ, each with the name of its unknown. Testing decides if they do. */
export type Suspicion = readonly (readonly [name: string, datum: Datum, domain: Letter])[];

function declarationsOf(sort: string): readonly Smt[] {
  return partsOfSort(sort)?.flatMap(declarationsOf) ?? domainOf(sort).solver.declarations?.() ?? [];
}

/** The bounds are counts and not times, so that a report does not depend on the machine. */
const most = { questions: 250, unanswered: 3, effort: 500_000, suspicions: 4, values: 60 } as const;

/** Terms are numbered in order of appearance, so that like questions from different goals are one text. */
function translation(path: Path, equalities: readonly Equality[]): { commands: Smt; unknowns: [Term, Smt][] } {
  const lines: Smt[] = [];
  const names = new Map<Term, Smt>();
  const symbols = new Map<string, Smt>();
  const unknowns: [Term, Smt][] = [];
  const operators = new Map<unknown, number>();
  const sorts = new Set<string>();
  const sortOf = ({ sort }: Term): Smt => (sorts.add(sort), smtSort(sort));

  function applied(term: Term, written: readonly Smt[]): Smt {
    const { name, operands } = term;
    const type = `(${operands.map(sortOf).join(' ')}) ${sortOf(term)}`;
    // Two domains may have one sort in the solver, and two operators one name.
    const key = [
      entry(operators, term.operator, () => operators.size),
      ...operands.map(({ sort }) => sort),
      term.sort,
      name,
    ];
    const symbol = entry(symbols, JSON.stringify(key), () => {
      lines.push(`(declare-fun f${symbols.size} ${type})`);
      return `f${symbols.size}`;
    });
    return operands.length === 0 ? symbol : `(${symbol} ${written.join(' ')})`;
  }
  const define = (term: Term, written: readonly Smt[]): Smt =>
    entry(names, term, () => {
      const name = `t${names.size}`;
      const body = term.write?.(written) ?? applied(term, written);
      lines.push(`(define-fun ${name} () ${sortOf(term)} ${body})`);
      if (term.lemma !== undefined) lines.push(`(assert ${term.lemma(name, written)})`);
      if (partsOfSort(term.sort) !== undefined) return name;
      if (term.write === undefined) unknowns.push([term, name]);
      if (isBuiltIn(term, 'select')) unknowns.push([term, name], [term.operands[1], written[1]]);
      return name;
    });
  const write = (root: Term): Smt => fold<Term, Smt>(root, (term) => (names.has(term) ? [] : term.operands), define);

  for (let step = path; step !== undefined; step = step.earlier) {
    const condition = write(step.condition);
    lines.push(`(assert ${step.holds ? condition : `(not ${condition})`})`);
  }
  const claims = equalities.map(([a, b]) => `(= ${write(a)} ${write(b)})`);
  if (claims.length > 0) lines.push(`(assert (not (and ${claims.join(' ')})))`);
  const declarations = new Set([...sorts].flatMap(declarationsOf));
  return { commands: [...declarations, ...lines].join('\n'), unknowns: unknowns.slice(0, most.values) };
}

const isAtom = ({ operands }: Term): boolean => operands.length === 0;

/** One oracle serves all the goals of a claim. Without a solver, it knows only that a term equals itself. */
export class Oracle {
  readonly suspicions: Suspicion[] = [];
  /** How many questions the solver could not settle. */
  unanswered = 0;
  private readonly answers = new Map<Smt, Answer>();

  /** `allowance` multiplies the bounds on its questions. */
  constructor(
    private readonly solver?: Solver,
    private readonly allowance = 1,
  ) {}

  /** One with bounds of its own, for an attempt that asks much and must not use up those of the others. */
  apart(): Oracle {
    return new Oracle(this.solver, 4);
  }

  /** For an equality that would be welcome, but that nothing depends on. */
  async evidently(path: Path, a: Term, b: Term): Promise<boolean> {
    if (a === b || a.sort !== b.sort || (isAtom(a) && isAtom(b))) return a === b;
    return this.refuted(path, [[a, b]], false);
  }

  async entails(path: Path, equalities: readonly Equality[]): Promise<boolean> {
    const open = equalities.filter(([a, b]) => a !== b);
    if (open.some(([a, b]) => a.sort !== b.sort)) return this.impossible(path);
    return open.length === 0 || this.refuted(path, open, true);
  }

  async impossible(path: Path): Promise<boolean> {
    return path !== undefined && this.refuted(path, [], true);
  }

  private async refuted(path: Path, equalities: readonly Equality[], telling: boolean): Promise<boolean> {
    if (this.solver === undefined) return false;
    const { commands, unknowns } = translation(path, equalities);
    if (!this.answers.has(commands)) {
      if (this.answers.size >= most.questions * this.allowance || this.unanswered >= most.unanswered * this.allowance)
        return false;
      const values = unknowns.map(([, name]) => name);
      const answer = await this.solver.ask({ commands, values, effort: most.effort, milliseconds: 30_000 });
      this.answers.set(commands, answer);
      if (answer.kind === 'unknown') this.unanswered++;
      if (answer.kind === 'sat' && telling && this.suspicions.length < most.suspicions * this.allowance) {
        const data = unknowns.map(([{ sort }], i) => domainOf(sort).solver.read(answer.values[i]));
        this.suspicions.push(
          unknowns.flatMap(([{ name, sort }], i) => (data[i] === undefined ? [] : [[name, data[i], sort]])),
        );
      }
    }
    return present(this.answers.get(commands)).kind === 'unsat';
  }
}
