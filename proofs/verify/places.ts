import { isHidden, subjectOf, type Action } from '../../theories/terms/action';
import { textOf } from '../../theories/text/source';
import { visit } from '../../theories/traverse';

/** The names of the places that an action mentions and that a user can set. */
export interface Footprint {
  readonly cell: ReadonlySet<string>;
  readonly array: ReadonlySet<string>;
  /** Where a language reads names in lower case: the program's own spellings, and the names that they stand for. */
  readonly spellings: ReadonlyMap<string, string>;
}

/** They are wanted for each bound and each store that is tried, and a program may be long. */
const known = new WeakMap<Action, Footprint>();

export function placesIn(root: Action): Footprint {
  const cached = known.get(root);
  if (cached !== undefined) return cached;
  const places = { cell: new Set<string>(), array: new Set<string>(), spellings: new Map<string, string>() };
  visit(root, (action) => {
    if (action.kind !== 'operation') return action.operands;
    const [kind, name, at] = [action.operator.subject, subjectOf(action), action.at];
    if ((kind !== 'cell' && kind !== 'array') || isHidden(name)) return action.operands;
    places[kind].add(name);
    const written = at !== undefined && at.end - at.start === name.length ? textOf(at) : name;
    if (written !== name && written.toLowerCase() === name) places.spellings.set(written, name);
    return action.operands;
  });
  known.set(root, places);
  return places;
}
