// After `resolve`, each declared cell has a name of its own, so it can have one fixed place too. Procedures are not
// values, so the activation that a nested procedure means is always the latest.
import {
  call,
  constantCell,
  declarationsIn,
  declared,
  procedure,
  scope as scoping,
  variableCell,
} from '../../theories/extensions/scope';
import { isOperation, subjectOf, type Action } from '../../theories/terms/action';
import { bind, revised } from '../../theories/terms/build';
import type { Recursion } from '../../theories/traverse';
import { binderRule } from '../binder-rules';
import { leaf, type Control, type Extension } from '../extension';
import type { Drafting, Place } from '../stack/draft';
import { access } from './cells';

function enter(body: Action, place: Place, drafting: Drafting): Recursion<void> {
  for (const declaration of declarationsIn(body)) {
    if (declaration.operator === procedure) continue;
    const cell = drafting.cells.of(subjectOf(declaration));
    place.draft.declared.push(cell);
    place.draft.code.push({ op: 'push', datum: 0n }, { op: 'store', cell });
  }
  return drafting.flatten(body, place);
}

const flattenProcedure: Control = (action, _, drafting) => {
  const [body] = action.operands;
  return enter(body, drafting.begin(drafting.procedure(subjectOf(action), body), action.at), drafting);
};

const nothing = leaf(() => undefined);

export const scope: Extension = {
  controls: new Map([
    [scoping, (action, place, drafting) => enter(action.operands[0], place, drafting)],
    [procedure, flattenProcedure],
    [
      call,
      leaf((action, place, drafting) => drafting.call(drafting.procedure(subjectOf(action), action), place, action.at)),
    ],
    [constantCell, access('store')],
    [variableCell, nothing],
    [declared, nothing],
  ]),
  binderRules: [
    binderRule('a scope binds no value variable', (x, action) =>
      isOperation(action, scoping) ? revised(action, { operands: [bind(x, action.operands[0])] }) : undefined,
    ),
  ],
};
