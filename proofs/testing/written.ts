// An instance is printed as a law. So a name that a law would take for a metavariable goes in quotes.
import { letterOf } from '../../theories/notation/metavariable';
import { showAction, showName } from '../../theories/notation/print';
import type { Action } from '../../theories/terms/action';
import { revised, withOperands } from '../../theories/terms/build';
import { quote } from '../../theories/text/quoting';
import { fold, operandsOf } from '../../theories/traverse';

export function nameInLaw(name: string): string {
  return letterOf(name) === undefined ? showName(name) : quote(name);
}

export function actionInLaw(root: Action): string {
  const quoting = (action: Action, operands: Action[]): Action => {
    if (action.kind !== 'operation') return withOperands(action, operands);
    const indices = action.indices.map(({ text, quoted }) => ({ text, quoted: quoted || Boolean(letterOf(text)) }));
    return revised(action, { indices, operands });
  };
  return showAction(fold(root, operandsOf, quoting));
}
