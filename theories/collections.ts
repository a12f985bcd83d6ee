export function range(length: number): number[] {
  // Array.from takes many times as long, and the back ends ask for a range at nearly every instruction.
  const numbers: number[] = [];
  for (let i = 0; i < length; i++) numbers.push(i);
  return numbers;
}

/** As `flatMap`, which takes several times as long. For the passes that go over all of a program's code. */
export function concatMap<Item, Part>(
  items: readonly Item[],
  parts: (item: Item, index: number) => readonly Part[],
): Part[] {
  const all: Part[] = [];
  for (let i = 0; i < items.length; i++) for (const part of parts(items[i], i)) all.push(part);
  return all;
}

export function last<Item>(items: readonly Item[]): Item {
  return items[items.length - 1];
}

/** A `Map` or a `WeakMap`. */
type Lookup<Key, Item> = { get(key: Key): Item | undefined; set(key: Key, item: Item): unknown };

/** The map's entry for a key, made on first use. */
export function entry<Key, Item>(map: Lookup<Key, Item>, key: Key, make: () => Item): Item {
  let item = map.get(key);
  if (item === undefined) map.set(key, (item = make()));
  return item;
}

/** For a look-up that the caller knows to succeed. */
export function present<Item>(item: Item | undefined): Item {
  if (item === undefined) throw new Error('a value that must be present is missing');
  return item;
}

/** Computes on first use, once. */
export function lazy<Item>(make: () => Item): () => Item {
  let made: { item: Item } | undefined;
  return () => (made ??= { item: make() }).item;
}

/** Every way to take one item from each list, the last list varying fastest. */
export function* product<Item>(lists: readonly (readonly Item[])[]): Generator<Item[]> {
  if (lists.length === 0) yield [];
  else for (const head of lists[0]) for (const rest of product(lists.slice(1))) yield [head, ...rest];
}

/** Everything that can be reached from the roots, in order of discovery. */
export function reachable<Item>(roots: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const found = new Set(roots);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}

/** Some items of which each leads to the next, and the last to the first; if there are any. */
export function circleAmong<Item>(items: readonly Item[], next: (item: Item) => readonly Item[]): Item[] | undefined {
  for (const start of items) {
    const paths = new Map([[start, [start]]]);
    for (const [item, path] of paths) {
      for (const other of next(item)) {
        if (other === start) return path;
        if (!paths.has(other)) paths.set(other, [...path, other]);
      }
    }
  }
  return undefined;
}

/** Named items, innermost first. */
export type Bindings<Item> = { readonly name: string; readonly item: Item; readonly outer: Bindings<Item> } | undefined;

export function lookUp<Item>(bindings: Bindings<Item>, name: string): Item | undefined {
  let binding = bindings;
  while (binding !== undefined && binding.name !== name) binding = binding.outer;
  return binding?.item;
}
