// Named arrays. Every integer is an index, and every element starts at 0, so no access can fail.
import { S } from '../s';
import type { Operator } from '../terms/action';
import { integers as Z } from '../terms/domain';
import { give } from '../terms/meaning';
import { sortOf } from '../terms/sort';
import { theory } from '../theory';

export const fetch: Operator<0> = {
  name: 'fetch',
  subject: 'array',
  arity: 0,
  sort: sortOf([Z], [Z]),
  meaning: (state, [index]) => give(state.element(index)),
};

export const store: Operator<0> = {
  name: 'store',
  subject: 'array',
  arity: 0,
  sort: sortOf([Z, Z], []),
  meaning: (state, [index, value]) => (state.store(index, value), give()),
};

const laws = `
law fetch-stored: (V1! ; V2!) >- store(Id) ; V3! >- fetch(Id)
                = ((V1 eq V3)! >- tt? V2! / ff? V3! >- fetch(Id)) ; (V1! ; V2!) >- store(Id)
law store-twice:  (V1! ; V2!) >- store(Id) ; (V1! ; V3!) >- store(Id) = (V1! ; V3!) >- store(Id)
law store-back:   (V! ; V! >- fetch(Id)) >- store(Id) = skip
law other-array:  (V1! ; V2!) >- store(Id) ; V3! >- fetch(Id') = V3! >- fetch(Id') ; (V1! ; V2!) >- store(Id)
                  when Id ne Id'
law not-a-cell:   (V1! ; V2!) >- store(Id) ; contents(Id') = contents(Id') ; (V1! ; V2!) >- store(Id)
`;

export const Arrays = theory('Arrays', S, { fetch, store }, laws);
