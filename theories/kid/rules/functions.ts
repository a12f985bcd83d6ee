// Inline substitution, partial evaluation and fetch elimination: section 5.1.
import { becomes, bodyOf, definedAs, gives, rule, type Definitions } from '../rule';
import { instance, type Atom } from '../term';
import { application, enter, saturation } from './reduction';

export function isInline(callee: Atom, facts: Definitions): boolean {
  return facts.definition(callee)?.annotations?.inline === true;
}

export const inlining = rule('inline', ['Ap'], (statement, context) => {
  const [callee] = statement.atoms;
  const wanted = isInline(callee, context) && !context.speculative(callee);
  return wanted ? application.rewrite(statement, context) : undefined;
});

export const partialEvaluation = rule('partial-evaluation', ['Apply_pe'], (statement, context) => {
  const found = saturation(statement, context);
  const body = found && bodyOf(found.callee, found.arity, 1, context);
  if (found === undefined || body === undefined || context.speculative(found.callee)) return undefined;
  const special = instance(body, (i) => found.given[i]);
  if (special.parameters.length === 0) return enter(statement, special);
  const [lambda] = becomes(statement, 'lambda', [], [special]);
  return [{ ...lambda, annotations: context.definition(found.callee)?.annotations }];
});

export const fetchElimination = rule('fetch-elimination', ['Cons_1', 'Cons_2', 'List_case'], (statement, context) => {
  const parts = definedAs('Cons', statement.atoms[0], context)?.atoms;
  if (parts === undefined) return undefined;
  if (statement.form === 'List_case') return enter(statement, statement.blocks[1]);
  return gives(statement, parts[statement.form === 'Cons_1' ? 0 : 1]);
});
