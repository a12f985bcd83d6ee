import { entry, last, present } from '../collections';
import { hoistedIn, opensScope } from '../extensions/scope';
import { subjectOf, type Action } from '../terms/action';
import { named, revised, withOperands } from '../terms/build';
import type { Staged, TheoryStage } from '../terms/stages';
import { subjectsIn } from '../terms/subjects';
import { orThrow } from '../text/diagnostic';
import { fold, hasPart } from '../traverse';
import { checkNames } from './check';

/** Renames what inner scopes declare, so that each name has one declaration in the whole program. */
export function rename<Theory extends TheoryStage>(checked: Staged<Theory, 'checked'>): Staged<Theory, 'unique'> {
  const program: Action = checked;
  if (!hasPart(program, opensScope)) return program;
  const taken = subjectsIn(program, 'cell', 'procedure', 'variable');
  const visible = new Map<string, string[]>();
  const variables = new Map<string, string[]>();
  /** For each inner scope around the current place, the lists to which its declarations have added. */
  const added: string[][][] = [];
  let serial = 0;

  function declare(name: string, among: Map<string, string[]>): void {
    while (taken.has(`${name}#${++serial}`));
    const names = entry(among, name, () => []);
    names.push(`${name}#${serial}`);
    last(added).push(names);
  }

  function enter(action: Action): readonly Action[] {
    if (!opensScope(action)) return action.operands;
    added.push([]);
    for (const name of new Set(hoistedIn(action.operands[0]).map(subjectOf))) declare(name, visible);
    return action.operands;
  }

  function leave(action: Action, operands: readonly Action[]): Action {
    if (opensScope(action)) for (const names of present(added.pop())) names.pop();
    if (action.kind !== 'operation') return withOperands(action, operands);
    const { subject } = action.operator;
    if (action.operator.declares === 'let' && added.length > 0) declare(subjectOf(action), variables);
    const among =
      subject === 'variable' ? variables : subject === 'cell' || subject === 'procedure' ? visible : undefined;
    const unique = among?.get(subjectOf(action))?.at(-1);
    return unique === undefined
      ? withOperands(action, operands)
      : revised(action, { operands, indices: named(unique) });
  }
  return fold(program, enter, leave);
}

/** Rejects a program that misuses a name or an escape, and renames any other. Its meaning stays as it was. */
export function resolve(program: Action): Staged<'S', 'unique'> {
  return rename<'S'>(orThrow(checkNames<'S'>(program)));
}
