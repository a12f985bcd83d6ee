import { visit } from '../traverse';
import { subjectOf, type Action, type Operation, type Operator } from './action';

/** The operations of an action, in order of appearance. */
export function operationsIn(root: Action): Operation[] {
  const found: Operation[] = [];
  visit(root, (action) => (action.kind === 'operation' && found.push(action), action.operands));
  return found;
}

/** The cells, arrays, labels or procedures that an action names, in order of appearance. */
export function subjectsIn(root: Action, ...kinds: Operator['subject'][]): Set<string> {
  const names = new Set<string>();
  visit(root, (action) => {
    if (action.kind === 'operation' && kinds.includes(action.operator.subject)) names.add(subjectOf(action));
    return action.operands;
  });
  return names;
}

/** Whether an action names a cell, an array, a label or a procedure of this name. */
export function namesSubject(root: Action, name: string): boolean {
  return operationsIn(root).some((action) =>
    action.operator.parameters
      ? action.indices.some(({ text }) => text === name)
      : action.operator.subject !== 'text' && subjectOf(action) === name,
  );
}
