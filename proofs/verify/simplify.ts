// Simplifies a condition for a reader: each part in the light of those before it, and each conditional split into cases.
import { truths } from '../../theories/terms/domain';
import { valueOperators } from '../../theories/terms/value-operators';
import { operandsOf } from '../../theories/traverse';
import { bottomUp } from '../trace/dag';
import { compare, difference, multiply, sum, weighted } from './arithmetic';
import { and, applied, conditional, implies, not, or, quantified } from './logic';
import type { Relation, Term } from './terms';

/** A larger term is left as it is. This is also what keeps the recursion below shallow. */
const largest = 1000;
const mostSteps = 20_000;

/** A relation, as `form name limit`, where the form has no offset and its oldest part is positive. */
interface Bound {
  readonly form: Term;
  readonly name: Relation;
  readonly limit: bigint;
}

const mirrored: Readonly<Record<Relation, Relation>> = {
  eq: 'eq',
  ne: 'ne',
  '<': '>',
  '>': '<',
  '<=': '>=',
  '>=': '<=',
};

function boundOf(name: Relation, [a, b]: readonly Term[]): Bound {
  const { parts, offset } = difference(a, b);
  const [[, leading]] = [...parts].sort(([p], [q]) => p.id - q.id);
  return leading < 0n
    ? boundOf(mirrored[name], [b, a])
    : { form: sum(a.table, { parts, offset: 0n }), name, limit: -offset };
}

interface Hypotheses {
  readonly terms: readonly Term[];
  readonly bounds: readonly Bound[];
}

function assuming(facts: Hypotheses, fact: Term): Hypotheses {
  const terms = [...facts.terms, fact];
  if (fact.kind === 'relation') return { terms, bounds: [...facts.bounds, boundOf(fact.name, fact.operands)] };
  const denied = fact.kind === 'not' && fact.operands[0].kind === 'or' ? fact.operands[0].operands.map(not) : [];
  return (fact.kind === 'and' ? fact.operands : denied).reduce(assuming, { ...facts, terms });
}

/** A term by cases: each is made in the light of the test's outcome. */
function split(test: Term, facts: Hypotheses, make: (facts: Hypotheses) => Term): Term {
  return conditional(test, make(assuming(facts, test)), make(assuming(facts, not(test))));
}

/** Whether the bounds on its own form settle a relation. Its truth changes only next to their limits and its own. */
function settled(relation: Bound, { bounds }: Hypotheses): boolean | undefined {
  const known = bounds.filter(({ form }) => form === relation.form);
  const meets = (value: bigint, { name, limit }: Bound): boolean => valueOperators[name].compute(value, limit) === true;
  const outcomes = [relation, ...known]
    .flatMap(({ limit }) => [limit - 1n, limit, limit + 1n])
    .filter((value) => known.every((bound) => meets(value, bound)))
    .map((value) => meets(value, relation));
  return outcomes.includes(true) && outcomes.includes(false) ? undefined : !outcomes.includes(false);
}

/** The test of the first conditional that is evaluated whenever the term is. */
function firstTest(term: Term): Term | undefined {
  return term.kind === 'conditional'
    ? term.operands[0]
    : term.operands.map(firstTest).find((test) => test !== undefined);
}

class Simplification {
  private steps = 0;

  constructor(private readonly splitting: boolean) {}

  /** Splits the whole on each test that can be moved to the front, as wp4 does. */
  byCases(term: Term, facts: Hypotheses): Term {
    const plain = new Simplification(false).term(term, facts);
    const movable = ({ kind, operands: [test] }: Term): boolean =>
      kind === 'conditional' && !test.partial && test.open.size === 0;
    const test = bottomUp([plain], operandsOf).find(movable)?.operands[0];
    if (test === undefined || (this.steps += 10 * plain.size) > mostSteps) return this.term(plain, facts);
    return split(test, facts, (known) => this.byCases(plain, known));
  }

  term(term: Term, facts: Hypotheses): Term {
    const { table } = term;
    if (++this.steps > mostSteps) return term;
    if (term.domain === truths && facts.terms.includes(term)) return table.constant(true);
    if (term.domain === truths && facts.terms.includes(not(term))) return table.constant(false);
    const [a, b, c] = term.operands;
    const each = (): Term[] => term.operands.map((operand) => this.term(operand, facts));
    switch (term.kind) {
      case 'constant':
      case 'cell':
        return term;
      case 'element':
        return table.term({ kind: 'element', name: term.name, origin: term.origin, domain: term.domain }, each());
      case 'sum':
        return weighted(each(), term.coefficients, term.offset);
      case 'product':
        return each().reduce(multiply);
      case 'conditional': {
        const test = this.term(a, facts);
        if (test.kind === 'constant') return this.term(test.datum ? b : c, facts);
        return conditional(test, this.term(b, assuming(facts, test)), this.term(c, assuming(facts, not(test))));
      }
      case 'relation':
        return this.atom(compare(term.name, this.term(a, facts), this.term(b, facts)), facts);
      case 'application': {
        const whole = applied(term.operator, each());
        return term.domain === truths ? this.atom(whole, facts) : whole;
      }
      case 'not':
        return not(this.term(a, facts));
      case 'quantifier':
        return quantified(term.name, a, this.term(b, facts));
      case 'and':
      case 'or':
      case '=>':
        return this.connective(term.kind, a, b, facts);
    }
  }

  private connective(kind: 'and' | 'or' | '=>', a: Term, b: Term, facts: Hypotheses): Term {
    const first = this.term(a, facts);
    const second = this.term(b, assuming(facts, kind === 'or' ? not(first) : first));
    if (kind === '=>') return implies(first, second);
    // The second may make the first needless, but a test that keeps either from dividing by zero must stay.
    const again = first.kind === 'relation' && !first.partial && !second.partial;
    const needed = again ? this.term(first, assuming(facts, kind === 'or' ? not(second) : second)) : first;
    return (kind === 'or' ? or : and)(needed, second);
  }

  private atom(atom: Term, facts: Hypotheses): Term {
    const known = atom.kind === 'relation' ? settled(boundOf(atom.name, atom.operands), facts) : undefined;
    if (known !== undefined) return atom.table.constant(known);
    const test = this.splitting ? firstTest(atom) : undefined;
    return test === undefined ? atom : split(test, facts, (known) => this.term(atom, known));
  }
}

export function simplify(term: Term): Term {
  if (term.size > largest) return term;
  const none: Hypotheses = { terms: [], bounds: [] };
  const plain = new Simplification(false).term(term, none);
  if (plain.domain !== truths) return plain;
  const [whole, parts] = [new Simplification(true).byCases(plain, none), new Simplification(true).term(plain, none)];
  const cases = parts.size < whole.size ? parts : whole;
  return cases.size <= Math.min(3 * plain.size + 20, largest) ? new Simplification(false).term(cases, none) : plain;
}
