// A definition may declare a library of procedures, and to derive its code can take longer than all the rest of a small run.
import { reachable } from '../theories/collections';
import { call, declarationsIn, opensScope, procedure } from '../theories/extensions/scope';
import { isHidden, isOperation, subjectOf, type Action, type Operation } from '../theories/terms/action';
import { skip, withOperands } from '../theories/terms/build';
import { fold, hasPart, visit } from '../theories/traverse';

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
export function unusedIn(rightSide: Action, called: Iterable<string>): string[] {
  const own = declarationsIn(rightSide).filter(
    (action) =>
      action.operator === procedure &&
      isHidden(subjectOf(action)) &&
      !hasPart<Action>(action, ({ kind }) => kind === 'hole'),
  );
  const callees = (name: string): string[] =>
    own.filter((each) => subjectOf(each) === name).flatMap((each) => calledBy(each));
  const used = reachable([...called, ...calledBy(rightSide, own)], callees);
  return own.map(subjectOf).filter((name) => !used.has(name));
}

/** The action without some of the declarations that it leaves to the scope around it. */
export function withoutDeclarations(root: Action, declarations: readonly Action[]): Action {
  if (declarations.length === 0) return root;
  const partsOf = (action: Action): readonly Action[] =>
    action.declares && !opensScope(action) ? action.operands : [];
  return fold<Action, Action>(root, partsOf, (action, operands) =>
    declarations.includes(action) ? skip : operands.length === 0 ? action : withOperands(action, operands),
  );
}

export function withoutProcedures(root: Action, names: readonly string[]): Action {
  const isNamed = (action: Operation): boolean => action.operator === procedure && names.includes(subjectOf(action));
  return withoutDeclarations(root, declarationsIn(root).filter(isNamed));
}
