import type { Index } from './action';

/** A subject as runs of known text, and unknown indices. */
export type SubjectParts = readonly (string | { readonly unknown: string })[];

export function spellingOf(indices: readonly Index[]): SubjectParts {
  const pieces: SubjectParts[number][] = [];
  for (const { text, unknown } of indices) {
    const previous = pieces.at(-1);
    if (unknown) pieces.push({ unknown: text });
    else if (typeof previous === 'string') pieces[pieces.length - 1] += text;
    else if (text !== '') pieces.push(text);
  }
  return pieces;
}

export const isKnown = (spelling: SubjectParts): boolean => spelling.every((piece) => typeof piece === 'string');

/** False only if the two differ whatever their unknowns are, as their beginnings or their ends show. */
export function mayCoincide(a: SubjectParts, b: SubjectParts): boolean {
  if (isKnown(a) && isKnown(b)) return a.join('') === b.join('');
  const [whole, open] = isKnown(a) ? [a, b] : [b, a];
  const agree = (place: 0 | -1, test: 'startsWith' | 'endsWith'): boolean => {
    const [x, y] = [whole, open]
      .map((spelling) => spelling.at(place))
      .map((piece) => (typeof piece === 'string' ? piece : ''));
    return x[test](y) || (!isKnown(whole) && y[test](x));
  };
  return agree(0, 'startsWith') && agree(-1, 'endsWith');
}
