// The stack theories: T (Mosses, Table 4), Tx (Table 5) and Tx' (Table 6).
import { range } from './collections';
import { S } from './s';
import { allRows, showDomains, type Domains } from './terms/sort';
import { variableOf } from './terms/value';
import { theory } from './theory';

// The paper gives only equation 5, and says that the others resemble those of S.
const stackLaws = `
law 1:  skip ; A = A
law 2:  A ; skip = A
law 3:  (A1 ; A2) ; A3 = A1 ; (A2 ; A3)
law 4:  (A1 -> A2) -> A3 = A1 -> (A2 -> A3)
law 5:  (A1 ; V!) ->[n] A2 = A1 ->[n-1] (V! ->[1] A2)
law 6:  tt! -> (tt? A1 / ff? A2) = A1
law 7:  ff! -> (tt? A1 / ff? A2) = A2
law 8:  fix Y. A = A{Y <- fix Y. A}
law 9:  V! -> update(Id) ; contents(Id) = V! -> update(Id) ; V!
law 10: V! -> update(Id) ; contents(Id') = contents(Id') ; V! -> update(Id)   when Id ne Id'
law 11: A ; V! = V! ; A                                                      when target A = ()
law 12: A1 ; A2 = A1 ->[0] A2
law 13: (tt? A1 / ff? A2) ; A3 = tt? (A1 ; A3) / ff? (A2 ; A3)
law 14: A1 ; (tt? A2 / ff? A3) = tt? (A1 ; A2) / ff? (A1 ; A3)               when source A1 = ()
law 15: (V1! ; V2!) ->[2] switch = V2! ; V1!
`;

export const T = theory('T', { ...S, stack: true, variables: false }, {}, stackLaws);

// The paper's equation 2 has the results in the other order, which makes switch the identity.
const variableLaws = `
law 1: V! -> X. A = A{X <- V}
law 2: switch = z1. z2. (z1! ; z2!)
law 3: X. A = X'. A{X <- X'}          when X' not free in A
law 4: (X. A1) ; A2 = X. (A1 ; A2)    when X not free in A2
law 5: A1 ; (X. A2) = X. (A1 ; A2)    when X not free in A1, source A1 = ()
`;

export const Tx = theory('Tx', { ...T, variables: true }, {}, variableLaws);

/** Equations 1 to 5 define the combinators. They are spelled out for every stack of up to four values. */
function definitions(): string[] {
  const variables = (stack: Domains): string[] => [...stack].map((domain, i) => variableOf(domain, i).name);
  const define = (law: number, left: string, stack: Domains, result: (xs: string[]) => string[]): string => {
    const xs = variables(stack);
    const body = result(xs).map((x) => `${x}!`);
    return `law ${law}: ${left} = ${[...xs.toReversed(), body.join(' ; ') || 'skip'].join('. ')}`;
  };
  const moves = S.domains.flatMap(({ letter: d }) => [
    define(1, `pop[${d}]`, d, () => []),
    define(2, `copy[${d}]`, d, ([x]) => [x, x]),
    ...allRows(S.domains, 3).flatMap((ds) => [
      define(3, `up[${d}, ${showDomains(ds)}]`, d + ds, ([x, ...xs]) => [...xs, x]),
      define(4, `down[${d}, ${showDomains(ds)}]`, ds + d, (xs) => [...xs.slice(-1), ...xs.slice(0, -1)]),
    ]),
  ]);
  const flips = allRows(S.domains, 4).flatMap((ds) =>
    range(ds.length + 1).map((n) =>
      define(5, `flip[${n}, ${showDomains(ds)}]`, ds, (xs) => [...xs.slice(n), ...xs.slice(0, n).reverse()]),
    ),
  );
  return [...moves, ...flips];
}

// Against the paper: down is indexed by the source reversed, and equation 12 passes the variable to each call.
const movingLaws = `
law 6:  X. (X! ->[1] A) = A   when X not free in A
law 7:  X! ; A = X! -> down[domain X, reverse source A] -> A
law 8:  A ; X! = X! -> down[domain X, reverse source A] -> A -> up[domain X, target A]
law 9:  X! ->[1] (X! ->[1] A) = X! -> copy[domain X] -> A
law 10: A1 -> (X! ->[1] A2) = X! -> down[domain X, reverse source A1] -> A1 -> up[domain X, target A1] -> A2
law 11: tt? (X! ->[1] A1) / ff? (X! ->[1] A2) = X! -> down[domain X, T] -> (tt? A1 / ff? A2)
law 12: fix Y. A = X! ->[1] fix Y'. X. A{Y <- X! ->[1] Y'}   when Y' not free in A
law 13: A = X! -> (pop[domain X] ; A)
`;

export const TxPrime = theory("Tx'", { ...Tx, combinators: true }, {}, () => definitions().join('\n') + movingLaws);
