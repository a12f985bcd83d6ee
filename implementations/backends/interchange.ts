// Loop interchange. An inner loop that only adds up a total may go down a column of a table, while the loop around it moves
// on to the next column. With the loops the other way round, all the totals come from reading along the rows.
//
// Only the reading is moved. Both loops still run in their own order, with their own tests, and the inner one skips to its last
// rounds. So nothing that can be seen changes its turn.
import { entry } from '../../theories/collections';
import { finalCount, holds, isShort, labelsIn, statementsIn, type CountedLoop, type Step } from './counted-loop';
import {
  applicationsIn,
  arrayOf,
  combined,
  factorsOf,
  given,
  isLocation,
  locationsIn,
  numeral,
  operatorOf,
  perform,
  substituted,
  valueIn,
  type Condition,
  type Contents,
  type Formula,
} from './formulas';
import { Linearity, strideIn } from './linearity';
import { moderate } from './magnitudes';
import { goesOn, roundOf } from './rounds';
import { isAt, writtenBy, type Location } from './statement';
import { growthOf, together, type Leaf, type Sums, type Taking, type Term } from './sums';

/** With fewer rounds or columns, the tests cost more than is gained. */
const fewest = 2 * together;
/** So that a term's weight times the rounds fits in a lane. */
const most = { rounds: 2 ** 22, weight: 2 ** 8 };

interface Access {
  readonly array: number;
  readonly index: Formula;
}

/** What the locations hold at the inner loop, if every round goes straight there. */
function contentsAt(before: readonly Step[]): Contents | undefined {
  const contents: Contents = new Map();
  for (const [i, step] of before.entries()) {
    if (step.kind === 'counted' || (step.kind === 'jump' && !goesOn(step, before[i + 1]))) return undefined;
    perform(contents, step);
  }
  return before.filter(({ kind }) => kind === 'unless').length === 1 ? contents : undefined;
}

/** The stores of a loop, if all are linear. Nothing, too, if it can end early and so waste the sums. */
function storesOf({ copy, indices }: CountedLoop): Access[] | undefined {
  const [own, stores] = [labelsIn(copy), [] as Access[]];
  if (copy.filter((it) => it.kind === 'return' || ('label' in it && !own.has(it.label))).length > 1) return undefined;
  for (const step of copy) {
    if (step.kind !== 'primitive' || step.primitive.operator.subject !== 'array') continue;
    if (step.primitive.subscripts && step.to) continue;
    const index = indices.get(step.address);
    if (index === undefined) return undefined;
    stores.push({ array: step.subject, index });
  }
  return stores;
}

/** The total of a loop that does nothing else, and what each round adds to it. */
function summing(loop: CountedLoop): { readonly total: Location; readonly term: Formula } | undefined {
  const round = roundOf(loop);
  if (round?.carried.length !== 1 || round.stores.length > 0) return undefined;
  const [total] = round.carried;
  const next = valueIn(round.contents, total);
  const step = operatorOf(next)?.step;
  if (next?.kind !== 'application' || next.operands.length !== 2 || step === undefined) return undefined;
  const [from, term] =
    step === 'up' && !isLocation(next.operands[0], total) ? next.operands.toReversed() : next.operands;
  // The lanes show that the term does not overflow, but nothing of any other arithmetic.
  const parts = new Set<object>(applicationsIn(next).map(({ statement }) => statement));
  if (!isLocation(from, total) || !round.checked.every((statement) => parts.has(statement))) return undefined;
  return { total, term: step === 'up' ? term : combined(numeral(0), '-', term) };
}

/** Takes a term apart. Its formulas are over the two counters and what neither loop changes. */
class Leaves {
  readonly found = new Map<Formula, number>();

  constructor(
    private readonly linearity: Linearity,
    private readonly column: Location,
  ) {}

  termOf(formula: Formula): Term | undefined {
    if (this.isLeaf(formula)) return entry(this.found, formula, () => this.found.size);
    const { arithmetic, step } = operatorOf(formula) ?? {};
    const operator = arithmetic === 'product' ? 'mul' : step && (step === 'up' ? 'add' : 'sub');
    if (formula.kind !== 'application' || operator === undefined) return undefined;
    const [a, b] = formula.operands.map((operand) => this.termOf(operand));
    return a === undefined || b === undefined ? undefined : { operator, operands: [a, b] };
  }

  isFixed(formula: Formula): boolean {
    return this.linearity.of(formula)?.moves === false && strideIn(formula, this.column) === 0;
  }

  private isLeaf(formula: Formula): boolean {
    if (formula.kind !== 'application' || arrayOf(formula) === undefined) return this.isFixed(formula);
    const [index] = formula.operands;
    return this.linearity.of(index) !== undefined && strideIn(index, this.column) !== undefined;
  }
}

function accessOf(leaf: Formula): Access | undefined {
  const array = arrayOf(leaf);
  return array === undefined || leaf.kind !== 'application' ? undefined : { array, index: leaf.operands[0] };
}

function allBelow(lesser: readonly Formula[], greater: readonly Formula[]): Formula {
  return lesser.flatMap((a) => greater.map((b) => combined(a, '<', b))).reduce((a, b) => combined(a, 'and', b));
}

/** The two loops, and the inner counter's ends in terms of what neither changes. */
interface Nest {
  readonly outer: CountedLoop;
  readonly inner: CountedLoop;
  readonly first: Formula;
  readonly final: Formula;
}

/** That all that is read lies in its window, and apart from all that the outer loop stores. */
function conditionsOfReading(
  { outer, inner, first, final }: Nest,
  read: Access,
  stores: readonly Access[],
): Condition[] {
  const atLastColumn = (index: Formula): Formula => given(index, outer.counter, finalCount(outer));
  const lowest = [first, final].map((count) => given(read.index, inner.counter, count));
  const highest = lowest.map(atLastColumn);
  const apart = stores
    .filter(({ array }) => array === read.array)
    .map(({ index }) => [index, atLastColumn(index)])
    .map((ends) => holds(combined(allBelow(ends, lowest), 'or', allBelow(highest, ends))));
  return [...[...lowest, ...highest].map((formula) => ({ formula, array: read.array })), ...apart];
}

function leafOf({ outer, inner, first }: Nest, formula: Formula): Leaf {
  const read = accessOf(formula);
  if (read === undefined) return { kind: 'value', value: formula };
  const [index, next] = [first, combined(first, '+', numeral(1))].map((count) =>
    given(read.index, inner.counter, count),
  );
  const kind = strideIn(read.index, outer.counter) === 1 ? 'row' : 'element';
  return { kind, array: read.array, index, step: combined(next, '-', index) };
}

function sumsOf(
  nest: Nest,
  bound: Formula,
  term: Term,
  leaves: readonly Formula[],
  stores: readonly Access[],
): Omit<Sums, 'kept'> {
  const { outer, inner, first, final } = nest;
  const rounds = combined(final, '-', first);
  const columns = combined(combined(finalCount(outer), '-', outer.counter), '+', numeral(1));
  const factors = [first, bound, ...leaves].flatMap(factorsOf).filter((it) => !isLocation(it, inner.counter));
  const conditions = [
    ...[outer.counter, outer.bound, ...factors, first, bound].map(isShort),
    holds(combined(columns, '>=', numeral(fewest))),
    holds(combined(rounds, '>=', numeral(fewest))),
    holds(combined(rounds, '<=', numeral(most.rounds))),
    ...leaves.flatMap((leaf) => accessOf(leaf) ?? []).flatMap((read) => conditionsOfReading(nest, read, stores)),
  ];
  return { conditions, term, leaves: leaves.map((leaf) => leafOf(nest, leaf)), rounds, columns };
}

/** The loop with its `sums`, and its inner loop `taking` them; or else as it is. */
export function interchanged(outer: CountedLoop, spare: () => Location): CountedLoop {
  const inners = outer.copy.filter((step) => step.kind === 'counted');
  if (inners.length !== 1 || !outer.consecutive) return outer;
  const [inner, place] = [inners[0], outer.copy.indexOf(inners[0])];
  const [contents, summed, stores] = [contentsAt(outer.copy.slice(0, place)), summing(inner), storesOf(outer)];
  if (!contents || !summed || !stores || valueIn(contents, outer.counter) !== outer.counter) return outer;

  // Whatever else the outer loop writes must be known, at the inner loop, from its counter and from what it leaves alone.
  const written = statementsIn(outer.original)
    .flatMap(writtenBy)
    .filter((it) => !isAt(it, outer.counter));
  const isSteady = (formula: Formula | undefined): boolean =>
    formula !== undefined && locationsIn(formula).every((it) => !written.some((other) => isAt(it, other)));
  const needed = [inner.counter, ...[inner.bound, summed.term].flatMap(locationsIn)];
  if (needed.some((it) => isAt(it, summed.total) || !isSteady(valueIn(contents, it)))) return outer;
  const known = (location: Location): Formula => valueIn(contents, location) ?? location;
  const [first, bound] = [known(inner.counter), substituted(inner.bound, known)];

  const leaves = new Leaves(new Linearity(inner.counter, written), outer.counter);
  const term = leaves.termOf(substituted(summed.term, (it) => (isAt(it, inner.counter) ? it : known(it))));
  if (term === undefined || growthOf(term).weight > most.weight || ![first, bound].every((it) => leaves.isFixed(it)))
    return outer;
  const sums = sumsOf(
    { outer, inner, first, final: finalCount({ ...inner, bound }) },
    bound,
    term,
    [...leaves.found.keys()],
    stores,
  );
  if (!sums.leaves.some(({ kind }) => kind === 'row')) return outer;

  const kept = { rounds: spare(), columns: spare(), first: spare() };
  const column = combined(outer.counter, '-', kept.first);
  const taking: Taking = {
    conditions: [
      holds(combined(kept.columns, '>', numeral(0))),
      holds(combined(column, '<', kept.columns)),
      { formula: summed.total, range: moderate },
    ],
    column,
    total: summed.total,
    rounds: kept.rounds,
  };
  return { ...outer, sums: { ...sums, kept }, copy: outer.copy.with(place, { ...inner, taking }) };
}
