// What can be told of a loop from its text: its invariants, and the places that a round may change.
import { lookUp, reachable } from '../../theories/collections';
import { invariant } from '../../theories/extensions/assertions';
import { effectsOf } from '../../theories/model/effects';
import type { Scope } from '../../theories/model/scopes';
import { isOperation, subjectOf, type Action, type Operation } from '../../theories/terms/action';
import type { Names } from '../../theories/terms/names';
import { visit } from '../../theories/traverse';

export interface Head {
  /** The value variables that the body opens with, which take its inputs in order. */
  readonly variables: readonly string[];
  /** The invariants that come before anything is done. */
  readonly invariants: readonly Operation[];
}

export function headOf(body: Action): Head {
  const variables: string[] = [];
  const invariants: Operation[] = [];
  for (; body.kind === 'bind'; body = body.operands[0]) variables.push(body.variable);
  let begun = false;
  visit<Action>(body, (action) => {
    if (begun || action.kind === 'skip') return [];
    if (action.kind === 'sequence' || action.kind === 'pass') return action.operands;
    if (isOperation(action, invariant)) invariants.push(action);
    else begun = true;
    return [];
  });
  return { variables, invariants };
}

/** All that an action may assign, itself or through the procedures that it calls. Their names must be unique. */
export function changesOf(root: Action, { procedures }: Scope<unknown>): { cells: Names; arrays: Names } {
  const [cells, arrays] = [new Set<string>(), new Set<string>()];
  reachable([root], (action) => {
    if (action.kind !== 'operation') return action.operands;
    const { accesses, next } = effectsOf(action);
    if (accesses.includes('assign')) cells.add(subjectOf(action));
    if (accesses.includes('store')) arrays.add(subjectOf(action));
    const callee = next === 'call' ? lookUp(procedures, subjectOf(action)) : undefined;
    return callee ? callee.declaration.operands : next === 'claim' ? [] : action.operands;
  });
  return { cells, arrays };
}
