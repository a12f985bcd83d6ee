// Uses of the operators that a theory declares.
import { operandNames, usesOf, type DeclaredOperator } from '../../theories/abstract/operator';
import { entry, present } from '../../theories/collections';
import { inhabitation, instancesOf } from '../../theories/laws/coverage';
import { schemaOf, type LawTemplate } from '../../theories/laws/templates';
import { letterOf } from '../../theories/notation/metavariable';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import { named, operation, produce } from '../../theories/terms/build';
import type { Letter } from '../../theories/terms/domain';
import type { Sort } from '../../theories/terms/sort';
import type { Value } from '../../theories/terms/value';
import type { Choices } from './choices';

export interface Operands {
  readonly action: (sort: Sort) => Action;
  readonly value: (domain: Letter) => Value;
  readonly name: () => string;
}

const known = new WeakMap<DeclaredOperator, LawTemplate[]>();

/** Some sorts that its operands can have, the shortest first. */
function sortsFor(operator: DeclaredOperator, signature: Signature): LawTemplate[] {
  return entry(known, operator, () => {
    const schema = schemaOf(usesOf(operator), signature);
    const first = inhabitation(schema);
    const longest = Math.max(1, first.kind === 'inhabited' ? first.shortest : 0);
    return instancesOf(schema, { longest, mixed: true }, 40).found.map(({ template }) => template);
  });
}

export function useOf(operator: DeclaredOperator, signature: Signature, choices: Choices, make: Operands): Action {
  const templates = sortsFor(operator, signature);
  const { actions, values } = choices.rarely(2) ? choices.among(templates) : templates[0];
  const indices = operator.parameters.flatMap((name) => (letterOf(name) === 'Id' ? named(make.name()) : []));
  const operands = operandNames(operator.parameters).map((name) =>
    letterOf(name) === 'A'
      ? make.action(present(actions.get(name)))
      : produce(make.value(present(values.get(name)).domain)),
  );
  return operation(operator, { indices, operands });
}
