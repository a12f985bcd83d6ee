// The semantic theory S: Mosses, Table 2, with division added.
import type { Operator } from './terms/action';
import { truths as T, integers as Z } from './terms/domain';
import { give } from './terms/meaning';
import { sortOf } from './terms/sort';
import { quotients, valueOperators, type DivisionName } from './terms/value-operators';
import { theory } from './theory';

export const contents: Operator<0> = {
  name: 'contents',
  subject: 'cell',
  arity: 0,
  sort: sortOf([], [Z]),
  meaning: (state) => give(state.contents()),
};

export const update: Operator<0> = {
  name: 'update',
  subject: 'cell',
  arity: 0,
  sort: sortOf([Z], []),
  meaning: (state, [value]) => (state.assign(value), give()),
};

export const divisionByZero = 'division by zero';

function division(name: DivisionName): Operator<0> {
  return {
    name,
    arity: 0,
    sort: sortOf([Z, Z], [Z]),
    meaning: (state, [dividend, divisor]) => {
      state.require(state.apply(valueOperators.ne, [divisor, state.constant(Z, 0n)]), divisionByZero);
      return give(state.apply(quotients[name], [dividend, divisor]));
    },
  };
}

export const [div, mod, quot, rem] = (['div', 'mod', 'quot', 'rem'] as const).map(division);

// Equation 5 has n - 1 where the paper has 1, and equation 14 has a condition that the paper lacks.
const laws = `
law 1:  skip ; A = A
law 2:  A ; skip = A
law 3:  (A1 ; A2) ; A3 = A1 ; (A2 ; A3)
law 4:  V! >- X. A = A{X <- V}
law 5:  (V! ; A1) >-[n] A2 = A1 >-[n-1] (V! >-[1] A2)
law 6:  tt! >- (tt? A1 / ff? A2) = A1
law 7:  ff! >- (tt? A1 / ff? A2) = A2
law 8:  fix Y. A = A{Y <- fix Y. A}
law 9:  V! >- update(Id) ; contents(Id) = V! >- update(Id) ; V!
law 10: V! >- update(Id) ; contents(Id') = contents(Id') ; V! >- update(Id)   when Id ne Id'
law 11: A ; V! = V! ; A                                                      when target A = ()
law 12: X. A = X'. A{X <- X'}                                                when X' not free in A
law 13: (tt? A1 / ff? A2) ; A3 = tt? (A1 ; A3) / ff? (A2 ; A3)
law 14: A1 ; (tt? A2 / ff? A3) = tt? (A1 ; A2) / ff? (A1 ; A3)               when source A1 = ()
law 15: (X. A1) ; A2 = X. (A1 ; A2)                                          when X not free in A2
law 16: A1 ; (X. A2) = X. (A1 ; A2)                                          when X not free in A1, source A1 = ()
law 17: V! ; (A1 >- X. A2) = A1 >- X. (V! ; A2)                              when X not free in V, target A1 = domain X
law 18: contents(Id) >- (X. tt? A1 / ff? A2) = tt? (contents(Id) >- X. A1) / ff? (contents(Id) >- X. A2)

law div-mod:  z1. z2. ((z1! ; z2!) >- div) >- z3. (z1 - z3 * z2)! = mod
law quot-rem: z1. z2. ((z1! ; z2!) >- quot) >- z3. (z1 - z3 * z2)! = rem
law mod-sign: z1. z2. ((z1! ; z2!) >- mod) >- z3. (0 <= z3 and z3 < z2 or z2 < z3 and z3 <= 0)! = mod >- z. tt!
law rem-sign: z1. z2. ((z1! ; z2!) >- rem) >- z3. (0 <= z3 and 0 <= z1 or z3 <= 0 and z1 <= 0)! = rem >- z. tt!
`;

const forms = {
  name: '',
  stack: false,
  variables: true,
  combinators: false,
  domains: [],
  valueOperators: [],
  operators: [],
};

export const S = theory('S', forms, { Z, T, ...valueOperators, contents, update, div, mod, quot, rem }, laws);
