// Loop interchange. An inner loop that only adds up a total may go down a column of a table, while the loop around it moves
// on to the next column. With the loops the other way round, all the totals come from reading along the rows.
//
// Only the reading is moved. Both loops still run in their own order, with their own tests, and the inner one skips to its last
// rounds. So nothing that can be seen changes its turn.
import { sumsOf } from './columns';
import { holds, labelsIn, statementsIn, type CountedLoop, type Step } from './counted-loop';
import {
  applicationsIn,
  combined,
  elementOf,
  isSame,
  locationsIn,
  numeral,
  operatorOf,
  perform,
  substituted,
  valueIn,
  type Contents,
  type Element,
  type Formula,
} from './formulas';
import { strideIn } from './linearity';
import { goesOn, roundOf } from './rounds';
import { isAt, writtenBy, type Location } from './statement';
import type { Taking } from './sums';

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
function storesOf({ copy, indices }: CountedLoop): Element[] | undefined {
  const [own, stores] = [labelsIn(copy), [] as Element[]];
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
function summing(loop: CountedLoop): { readonly total: Taking['total']; readonly term: Formula } | undefined {
  const round = roundOf(loop);
  if (round === undefined || round.carried.length + round.stores.length !== 1) return undefined;
  const [location, store] = [round.carried[0], round.stores.at(0)];
  const next = store ? store.value : valueIn(round.contents, location);
  const step = operatorOf(next)?.step;
  if (next?.kind !== 'application' || next.operands.length !== 2 || step === undefined) return undefined;
  if (store && strideIn(store.index, loop.counter) !== 0) return undefined;

  const isTotal = (formula: Formula): boolean => {
    const element = elementOf(formula);
    return store ? element?.array === store.array && isSame(element.index, store.index) : isSame(formula, location);
  };
  const [from, term] = step === 'up' && !isTotal(next.operands[0]) ? next.operands.toReversed() : next.operands;
  // The lanes show that the term does not overflow, but nothing of any other arithmetic.
  const parts = new Set<object>(applicationsIn(next).map(({ statement }) => statement));
  if (!isTotal(from) || !round.checked.every((statement) => parts.has(statement))) return undefined;
  return { total: store ?? location, term: step === 'up' ? term : combined(numeral(0), '-', term) };
}

/** The loop with its `sums`, and its inner loop `taking` them; or else as it is. */
export function interchanged(outer: CountedLoop, spare: () => Location): CountedLoop {
  const inners = outer.copy.filter((step) => step.kind === 'counted');
  if (inners.length !== 1 || !outer.consecutive) return outer;
  const [inner, place] = [inners[0], outer.copy.indexOf(inners[0])];
  const [contents, summed, stores] = [contentsAt(outer.copy.slice(0, place)), summing(inner), storesOf(outer)];
  if (!contents || !summed || !stores || valueIn(contents, outer.counter) !== outer.counter) return outer;

  // What the inner loop reads must follow from the counters, and from what neither loop changes.
  const { total, term } = summed;
  const [written, writtenInside] = [outer, inner].map(({ original }) => statementsIn(original).flatMap(writtenBy));
  const isSteady = (location: Location): boolean =>
    isAt(location, outer.counter) || !written.some((it) => isAt(it, location));
  const isKnown = (location: Location): boolean => {
    const value = valueIn(contents, location);
    const varies = !isAt(location, inner.counter) && writtenInside.some((it) => isAt(it, location));
    return value !== undefined && !varies && locationsIn(value).every(isSteady);
  };
  const needed = [inner.counter, inner.bound, term, ...('array' in total ? [total.index] : [])];
  if (!needed.flatMap(locationsIn).every(isKnown)) return outer;
  const known = (location: Location): Formula => valueIn(contents, location) ?? location;
  const inNest = (formula: Formula): Formula =>
    substituted(formula, (it) => (isAt(it, inner.counter) ? it : known(it)));

  const sums = sumsOf(
    {
      outer,
      inner: { ...inner, bound: inNest(inner.bound) },
      first: known(inner.counter),
      term: inNest(term),
      total: 'array' in total ? { array: total.array, index: inNest(total.index) } : undefined,
      stores,
    },
    spare,
  );
  if (sums === undefined) return outer;
  const { first, columns, rounds } = sums.kept;
  const column = combined(outer.counter, '-', first);
  const conditions = [holds(combined(columns, '>', numeral(0))), holds(combined(column, '<', columns))];
  return { ...outer, sums, copy: outer.copy.with(place, { ...inner, taking: { conditions, column, total, rounds } }) };
}
