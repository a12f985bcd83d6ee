// Restriction (3): each name is an integer or a truth value, and is defined and used as one.
import { last } from '../../../theories/collections';
import { fold, operandsOf } from '../../../theories/traverse';
import type { Flat, FlatTerm, StreamVariable } from '../flat';
import { isLogical } from '../syntax/tree';
import { refuse } from './simplify';

type Type = 'integer' | 'truth';

/** A variable stands for its own type until something settles it. */
type TypeTerm = Type | StreamVariable | FlatTerm;

const settled = (type: TypeTerm): type is Type => typeof type === 'string';

/** Tells the truth variables. One whose type nothing settles, such as an input that is only printed, is an integer. */
export function checkTypes({ variables }: Flat): (variable: StreamVariable) => boolean {
  const links = new Map<TypeTerm, TypeTerm>();
  const find = (type: TypeTerm): TypeTerm => {
    const path = [type];
    for (let next = links.get(type); next !== undefined; next = links.get(next)) path.push(next);
    for (const step of path.slice(0, -1)) links.set(step, last(path));
    return last(path);
  };

  for (const variable of variables) {
    const unify = (one: TypeTerm, other: TypeTerm, { at }: FlatTerm): TypeTerm => {
      const [a, b] = [find(one), find(other)];
      if (a !== b && settled(a) && settled(b)) {
        refuse(`${variable.auxiliary ? 'this' : variable.name} mixes the types of integers and truth values`, at);
      }
      if (a !== b) links.set(settled(a) ? b : a, settled(a) ? a : b);
      return one;
    };
    const defined = fold<FlatTerm, TypeTerm>(variable.term, operandsOf, (term, operands) => {
      if (term.kind === 'variable') return term.variable;
      if (term.kind === 'constant' && term.item !== 'eod') return typeof term.item === 'bigint' ? 'integer' : 'truth';
      if (term.kind !== 'operation' || operands.length === 0) return term;
      const { operator } = term;
      const [a, b, c] = operands;
      if (operator === 'first' || operator === 'next') return a;
      if (operator === 'fby') return unify(a, b, term);
      if (operator === 'asa') return (unify(b, 'truth', term), a);
      if (operator === 'if') return (unify(a, 'truth', term), unify(b, c, term));
      if (operator === 'iseod' || operator === 'isnumber') return 'truth';
      if (operator === 'eq' || operator === 'ne') return (unify(a, b, term), 'truth');
      const taken = isLogical(operator) ? 'truth' : 'integer';
      for (const operand of operands) unify(operand, taken, term);
      return ['lt', 'le', 'gt', 'ge'].includes(operator) ? 'truth' : taken;
    });
    unify(variable, defined, variable.term);
  }
  return (variable) => find(variable) === 'truth';
}
