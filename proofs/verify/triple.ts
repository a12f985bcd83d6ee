// A Hoare triple, and the places of the store that it speaks of.
import { entry } from '../../theories/collections';
import { subjectOf, type Action } from '../../theories/terms/action';
import { operationsIn } from '../../theories/terms/subjects';
import { textOf } from '../../theories/text/source';
import { isMadeUp } from '../made-up';

export interface Triple {
  /** If absent, `tt`. */
  readonly pre?: Action;
  /** A closed action with an empty source, whose names `resolve` has made unique. */
  readonly program: Action;
  readonly post: Action;
}

export interface Limits {
  /** How far to unroll a loop that has no invariant, or a recursion. */
  readonly bound?: number;
  readonly milliseconds?: number;
}

export const defaultLimits = { bound: 64, milliseconds: 20_000 } as const;

/** The names of the places that an action mentions and that a user can set. */
interface Footprint {
  readonly cell: ReadonlySet<string>;
  readonly array: ReadonlySet<string>;
  /** Where a language reads names in lower case: the program's own spellings, and the names that they stand for. */
  readonly spellings: ReadonlyMap<string, string>;
}

/** They are wanted for each bound and each store that is tried, and a program may be long. */
const known = new WeakMap<Action, Footprint>();

export const placesIn = (root: Action): Footprint => entry(known, root, () => footprintOf(root));

function footprintOf(root: Action): Footprint {
  const places = { cell: new Set<string>(), array: new Set<string>(), spellings: new Map<string, string>() };
  for (const action of operationsIn(root)) {
    const [kind, name, at] = [action.operator.subject, subjectOf(action), action.at];
    if ((kind !== 'cell' && kind !== 'array') || isMadeUp(action)) continue;
    places[kind].add(name);
    const written = at !== undefined && at.end - at.start === name.length ? textOf(at) : name;
    if (written !== name && written.toLowerCase() === name) places.spellings.set(written, name);
  }
  return places;
}

export function namesIn({ pre, program, post }: Triple, kind: 'cell' | 'array'): Set<string> {
  return new Set([program, post, ...(pre ? [pre] : [])].flatMap((action) => [...placesIn(action)[kind]]));
}
