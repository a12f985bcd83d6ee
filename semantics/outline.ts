// A definition may declare a library of procedures, and to derive its code can take longer than all the rest of a small run.
// The outline of a right side tells which of them a program needs, without a look at the action itself.
import { reachable } from '../theories/collections';
import { call, declarationsIn, opensScope, procedure } from '../theories/extensions/scope';
import { hasHole, isHidden, isOperation, subjectOf, type Action, type Operation } from '../theories/terms/action';
import { skip, withOperands } from '../theories/terms/build';
import { fold, visit } from '../theories/traverse';
import type { Construct } from './language';
import { mentionsIn } from './sharing';

export interface Outline {
  /** How often each operand is mentioned. */
  readonly mentions: readonly number[];
  /** The procedures of the definition's own that it declares, each with those that it calls. */
  readonly library: readonly (readonly [name: string, calls: readonly string[]])[];
  /** The procedures that the rest of it calls. */
  readonly calls: readonly string[];
}

function calledBy(root: Action, apart: readonly Action[] = []): string[] {
  const names = new Set<string>();
  visit(root, (action) => {
    if (isOperation(action, call)) names.add(subjectOf(action));
    return apart.includes(action) ? [] : action.operands;
  });
  return [...names];
}

export function outlineOf(rightSide: Action, { operands }: Construct): Outline {
  const mentions = mentionsIn(rightSide);
  const own = declarationsIn(rightSide).filter(
    (it) => it.operator === procedure && isHidden(subjectOf(it)) && !hasHole(it),
  );
  return {
    mentions: operands.map(({ name }) => mentions.get(name)?.length ?? 0),
    library: own.map((it) => [subjectOf(it), calledBy(it)]),
    calls: calledBy(rightSide, own),
  };
}

/** The procedures in the library of a program's outermost phrase that neither it nor the inner ones can call. */
export function unusedIn({ library, calls }: Outline, inner: readonly Outline[]): string[] {
  const called = inner.flatMap((it) => it.library.flatMap(([, callees]) => callees).concat(it.calls));
  const used = reachable([...called, ...calls], (name) =>
    library.flatMap(([own, callees]) => (own === name ? callees : [])),
  );
  return library.map(([name]) => name).filter((name) => !used.has(name));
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
