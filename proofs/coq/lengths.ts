// The numbers in an equation, as they depend on the lengths of its lists. The sort checker knows them only for given
// lengths, so a formula is fitted to many of those.
import { range } from '../../theories/collections';
import { domainOf } from '../../theories/terms/domain';
import type { Domains } from '../../theories/terms/sort';
import { apply, infix, list, text, type Gallina } from './gallina';

/** The lengths in one instance of an equation, each under the term that gives it in Coq. */
export type Lengths = ReadonlyMap<string, number>;

export interface Observed<Item> {
  readonly item: Item;
  readonly lengths: Lengths;
}

interface Formula {
  readonly term: Gallina;
  readonly at: (lengths: Lengths) => number;
}

type Sum = readonly (readonly [factor: number, length: string])[];

const factors = [1, 2, 3, 4, -1];
const mostSummands = 3;

function* sumsOf(lengths: readonly string[], count: number): Generator<Sum> {
  if (count === 0) return yield [];
  for (const [i, length] of lengths.entries())
    for (const factor of factors)
      for (const rest of sumsOf(lengths.slice(i + 1), count - 1)) yield [[factor, length], ...rest];
}

function sumTerm(sum: Sum, constant: number): Gallina {
  const summands = (sign: number): Gallina[] => [
    ...sum
      .filter(([factor]) => factor * sign > 0)
      .map(([factor, length]) => (factor * sign === 1 ? length : infix('*', String(factor), length))),
    ...(constant * sign > 0 ? [String(constant * sign)] : []),
  ];
  return infix('-', summands(1).length === 0 ? '0' : infix('+', ...summands(1)), ...summands(-1));
}

/** The simplest linear formula that gives each of these numbers. */
export function fitNumber(numbers: readonly Observed<number>[]): Formula | undefined {
  const [first] = numbers;
  const varying = [...first.lengths].flatMap(([name, n]) =>
    numbers.some(({ lengths }) => lengths.get(name) !== n) ? [name] : [],
  );
  for (const count of range(mostSummands + 1))
    for (const sum of sumsOf(varying, count)) {
      const total = (lengths: Lengths): number =>
        sum.reduce((n, [factor, length]) => n + factor * (lengths.get(length) ?? NaN), 0);
      const constant = first.item - total(first.lengths);
      const at = (lengths: Lengths): number => total(lengths) + constant;
      if (numbers.every(({ item, lengths }) => at(lengths) === item)) return { term: sumTerm(sum, constant), at };
    }
  return undefined;
}

const rowTerm = (row: Domains): Gallina => list(Array.from(row, (letter) => text(domainOf(letter).name)));

/** The pieces whose repetitions make up a row. Each is one domain, or one of the `units`. */
function piecesOf(row: Domains, units: readonly Domains[]): Domains[] {
  const pieces: Domains[] = [];
  for (let rest = row; rest !== '';) {
    const piece = units.find((unit) => new Set(unit).size > 1 && rest.startsWith(unit + unit)) ?? rest[0];
    while (rest.startsWith(piece)) rest = rest.slice(piece.length);
    pieces.push(piece);
  }
  return pieces;
}

/** The rows as one term. `units` are the rows of the phrases that lists are made of. */
export function fitRow(rows: readonly Observed<Domains>[], units: readonly Domains[]): Gallina | undefined {
  if (rows.every(({ item }) => item === rows[0].item)) return rowTerm(rows[0].item);
  const longest = rows.reduce((best, { item }) => (item.length > best.length ? item : best), '');
  const pieces = piecesOf(longest, units);
  // Where a piece is absent, its neighbours may run together, so such a row only tests the formulas.
  const pattern = new RegExp(`^${pieces.map((piece) => `((?:${piece})+)`).join('')}$`);
  const whole = rows.flatMap(({ item, lengths }) => {
    const runs = pattern.exec(item);
    return runs === null ? [] : [{ runs: runs.slice(1), lengths }];
  });
  const counted = (i: number, piece: Domains): Observed<number>[] =>
    pieces.length === 1
      ? rows.map(({ item, lengths }) => ({ item: item.length / piece.length, lengths }))
      : whole.map(({ runs, lengths }) => ({ item: runs[i].length / piece.length, lengths }));
  const counts = pieces.flatMap((piece, i) => fitNumber(counted(i, piece)) ?? []);
  if (counts.length < pieces.length) return undefined;
  const spelled = (lengths: Lengths): Domains =>
    pieces.map((piece, i) => piece.repeat(Math.max(0, counts[i].at(lengths)))).join('');
  if (rows.some(({ item, lengths }) => spelled(lengths) !== item)) return undefined;
  return infix('++', ...pieces.map((piece, i) => apply('times', counts[i].term, rowTerm(piece))));
}
