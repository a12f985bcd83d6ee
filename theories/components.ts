import { last } from './collections';
import { recurse, type Recursive } from './traverse';

/** The strongly connected components of a graph, by Tarjan's method. Each comes after all that it leads to. */
export function componentsOf<Item>(roots: Iterable<Item>, next: (item: Item) => Iterable<Item>): Item[][] {
  const components: Item[][] = [];
  const open: Item[] = [];
  /** Each item's place among the open ones, or Infinity once its component is complete. */
  const places = new Map<Item, number>();

  function* lowestFrom(item: Item): Recursive<number> {
    const place = open.push(item) - 1;
    places.set(item, place);
    let lowest = place;
    for (const other of next(item)) lowest = Math.min(lowest, places.get(other) ?? (yield lowestFrom(other)));
    if (lowest < place) return lowest;
    components.push(open.splice(place));
    for (const member of last(components)) places.set(member, Infinity);
    return Infinity;
  }
  for (const root of roots) if (!places.has(root)) recurse(lowestFrom(root));
  return components;
}
