// After `rename`, each declared cell has a name of its own, so it can have one fixed place too. Procedures are not
// values, so the activation that a nested procedure means is always the latest.
import { declarationsIn, Scope } from '../../theories/extensions/scope';
import { variableName } from '../../theories/extensions/variables';
import { subjectOf, type Action } from '../../theories/terms/action';
import { bind, revised } from '../../theories/terms/build';
import type { Recursive } from '../../theories/traverse';
import { implement } from '../implementation';
import { pushing } from '../stack/code';
import type { Drafting, Position } from '../stack/draft';
import { access } from './s';

export function enterScope(body: Action, position: Position, drafting: Drafting): Recursive<void> {
  for (const declaration of declarationsIn(body)) {
    if (declaration.operator.declares === 'procedure') continue;
    const isVariable = declaration.operator.declares === 'let';
    const cell = drafting.cells.of(isVariable ? variableName(declaration) : subjectOf(declaration));
    position.draft.declared.push(cell);
    if (isVariable) drafting.locals.add(cell);
    else position.draft.code.push(pushing(0), { op: 'store', cell, declares: true });
  }
  return drafting.flatten(body, position);
}

export const scopes = implement(Scope, {
  scope: {
    flatten: (action, position, drafting) => enterScope(action.operands[0], position, drafting),
    binder: {
      law: 'a scope binds no value variable',
      inward: (x, action) => revised(action, { operands: [bind(x, action.operands[0])] }),
    },
  },
  procedure: {
    flatten: (action, _, drafting) => {
      const [body] = action.operands;
      return enterScope(body, drafting.begin(drafting.procedure(subjectOf(action), body), action.at), drafting);
    },
    binder: 'closed',
  },
  call: {
    emit: (action, position, drafting) =>
      drafting.call(drafting.procedure(subjectOf(action), action), position, action.at),
  },
  constantCell: access('store'),
  variableCell: { emit: () => undefined },
  declared: { emit: () => undefined },
});
