/** A set of variables. Each term keeps its own, shared with its operands where it can be. */
export type Names = ReadonlySet<string>;

export const noNames: Names = new Set();

export function union(a: Names, b: Names): Names {
  if (b.size === 0 || a === b) return a;
  if (a.size < b.size) return union(b, a);
  for (const name of b) if (!a.has(name)) return new Set([...a, ...b]);
  return a;
}

export function without(names: Names, name: string): Names {
  if (!names.has(name)) return names;
  return names.size === 1 ? noNames : new Set([...names].filter((other) => other !== name));
}

/** A primed variant of a name. */
export function fresh(name: string, taken: (name: string) => boolean): string {
  let candidate = name;
  while (taken(candidate)) candidate += "'";
  return candidate;
}
