// Truth-valued terms. No operand is ever moved ahead of another, so a test that guards a division stays before it.
import { domainOf, truths } from '../../theories/terms/domain';
import type { Quantifier } from '../../theories/terms/meaning';
import {
  quotients,
  valueOperators,
  type DivisionName,
  type ValueOperator,
  type ValueOperatorName,
} from '../../theories/terms/value-operators';
import { combination, compare, difference, divide, even, multiply, sum } from './arithmetic';
import { is, type Relation, type Term, type TermTable } from './terms';

export const opposites: Readonly<Record<Relation, Relation>> = {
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

const scaled = (a: Term, factor: bigint, offset: bigint): Term => sum(a.table, combination([[a, factor]], offset));

const operators: Readonly<Record<ValueOperatorName, (a: Term, b: Term) => Term>> = {
  '+': (a, b) =>
    sum(
      a.table,
      combination([
        [a, 1n],
        [b, 1n],
      ]),
    ),
  '-': (a, b) => sum(a.table, difference(a, b)),
  '*': multiply,
  neg: (a) => scaled(a, -1n, 0n),
  su: (a) => scaled(a, 1n, 1n),
  pr: (a) => scaled(a, 1n, -1n),
  even,
  eq: (a, b) => compare('eq', a, b),
  ne: (a, b) => compare('ne', a, b),
  '<': (a, b) => compare('<', a, b),
  '<=': (a, b) => compare('<=', a, b),
  '>': (a, b) => compare('>', a, b),
  '>=': (a, b) => compare('>=', a, b),
  not,
  and,
  or,
};

/** The operators that the simplifier has a normal form for. */
const normalised = new Map([
  ...Object.entries(operators).map(([name, make]) => [valueOperators[name as ValueOperatorName], make] as const),
  ...Object.values(quotients).map(
    (operator) => [operator, (a: Term, b: Term) => divide(operator.name as DivisionName, a, b)] as const,
  ),
]);

export function applied(operator: ValueOperator, operands: readonly Term[]): Term {
  const [a, b = a] = operands;
  const make = normalised.get(operator);
  if (make !== undefined) return make(a, b);
  return a.kind === 'constant' && b.kind === 'constant'
    ? a.table.constant(operator.compute(a.datum, b.datum), domainOf(operator.target))
    : a.table.term({ kind: 'application', operator }, operands);
}
