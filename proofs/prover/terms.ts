// Symbolic values. Equal terms are one object, so most equalities need no solver.
import { entry } from '../../theories/collections';
import {
  domainOf,
  integers,
  truths,
  type Datum,
  type Domain,
  type Letter,
  type Smt,
} from '../../theories/terms/domain';
import type { Domains } from '../../theories/terms/sort';
import { levels, quotients, valueOperators, type ValueOperator } from '../../theories/terms/value-operators';

/** The sort of a term that is a whole array, and no domain's letter. */
export const arrays = 'array';

export interface Term {
  readonly id: number;
  readonly sort: Letter;
  readonly name: string;
  readonly operands: readonly Term[];
  /** Present for a constant; and for an operator's result. */
  readonly datum?: Datum;
  readonly operator?: ValueOperator;
  /** Absent for an uninterpreted symbol. */
  readonly write?: (operands: readonly Smt[]) => Smt;
  /** A fact about it that the solver does not know, or would be slow to find. */
  readonly lemma?: (self: Smt, operands: readonly Smt[]) => Smt;
}

/** Repeated squaring must not stall a proof, so larger constants are left as terms. */
const largest = 1n << 4096n;
const foldable = ({ datum }: Term): boolean =>
  datum !== undefined && (typeof datum !== 'bigint' || (-largest < datum && datum < largest));

const relations = new Set(Object.values(valueOperators).filter(({ level }) => level === levels.relation));

/** Each remainder, with its quotient. */
const remainders = new Map([
  [quotients.mod, quotients.div],
  [quotients.rem, quotients.quot],
]);

export class Terms {
  private readonly known = new Map<string, Term>();
  private readonly operators = new Map<ValueOperator, number>();

  constant({ letter, show, solver }: Domain, datum: Datum): Term {
    return this.term({ name: show(datum), sort: letter, operands: [], datum, write: () => solver.write(datum) });
  }

  /** An unknown, or an unknown function of its operands. */
  symbol(name: string, sort: Letter, operands: readonly Term[] = [], lemma?: Term['lemma']): Term {
    return this.term({ name, sort, operands, lemma });
  }

  fresh(sort: Letter): Term {
    return this.symbol(`fresh ${this.known.size}`, sort);
  }

  freshRow(domains: Domains): Term[] {
    return Array.from(domains, (domain) => this.fresh(domain));
  }

  apply(operator: ValueOperator, operands: readonly Term[]): Term {
    const [[a, b = a], { name, target: sort }] = [operands, operator];
    const quotient = b.datum === undefined ? remainders.get(operator) : undefined;
    if (operands.every(foldable))
      return this.constant(domainOf(sort), operator.compute(a.datum as Datum, b.datum as Datum));
    if (a === b && relations.has(operator)) return this.constant(domainOf(sort), operator.compute(0n, 0n));
    if (operator === valueOperators.ne) return this.apply(valueOperators.not, [this.equal(a, b)]);
    return this.term({
      name,
      sort,
      operands,
      operator,
      write: ([x, y]) => operator.smt(x, y),
      lemma: quotient && ((self, [x, y]) => `(or (= ${y} 0) (= ${self} (- ${x} (* ${quotient.smt(x, y)} ${y}))))`),
    });
  }

  equal(a: Term, b: Term): Term {
    return this.apply(valueOperators.eq, a.id < b.id ? [a, b] : [b, a]);
  }

  select(array: Term, index: Term): Term {
    let source = array;
    for (; isBuiltIn(source, 'store'); source = source.operands[0]) {
      const [, stored, element] = source.operands;
      if (stored === index) return element;
      if (stored.datum === undefined || index.datum === undefined) break;
    }
    return this.term({
      name: 'select',
      sort: integers.letter,
      operands: [source, index],
      write: ([a, i]) => `(select ${a} ${i})`,
    });
  }

  store(array: Term, index: Term, element: Term): Term {
    const write = (operands: readonly Smt[]): Smt => `(store ${operands.join(' ')})`;
    return this.term({ name: 'store', sort: arrays, operands: [array, index, element], write });
  }

  /** A truth value that only the solver can read. */
  formula(name: string, operands: readonly Term[], write: Term['write']): Term {
    return this.term({ name, sort: truths.letter, operands, write });
  }

  private term(term: Omit<Term, 'id'>): Term {
    let key = term.sort + (term.write === undefined ? '?' : '!');
    // Two theories may have operators of one name.
    if (term.operator !== undefined) key += `${entry(this.operators, term.operator, () => this.operators.size)}:`;
    for (const { id } of term.operands) key += `${id},`;
    return entry(this.known, `${key} ${term.name}`, () => ({ id: this.known.size, ...term }));
  }
}

export function isBuiltIn(term: Term, name: string): boolean {
  return term.write !== undefined && term.operator === undefined && term.operands.length > 0 && term.name === name;
}

/** The decisions that lead to a place, latest first. */
export type Path =
  { readonly condition: Term; readonly holds: boolean; readonly length: number; readonly earlier: Path } | undefined;

/** The ways that a condition can go on a path. Whether a new decision is possible is left to the solver. */
export function cases(condition: Term, path: Path): [holds: boolean, path: Path][] {
  let [term, positive] = [condition, true];
  for (; term.operator === valueOperators.not; term = term.operands[0]) positive = !positive;
  if (term.datum !== undefined) return [[term.datum === positive, path]];
  for (let step = path; step !== undefined; step = step.earlier) {
    if (step.condition === term) return [[step.holds === positive, path]];
  }
  const length = (path?.length ?? 0) + 1;
  return [true, false].map((holds) => [holds === positive, { condition: term, holds, length, earlier: path }]);
}
