// The sums for two nested loops: the term taken apart, and what must hold for its elements to be read early.
import { entry } from '../../theories/collections';
import { finalCount, holds, isShort, type Induction } from './counted-loop';
import {
  combined,
  elementOf,
  factorsOf,
  given,
  isLocation,
  numeral,
  operatorOf,
  type Condition,
  type Element,
  type Formula,
} from './formulas';
import { Linearity, strideIn } from './linearity';
import type { Location } from './statement';
import { growthOf, together, type Leaf, type Sums, type LaneTerm } from './sums';

/** Its formulas are over the two counters and what neither loop changes. */
export interface Nest {
  readonly outer: Induction;
  readonly inner: Induction;
  /** Where the inner counter starts. */
  readonly first: Formula;
  /** What each round of the inner loop adds to the total; and that total, if it is an element. */
  readonly term: Formula;
  readonly total?: Element;
  /** The outer loop's own. */
  readonly stores: readonly Element[];
}

/** With fewer rounds or columns, the tests cost more than is gained. */
const fewest = 2 * together;
/** So that a term's weight times the rounds fits in a lane. */
const most = { rounds: 2 ** 22, weight: 2 ** 8 };

function allBelow(lesser: readonly Formula[], greater: readonly Formula[]): Formula {
  return lesser.flatMap((a) => greater.map((b) => combined(a, '<', b))).reduce((a, b) => combined(a, 'and', b));
}

class Columns {
  private readonly linearity: Linearity;
  private readonly leaves = new Map<Formula, number>();

  constructor(private readonly nest: Nest) {
    this.linearity = new Linearity(nest.inner.counter, []);
  }

  sums(spare: () => Location): Sums | undefined {
    const { outer, inner, first, total } = this.nest;
    const term = this.termOf(this.nest.term);
    if (term === undefined || growthOf(term).weight > most.weight) return undefined;
    if (!this.isFixed(first) || !this.isFixed(inner.bound) || (total && !this.isLinear(total))) return undefined;
    const formulas = [...this.leaves.keys()];
    const leaves = formulas.map((formula) => this.leafOf(formula));
    if (!leaves.some(({ kind }) => kind === 'row')) return undefined;

    const rounds = combined(finalCount(inner), '-', first);
    const columns = combined(combined(finalCount(outer), '-', outer.counter), '+', numeral(1));
    const factors = [first, inner.bound, ...formulas, ...(total ? [total.index] : [])].flatMap(factorsOf);
    const conditions = [
      ...[
        outer.counter,
        outer.bound,
        ...factors.filter((it) => !isLocation(it, inner.counter)),
        first,
        inner.bound,
      ].map(isShort),
      holds(combined(columns, '>=', numeral(fewest))),
      holds(combined(rounds, '>=', numeral(fewest))),
      holds(combined(rounds, '<=', numeral(most.rounds))),
      ...formulas.flatMap((formula) => elementOf(formula) ?? []).flatMap((read) => this.conditionsOfReading(read)),
    ];
    return { conditions, term, leaves, rounds, columns, kept: { rounds: spare(), columns: spare(), first: spare() } };
  }

  private isFixed(formula: Formula): boolean {
    return this.linearity.of(formula)?.moves === false && strideIn(formula, this.nest.outer.counter) === 0;
  }

  private isLinear({ index }: Element): boolean {
    return this.linearity.of(index) !== undefined && strideIn(index, this.nest.outer.counter) !== undefined;
  }

  private termOf(formula: Formula): LaneTerm | undefined {
    const element = elementOf(formula);
    if (element ? this.isLinear(element) : this.isFixed(formula))
      return entry(this.leaves, formula, () => this.leaves.size);
    const { arithmetic, step } = operatorOf(formula) ?? {};
    const operator = arithmetic === 'product' ? 'mul' : step && (step === 'up' ? 'add' : 'sub');
    if (formula.kind !== 'application' || operator === undefined) return undefined;
    const [a, b] = formula.operands.map((operand) => this.termOf(operand));
    return a === undefined || b === undefined ? undefined : { operator, operands: [a, b] };
  }

  private leafOf(formula: Formula): Leaf {
    const [{ outer, inner, first }, read] = [this.nest, elementOf(formula)];
    if (read === undefined) return { kind: 'value', value: formula };
    const [index, next] = [first, combined(first, '+', numeral(1))].map((count) =>
      given(read.index, inner.counter, count),
    );
    const kind = strideIn(read.index, outer.counter) === 1 ? 'row' : 'element';
    return { kind, array: read.array, index, step: combined(next, '-', index) };
  }

  /** That all that is read lies in its window, and apart from all that the loops store. */
  private conditionsOfReading({ array, index }: Element): Condition[] {
    const { outer, inner, first, total, stores } = this.nest;
    const atLastColumn = (formula: Formula): Formula => given(formula, outer.counter, finalCount(outer));
    const lowest = [first, finalCount(inner)].map((count) => given(index, inner.counter, count));
    const highest = lowest.map(atLastColumn);
    const apart = [...stores, ...(total ? [total] : [])]
      .filter((store) => store.array === array)
      .map((store) => [store.index, atLastColumn(store.index)])
      .map((ends) => holds(combined(allBelow(ends, lowest), 'or', allBelow(highest, ends))));
    return [...[...lowest, ...highest].map((formula) => ({ formula, array })), ...apart];
  }
}

/** Nothing, unless the term is made of sums and products, and some element in it moves on by one with each column. */
export function sumsOf(nest: Nest, spare: () => Location): Sums | undefined {
  return new Columns(nest).sums(spare);
}
