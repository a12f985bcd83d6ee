// What a choice or a loop does to the cells, found before it is translated.
import { entry } from '../../theories/collections';
import { declarationsIn, scope } from '../../theories/extensions/scope';
import { effectsOf } from '../../theories/model/effects';
import { subjectOf, type Action, type Operation } from '../../theories/terms/action';
import { countOf } from '../../theories/terms/build';
import type { Role } from './unit';

/** Deeper choices and loops start a new unit, and wider ones leave their cells in the store. Both keep time linear. */
const deepest = 32;
const widest = 96;

const accessRoles = { contents: 'load', assign: 'save', element: 'fetch', store: 'store' } as const;

/** What the optimiser makes of an operation, going by its meaning. */
export function classOf(action: Operation): Role | 'scope' {
  const { accesses, onlyAccess, transfers, faults, next } = effectsOf(action);
  if (accesses.length > 0) return onlyAccess ? accessRoles[accesses[0]] : 'opaque';
  switch (next) {
    case 'give':
      return transfers || faults.length > 0 ? 'observable' : 'pure';
    case 'fault':
      return 'observable';
    case 'escape':
      return 'exit';
    case 'scope':
      return action.operator === scope ? 'scope' : 'opaque';
    case 'guard':
    case 'call':
    case 'close':
    case 'enact':
    case 'claim':
    case 'quantify':
      return 'opaque';
  }
}

export interface Summary {
  /** The cells that it reads or assigns, and those that it assigns. Incomplete if it is opaque. */
  readonly used: Set<string>;
  readonly assigned: Set<string>;
  exits: boolean;
  opaque: boolean;
  /** Whether it recurs as the last thing that it does; and whether it does so in any other way. */
  jumps: boolean;
  recurses: boolean;
}

function absorb(whole: Summary, part: Summary, tail: boolean): void {
  for (const cell of part.used) whole.used.add(cell);
  for (const cell of part.assigned) whole.assigned.add(cell);
  whole.exits ||= part.exits;
  whole.opaque ||= part.opaque;
  whole.jumps ||= part.jumps && tail;
  whole.recurses ||= part.recurses || (part.jumps && !tail);
}

export class Summaries {
  private readonly known = new Map<number, Map<Action, Summary | undefined>>();

  /** Nothing, for one that cannot become a case or a loop: one too deep, or a `fix` that is more than a loop. */
  of(compound: Action, depth: number): Summary | undefined {
    if (depth >= deepest || (compound.kind === 'fix' && compound.calls.size > 0)) return undefined;
    const known = entry(this.known, depth, () => new Map<Action, Summary | undefined>());
    if (!known.has(compound)) {
      const summary = this.walk(compound.operands, depth + 1);
      summary.jumps &&= compound.kind !== 'fix';
      known.set(compound, compound.kind === 'fix' && summary.recurses ? undefined : summary);
    }
    return known.get(compound);
  }

  private walk(roots: readonly Action[], depth: number): Summary {
    const [used, assigned] = [new Set<string>(), new Set<string>()];
    const summary = { used, assigned, exits: false, opaque: false, jumps: false, recurses: false };
    const locals: string[] = [];
    const pending = roots.map((root): [Action, boolean] => [root, true]);
    const opaque = (action: Action): void => {
      summary.opaque = true;
      summary.recurses ||= action.calls.size > 0;
    };
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [action, tail] = next;
      const [first, second] = action.operands;
      if (action.kind === 'sequence' || action.kind === 'pass') {
        pending.push([first, tail && second.kind === 'skip']);
        pending.push([second, tail && first.target.length === countOf(action)]);
      } else if (action.kind === 'bind') pending.push([first, tail]);
      else if (action.kind === 'recur') summary[tail ? 'jumps' : 'recurses'] = true;
      else if (action.kind === 'choice' || action.kind === 'fix') {
        const part = this.of(action, depth);
        if (part === undefined) opaque(action);
        else absorb(summary, part, tail);
      } else if (action.kind === 'operation') {
        const kind = classOf(action);
        if (kind === 'load' || kind === 'save') used.add(subjectOf(action));
        if (kind === 'save') assigned.add(subjectOf(action));
        if (kind === 'exit') summary.exits = true;
        if (kind === 'opaque') opaque(action);
        if (kind !== 'scope') continue;
        pending.push([first, tail]);
        for (const declaration of declarationsIn(first)) locals.push(subjectOf(declaration));
      } else if (action.kind !== 'skip' && action.kind !== 'produce') opaque(action);
    }
    for (const local of locals) [used, assigned].forEach((cells) => cells.delete(local));
    return used.size > widest ? { ...summary, used: new Set(), assigned: new Set(), opaque: true } : summary;
  }
}
