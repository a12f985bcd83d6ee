// Symbolic values. Equal terms are one object, so most equalities need no solver.
import { entry, present } from '../../theories/collections';
import { isDataOperator } from '../../theories/terms/constructors';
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

/** The sort of a part of the heap, with an element for each key. The element may be a table itself. */
export const tableOf = (key: Letter, element: string): string => `table ${key}${element}`;

/** The sorts of an array's or a table's keys and elements. */
export function partsOfSort(sort: string): readonly [key: Letter, element: string] | undefined {
  if (sort === arrays) return [integers.letter, integers.letter];
  const [, key, element] = /^table (.)(.+)$/s.exec(sort) ?? [];
  return key === undefined ? undefined : [key, element];
}

export function smtSort(sort: string): Smt {
  const parts = partsOfSort(sort);
  return parts ? `(Array ${parts.map(smtSort).join(' ')})` : domainOf(sort).solver.sort;
}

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

const areConstants = (a: Term, b: Term): boolean => a.datum !== undefined && b.datum !== undefined;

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
    const [[a, b = a], { name, target: sort, smt }] = [operands, operator];
    if (operands.every(foldable))
      return this.constant(domainOf(sort), operator.compute(...operands.map(({ datum }) => datum as Datum)));
    if (a === b && relations.has(operator)) return this.constant(domainOf(sort), operator.compute(0n, 0n));
    if (operator === valueOperators.ne) return this.apply(valueOperators.not, [this.equal(a, b)]);
    if (isDataOperator(operator) && isDataOperator(a.operator) && a.operator.role === 'make') {
      const same = operator.maker === a.operator.maker;
      if (operator.role === 'test') return this.constant(truths, same);
      if (same && operator.role !== 'make') return a.operands[operator.role];
    }
    const quotient = b.datum === undefined ? remainders.get(operator)?.smt : undefined;
    return this.term({
      name,
      sort,
      operands,
      operator,
      write: smt && ((written) => smt(...written)),
      lemma: quotient && ((self, [x, y]) => `(or (= ${y} 0) (= ${self} (- ${x} (* ${quotient(x, y)} ${y}))))`),
    });
  }

  equal(a: Term, b: Term): Term {
    return this.apply(valueOperators.eq, a.id < b.id ? [a, b] : [b, a]);
  }

  /** `apart` tells of two indices that are known to differ. */
  select(array: Term, index: Term, apart = areConstants): Term {
    let source = array;
    for (; isBuiltIn(source, 'store'); source = source.operands[0]) {
      const [, stored, element] = source.operands;
      if (stored === index) return element;
      if (!apart(stored, index)) break;
    }
    if (isBuiltIn(source, 'everywhere')) return source.operands[0];
    return this.term({
      name: 'select',
      sort: present(partsOfSort(array.sort))[1],
      operands: [source, index],
      write: ([a, i]) => `(select ${a} ${i})`,
    });
  }

  store(array: Term, index: Term, element: Term): Term {
    const write = (operands: readonly Smt[]): Smt => `(store ${operands.join(' ')})`;
    return this.term({ name: 'store', sort: array.sort, operands: [array, index, element], write });
  }

  /** The table with one element for all keys. */
  everywhere(key: Letter, element: Term): Term {
    const sort = tableOf(key, element.sort);
    return this.term({
      name: 'everywhere',
      sort,
      operands: [element],
      write: ([x]) => `((as const ${smtSort(sort)}) ${x})`,
    });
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

export function assuming(earlier: Path, condition: Term): Path {
  return { condition, holds: true, length: earlier?.length ?? 0, earlier };
}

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
