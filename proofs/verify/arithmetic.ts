// Integer terms are polynomials, with like parts collected, for as long as they stay small.
import { quotients, valueOperators, type ValueOperator } from '../../theories/terms/value-operators';
import { integerOf, type Relation, type Term, type TermTable } from './terms';

export interface Linear {
  readonly parts: ReadonlyMap<Term, bigint>;
  readonly offset: bigint;
}

/** Past these, a sum or a product is one part of the next, so that no step has to copy much. */
const [widestSum, mostFactors, mostProducts] = [32, 6, 12];

const times = (a: bigint, b: bigint): bigint => BigInt(valueOperators['*'].compute(a, b));

function linear(term: Term): Linear {
  if (term.kind === 'constant') return { parts: new Map(), offset: BigInt(term.datum) };
  if (term.kind !== 'sum' || term.operands.length > widestSum) return { parts: new Map([[term, 1n]]), offset: 0n };
  return { parts: new Map(term.operands.map((part, i) => [part, term.coefficients[i]])), offset: term.offset };
}

/** The sum of some terms, each times its factor. */
function combination(summands: readonly Term[], factors: readonly bigint[], offset = 0n): Linear {
  const parts = new Map<Term, bigint>();
  for (const [i, factor] of factors.entries()) {
    const inner = linear(summands[i]);
    offset += times(inner.offset, factor);
    for (const [part, coefficient] of inner.parts)
      parts.set(part, (parts.get(part) ?? 0n) + times(coefficient, factor));
  }
  for (const [part, coefficient] of parts) if (coefficient === 0n) parts.delete(part);
  return { parts, offset };
}

export function sum(table: TermTable, { parts, offset }: Linear): Term {
  const [operands, coefficients] = [[...parts.keys()], [...parts.values()]];
  if (parts.size === 0) return table.constant(offset);
  if (parts.size === 1 && coefficients[0] === 1n && offset === 0n) return operands[0];
  return table.term({ kind: 'sum', coefficients, offset }, operands);
}

/** A `combination` of at least one term, as a term. */
export function weighted(summands: readonly Term[], factors: readonly bigint[], offset = 0n): Term {
  return sum(summands[0].table, combination(summands, factors, offset));
}

export const difference = (a: Term, b: Term): Linear => combination([a, b], [1n, -1n]);

export function multiply(a: Term, b: Term): Term {
  const { table } = a;
  const [x, y] = [integerOf(a), integerOf(b)];
  if (x !== undefined) return weighted([b], [x]);
  if (y !== undefined) return weighted([a], [y]);

  const monomials = ({ parts, offset }: Linear): (readonly [readonly Term[], bigint])[] => [
    ...[...parts].map(([part, n]) => [part.kind === 'product' ? part.operands : [part], n] as const),
    ...(offset === 0n ? [] : [[[], offset] as const]),
  ];
  const right = monomials(linear(b));
  const products = monomials(linear(a)).flatMap(([f, m]) =>
    right.map(([g, n]) => [[...f, ...g], times(m, n)] as const),
  );
  if (products.length > mostProducts || products.some(([factors]) => factors.length > mostFactors))
    return table.term({ kind: 'product' }, [a, b]);
  const product = (factors: readonly Term[]): Term =>
    factors.length > 1 ? table.term({ kind: 'product' }, factors) : (factors[0] ?? table.constant(1n));
  const [terms, coefficients] = [products.map(([factors]) => product(factors)), products.map(([, n]) => n)];
  return weighted(terms, coefficients);
}

/** Its value is of no account where the divisor is zero, since the path ends there. */
export function divide(operator: ValueOperator, a: Term, b: Term): Term {
  const [x, y] = [integerOf(a), integerOf(b)];
  if (x !== undefined && y) return a.table.constant(operator.compute(x, y));
  if (y === 1n) return operator === quotients.div || operator === quotients.quot ? a : a.table.constant(0n);
  return a.table.term({ kind: 'application', operator }, [a, b]);
}

export function even(a: Term): Term {
  const { parts, offset } = linear(a);
  const known = [...parts.values()].every((coefficient) => coefficient % 2n === 0n);
  return known
    ? a.table.constant(offset % 2n === 0n)
    : a.table.term({ kind: 'application', operator: valueOperators.even }, [a]);
}

/** Each side keeps its own parts, and what is on both cancels. */
export function compare(name: Relation, a: Term, b: Term): Term {
  const { table } = a;
  const net = difference(a, b);
  if (net.parts.size === 0) return table.constant(valueOperators[name].compute(net.offset, 0n));
  if (a.kind === 'constant' && (name === 'eq' || name === 'ne')) return compare(name, b, a);

  const [left, right] = [linear(a), linear(b)];
  const [leftParts, rightParts] = [new Map<Term, bigint>(), new Map<Term, bigint>()];
  for (const [part, n] of net.parts) {
    if (left.parts.has(part) && (n > 0n || !right.parts.has(part))) leftParts.set(part, n);
    else rightParts.set(part, -n);
  }
  const onLeft =
    right.offset === 0n || (left.offset !== 0n && rightParts.size > 0 && (leftParts.size === 0 || net.offset > 0n));
  return table.term({ kind: 'relation', name }, [
    sum(table, { parts: leftParts, offset: onLeft ? net.offset : 0n }),
    sum(table, { parts: rightParts, offset: onLeft ? 0n : -net.offset }),
  ]);
}
