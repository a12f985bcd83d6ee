// Truth-valued terms. No operand is ever moved ahead of another, so a test that guards a division stays before it.
import { domainOf, truths } from '../../theories/terms/domain';
import type { Quantifier } from '../../theories/terms/meaning';
import { quotients, valueOperators as operators, type ValueOperator } from '../../theories/terms/value-operators';
import { compare, divide, even, multiply, weighted } from './arithmetic';
import { is, type Relation, type Term, type TermTable } from './terms';

const opposites: Readonly<Record<Relation, Relation>> = {
  eq: 'ne',
  ne: 'eq',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
};

export function not(a: Term): Term {
  if (a.kind === 'constant') return a.table.constant(!a.datum);
  if (a.kind === 'relation') return a.table.term({ kind: 'relation', name: opposites[a.name] }, a.operands);
  return a.kind === 'not' ? a.operands[0] : a.table.term({ kind: 'not' }, [a]);
}

/** `decisive` is the value of either operand that settles the whole. */
function connective(kind: 'and' | 'or', decisive: boolean, a: Term, b: Term): Term {
  if (a === b || is(decisive, a) || is(!decisive, b)) return a;
  if (a.kind === 'constant' || b.kind === 'constant') return b;
  return not(a) === b ? a.table.constant(decisive) : a.table.term({ kind }, [a, b]);
}

export const and = (a: Term, b: Term): Term => connective('and', false, a, b);
export const or = (a: Term, b: Term): Term => connective('or', true, a, b);

export const all = (table: TermTable, terms: readonly Term[]): Term => terms.reduce(and, table.constant(true));
export const any = (table: TermTable, terms: readonly Term[]): Term => terms.reduce(or, table.constant(false));

export function implies(a: Term, b: Term): Term {
  if (a.kind === 'constant' || b.kind === 'constant' || a === b || not(a) === b) return or(not(a), b);
  return a.table.term({ kind: '=>' }, [a, b]);
}

/** For truth values, this is Lisper's wp4. */
export function conditional(test: Term, a: Term, b: Term): Term {
  if (a === b || is(true, test)) return a;
  if (is(false, test)) return b;
  if (a.domain !== truths) return a.table.term({ kind: 'conditional' }, [test, a, b]);
  if (is(false, b)) return and(test, a);
  if (is(true, b)) return implies(test, a);
  if (is(false, a)) return and(not(test), b);
  return is(true, a) ? or(test, b) : and(implies(test, a), implies(not(test), b));
}

export function quantified(name: Quantifier, variable: Term, body: Term): Term {
  const used = [...variable.open].some((bound) => body.open.has(bound));
  return used ? body.table.term({ kind: 'quantifier', name }, [variable, body]) : body;
}

/** The operators that the simplifier has a normal form for. */
const normalised = new Map<ValueOperator, (a: Term, b: Term) => Term>([
  [operators['+'], (a, b) => weighted([a, b], [1n, 1n])],
  [operators['-'], (a, b) => weighted([a, b], [1n, -1n])],
  [operators['*'], multiply],
  [operators.neg, (a) => weighted([a], [-1n])],
  [operators.su, (a) => weighted([a], [1n], 1n)],
  [operators.pr, (a) => weighted([a], [1n], -1n)],
  [operators.even, even],
  [operators.not, not],
  [operators.and, and],
  [operators.or, or],
]);
for (const name of Object.values(opposites)) normalised.set(operators[name], (a, b) => compare(name, a, b));
for (const operator of Object.values(quotients)) normalised.set(operator, (a, b) => divide(operator, a, b));

export function applied(operator: ValueOperator, operands: readonly Term[]): Term {
  const [a, b = a] = operands;
  const make = normalised.get(operator);
  if (make !== undefined) return make(a, b);
  return a.kind === 'constant' && b.kind === 'constant'
    ? a.table.constant(operator.compute(a.datum, b.datum), domainOf(operator.target))
    : a.table.term({ kind: 'application', operator }, operands);
}
