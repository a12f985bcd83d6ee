import { entry, last, present } from '../collections';
import { hoistedIn, opensScope } from '../extensions/scope';
import { subjectOf, type Action } from '../terms/action';
import { named, revised, withOperands } from '../terms/build';
import { noNames } from '../terms/names';
import type { Staged, TheoryStage } from '../terms/stages';
import { orThrow } from '../text/diagnostic';
import { fold, hasPart } from '../traverse';
import { checkNames } from './check';

/** Avoids the names that are `taken`, and adds to `met` those of the program's that look like new ones. */
function renamed(program: Action, taken: ReadonlySet<string>, met: Set<string>): Action {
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
    if (among === undefined) return withOperands(action, operands);
    const name = subjectOf(action);
    if (name.includes('#') && /#\d+$/.test(name)) met.add(name);
    const unique = among.get(name)?.at(-1);
    return unique === undefined
      ? withOperands(action, operands)
      : revised(action, { operands, indices: named(unique) });
  }
  return fold(program, enter, leave);
}

/** Renames what inner scopes declare, so that each name has one declaration in the whole program. */
export function rename<Theory extends TheoryStage>(checked: Staged<Theory, 'checked'>): Staged<Theory, 'unique'> {
  const program: Action = checked;
  if (!hasPart(program, opensScope)) return program;
  // Few programs have any name to avoid, so only those take a second pass.
  const met = new Set<string>();
  const result = renamed(program, noNames, met);
  return met.size === 0 ? result : renamed(program, met, new Set());
}

/** Rejects a program that misuses a name or an escape, and renames any other. Its meaning stays as it was. */
export function resolve(program: Action): Staged<'S', 'unique'> {
  return rename<'S'>(orThrow(checkNames<'S'>(program)));
}
