// What a choice or a loop does to the cells, found before it is translated.
import { entry } from '../../theories/collections';
import { declarationsIn, scope } from '../../theories/extensions/scope';
import { effectsOf } from '../../theories/model/effects';
import { subjectOf, type Action, type Operation } from '../../theories/terms/action';
import { countOf } from '../../theories/terms/build';
import type { Role } from './unit';

/** Deeper choices and loops start a new unit, and wider ones leave their cells in the store. Both keep time linear. */
export const deepest = 32;
const widest = 96;

const accessRoles = { contents: 'load', assign: 'save', element: 'fetch', store: 'store' } as const;

/** What the optimiser makes of an operation, going by its meaning. */
export function classOf(action: Operation): Role | 'scope' {
  const { accesses, onlyAccess, transfers, faults, next } = effectsOf(action);
  if (accesses.length > 0) return onlyAccess ? accessRoles[accesses[0]] : 'opaque';
  switch (next) {
    case 'give':
      return transfers || faults.length > 0 ? 'outside' : 'pure';
    case 'fault':
      return 'outside';
    case 'escape':
      return 'exit';
    case 'scope':
      return action.operator === scope ? 'scope' : 'opaque';
    case 'guard':
    case 'call':
    case 'claim':
    case 'quantify':
      return 'opaque';
  }
}

export interface Survey {
  /** The cells that it reads or assigns, and those that it assigns. Incomplete if it is opaque. */
  readonly used: Set<string>;
  readonly assigned: Set<string>;
  exits: boolean;
  opaque: boolean;
  /** Whether it recurs as the last thing that it does; and whether it does so in any other way. */
  jumps: boolean;
  recurses: boolean;
}

function absorb(whole: Survey, part: Survey, tail: boolean): void {
  for (const cell of part.used) whole.used.add(cell);
  for (const cell of part.assigned) whole.assigned.add(cell);
  whole.exits ||= part.exits;
  whole.opaque ||= part.opaque;
  whole.jumps ||= part.jumps && tail;
  whole.recurses ||= part.recurses || (part.jumps && !tail);
}

export class Surveyor {
  private readonly known = new Map<number, Map<Action, Survey | undefined>>();

  /** Nothing, for one that cannot become a case or a loop: one too deep, or a `fix` that is more than a loop. */
  of(compound: Action, depth: number): Survey | undefined {
    if (depth >= deepest || (compound.kind === 'fix' && compound.calls.size > 0)) return undefined;
    const known = entry(this.known, depth, () => new Map<Action, Survey | undefined>());
    if (!known.has(compound)) {
      const survey = this.walk(compound.operands, depth + 1);
      survey.jumps &&= compound.kind !== 'fix';
      known.set(compound, compound.kind === 'fix' && survey.recurses ? undefined : survey);
    }
    return known.get(compound);
  }

  private walk(roots: readonly Action[], depth: number): Survey {
    const [used, assigned] = [new Set<string>(), new Set<string>()];
    const survey = { used, assigned, exits: false, opaque: false, jumps: false, recurses: false };
    const locals: string[] = [];
    const pending = roots.map((root): [Action, boolean] => [root, true]);
    const opaque = (action: Action): void => {
      survey.opaque = true;
      survey.recurses ||= action.calls.size > 0;
    };
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [action, tail] = next;
      const [first, second] = action.operands;
      if (action.kind === 'sequence' || action.kind === 'pass') {
        pending.push(
          [first, tail && second.kind === 'skip'],
          [second, tail && first.target.length === countOf(action)],
        );
      } else if (action.kind === 'bind') pending.push([first, tail]);
      else if (action.kind === 'recur') survey[tail ? 'jumps' : 'recurses'] = true;
      else if (action.kind === 'choice' || action.kind === 'fix') {
        const part = this.of(action, depth);
        if (part === undefined) opaque(action);
        else absorb(survey, part, tail);
      } else if (action.kind === 'operation') {
        const kind = classOf(action);
        if (kind === 'load' || kind === 'save') used.add(subjectOf(action));
        if (kind === 'save') assigned.add(subjectOf(action));
        if (kind === 'exit') survey.exits = true;
        if (kind === 'opaque') opaque(action);
        if (kind !== 'scope') continue;
        pending.push([first, tail]);
        for (const declaration of declarationsIn(first)) locals.push(subjectOf(declaration));
      } else if (action.kind !== 'skip' && action.kind !== 'produce') opaque(action);
    }
    for (const local of locals) [used, assigned].forEach((cells) => cells.delete(local));
    return used.size > widest ? { ...survey, used: new Set(), assigned: new Set(), opaque: true } : survey;
  }
}
