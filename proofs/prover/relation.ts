// What two runs have in common where they meet, if they need not have the same hidden state.
import { showValue } from '../../theories/notation/print';
import { domainOf, truths } from '../../theories/terms/domain';
import type { Value } from '../../theories/terms/value';
import { valueOperators } from '../../theories/terms/value-operators';
import { fold, operandsOf } from '../../theories/traverse';
import { keyOf, showKey } from './aliasing';
import { read, type Configuration } from './configuration';
import type { Clause } from './goal';
import type { Term, Terms } from './terms';

type State = Pick<Configuration, 'state'>;

/** Abandons a proof, since these clauses do not hold where they must. It may go through without them. */
export class Weakening {
  constructor(readonly failed: readonly Clause[]) {}
}

function valueIn(root: Value, state: State, terms: Terms): Term {
  return fold<Value, Term>(root, operandsOf, (value, operands) => {
    if (value.kind === 'constant') return terms.constant(domainOf(value.domain), value.datum);
    return value.kind === 'computed' ? terms.apply(value.operator, operands) : read(state, keyOf('cell', [value.name]));
  });
}

function window(
  { array, from, to }: Extract<Clause, { kind: 'window' }>,
  states: readonly State[],
  terms: Terms,
): Term[] {
  const anchor = from ?? to;
  const [left, right] = states.map((state) => read(state, array));
  const [here, there] = states.map((state) => anchor && valueIn(anchor, state, terms));
  if (here === undefined || there === undefined || (left === right && here === there)) return [];
  const bounds = [from, to].map((bound) => (bound ? valueIn(bound, states[0], terms) : here));
  const name = `window ${Boolean(from)} ${Boolean(to)}`;
  return [
    terms.formula(name, [left, right, here, there, ...bounds], ([a, b, start, other, low, high]) => {
      const within = `(and true ${from ? `(<= ${low} i)` : ''} ${to ? `(< i ${high})` : ''})`;
      const index = here === there ? 'i' : `(+ i (- ${other} ${start}))`;
      return `(forall ((i Int)) (=> ${within} (= (select ${a} i) (select ${b} ${index}))))`;
    }),
  ];
}

/** The tests that together say a clause of two states. There are none if it plainly holds. */
export function testsOf(clause: Clause, states: readonly State[], terms: Terms): Term[] {
  const open = (tests: Term[]): Term[] => [...new Set(tests)].filter(({ datum }) => datum !== true);
  switch (clause.kind) {
    case 'same': {
      const [left, right] = states.map((state) => read(state, clause.location));
      return left === right ? [] : [terms.formula('same', [left, right], ([a, b]) => `(= ${a} ${b})`)];
    }
    case 'invariant':
      return open(states.map((state) => valueIn(clause.value, state, terms)));
    case 'view': {
      const [left, right] = states.map((state) => valueIn(clause.value, state, terms));
      const excused = clause.unless ? valueIn(clause.unless, states[0], terms) : terms.constant(truths, false);
      return left === right ? [] : open([terms.apply(valueOperators.or, [excused, terms.equal(left, right)])]);
    }
    case 'window':
      return window(clause, states, terms);
  }
}

export function showClause(clause: Clause): string {
  switch (clause.kind) {
    case 'same':
      return `both sides have the same ${showKey(clause.location)}`;
    case 'invariant':
      return showValue(clause.value);
    case 'view':
      return `both sides have the same ${showValue(clause.value)}${clause.unless ? `, unless ${showValue(clause.unless)}` : ''}`;
    case 'window': {
      const { array, from, to } = clause;
      return `both sides have the same elements of ${showKey(array)}${from ? ` from ${showValue(from)}` : ''}${to ? ` below ${showValue(to)}` : ''}`;
    }
  }
}
