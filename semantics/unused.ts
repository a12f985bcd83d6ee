// A definition may declare a library of procedures, and to derive its code can take longer than all the rest of a small run.
import { reachable } from '../theories/collections';
import { call, declarationsIn, procedure } from '../theories/extensions/scope';
import { isHidden, isOperation, subjectOf, type Action, type Operation } from '../theories/terms/action';
import { skip, withOperands } from '../theories/terms/build';
import { fold, hasPart, operandsOf, visit } from '../theories/traverse';

/** The procedures that an action calls, outside the declarations that are `apart`. */
export function calledBy(root: Action, apart: readonly Action[] = []): string[] {
  const names: string[] = [];
  visit(root, (action) => {
    if (isOperation(action, call)) names.push(subjectOf(action));
    return apart.includes(action) ? [] : action.operands;
  });
  return names;
}

/** The definition's own procedures that a whole program's right side declares, and that neither it nor its operands can call. */
export function unusedIn(rightSide: Action, called: Iterable<string>): Operation[] {
  const own = declarationsIn(rightSide).filter(
    (action) =>
      action.operator === procedure &&
      isHidden(subjectOf(action)) &&
      !hasPart<Action>(action, ({ kind }) => kind === 'hole'),
  );
  const callees = (name: string): string[] =>
    own.filter((each) => subjectOf(each) === name).flatMap((each) => calledBy(each));
  const used = reachable([...called, ...calledBy(rightSide, own)], callees);
  return own.filter((declaration) => !used.has(subjectOf(declaration)));
}

export function withoutDeclarations(root: Action, declarations: readonly Action[]): Action {
  if (declarations.length === 0) return root;
  return fold<Action, Action>(root, operandsOf, (action, operands) =>
    declarations.includes(action) ? skip : withOperands(action, operands),
  );
}
