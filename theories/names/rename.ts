import { entry } from '../collections';
import { declarationsIn, opensScope } from '../extensions/scope';
import { subjectOf, type Action } from '../terms/action';
import { named, revised, withOperands } from '../terms/build';
import type { Staged, TheoryStage } from '../terms/stages';
import { subjectsIn } from '../terms/subjects';
import { orThrow } from '../text/diagnostic';
import { hasPart, recurse, type Recursive } from '../traverse';
import { checkNames } from './check';

/** Renames what inner scopes declare, so that each name has one declaration in the whole program. */
export function rename<Theory extends TheoryStage>(checked: Staged<Theory, 'checked'>): Staged<Theory, 'unique'> {
  const program: Action = checked;
  if (!hasPart(program, opensScope)) return program;
  const taken = new Set([...subjectsIn(program, 'cell'), ...subjectsIn(program, 'procedure')]);
  const visible = new Map<string, string[]>();
  let serial = 0;

  function* inScope(body: Action): Recursive<Action> {
    const own = new Set(declarationsIn(body).map(subjectOf));
    for (const name of own) {
      while (taken.has(`${name}#${++serial}`));
      entry(visible, name, () => []).push(`${name}#${serial}`);
    }
    const result = yield renamed(body);
    for (const name of own) visible.get(name)?.pop();
    return result;
  }

  function* renamed(action: Action): Recursive<Action> {
    const operands: Action[] = [];
    for (const operand of action.operands) operands.push(yield (opensScope(action) ? inScope : renamed)(operand));
    if (action.kind !== 'operation') return withOperands(action, operands);
    const { subject } = action.operator;
    const unique = subject === 'cell' || subject === 'procedure' ? visible.get(subjectOf(action))?.at(-1) : undefined;
    return unique === undefined
      ? withOperands(action, operands)
      : revised(action, { operands, indices: named(unique) });
  }
  return recurse(renamed(program));
}

/** Rejects a program that misuses a name or an escape, and renames any other. Its meaning stays as it was. */
export function resolve(program: Action): Staged<'S', 'unique'> {
  return rename<'S'>(orThrow(checkNames<'S'>(program)));
}
