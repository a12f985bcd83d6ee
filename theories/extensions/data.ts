// Sums of products. A value is made by a constructor, and `match` takes it apart by way of `case` and `as`.
import { lazy } from '../collections';
import { S } from '../s';
import type { Signature } from '../signature';
import { subjectOf, type Inference, type Operator } from '../terms/action';
import { constructors, constructorsOf, operatorsOf } from '../terms/constructors';
import { declareData } from '../terms/data-types';
import { domainOf, integers, truths as T, type Constructor, type Domain } from '../terms/domain';
import { generic, misfit } from '../terms/generic';
import { give, type Meaning, type Use } from '../terms/meaning';
import { rowOf, type Domains } from '../terms/sort';
import { combine, theory } from '../theory';
import { faulting, impossibly } from './escapes';

/** The signature with these types, their constructors, and the domains of their fields. */
export function withData(signature: Signature, group: readonly Domain[]): Signature {
  const makers = group.flatMap(({ letter }) => constructorsOf(letter));
  const domains = [...group, ...makers.flatMap(({ fields }) => Array.from(fields, domainOf))];
  return combine(signature.name, [
    signature,
    { ...signature, domains, valueOperators: makers.map((maker) => operatorsOf(maker).make) },
  ]);
}

/** The constructor that an operation of `case` or `from` names. */
export function makerIn({ source, indices }: Use): Constructor {
  const wanted = subjectOf({ indices });
  for (const maker of constructorsOf(source[0])) if (maker.name === wanted) return maker;
  throw new Error(`there is no constructor ${wanted}`);
}

function onConstructor(name: string, target: (maker: Constructor) => Domains, meaning: Meaning): Operator<0> {
  const annotation: Inference['annotation'] = ({ offered, subject }) => {
    const maker =
      constructorsOf(offered[0]).find((each) => each.name === subject) ??
      misfit(name, `data that may be ${subject}`, offered);
    return { source: maker.domain, target: target(maker) };
  };
  return { ...generic(name, { annotation }, meaning), subject: 'text' };
}

/** `case(c)` tells whether c made a value, and gives the value again. */
export const caseOf = onConstructor(
  'case',
  ({ domain }) => T.letter + domain,
  (state, [value], _, use) => give(state.apply(operatorsOf(makerIn(use)).test, [value]), value),
);

export const otherConstructor = 'this value was made by another constructor';

function opening(name: string, message: string): Operator<0> {
  return onConstructor(
    name,
    ({ fields }) => fields,
    (state, [value], _, use) => {
      const { test, fields } = operatorsOf(makerIn(use));
      state.require(state.apply(test, [value]), message);
      return give(...fields.map((field) => state.apply(field, [value])));
    },
  );
}

/** `from(c)` gives the fields of a value that c made. `as(c)` is for where nothing else can have made it. */
export const [from, as] = [opening('from', otherConstructor), opening('as', impossibly(otherConstructor))];

const laws = `
law match-first:   nil! >- (match nil. A1 / cons(z, list). A2) = A1          when source A1 = (), target A1 = Z
law match-fields:  cons(V1, V2)! >- (match nil. A1 / cons(X1, X2). A2) = (V1! ; V2!) >- X1. X2. A2
                   when source A1 = (), target A1 = ()
law match-else:    cons(V1, V2)! >- (match nil. A1 / else A2) = A2           when source A1 = (), target A1 = Z
law match-order:   (match nil. A1 / cons(X1, X2). A2) = (match cons(X1, X2). A2 / nil. A1)
                   when source A1 = (), target A1 = ()
law rebuild:       (match nil. nil! / cons(z, list). cons(z, list)!) = list. list!
law one-of-them:   list. (list! >- case(nil) >- t. list. t!) = list. (list! >- case(cons) >- t. list. (not t)!)
law as-made:       cons(V1, V2)! >- as(cons) = V1! ; V2!
law from-mismatch: nil! >- from(cons) = fault("${otherConstructor}")[() -> Z List]
`;

const base = { ...S, heap: true, operators: [...S.operators, faulting] };

export const Data = theory('Data', base, { constructors, caseOf, from, as }, '');

/** The laws of Data hold of every type, and are stated for `data List = nil | cons(Z, List)`. */
export const DataOnLists = lazy(() => {
  const alternativesOf = ([list]: readonly Domain[]): [string, Domains][][] => [
    [
      ['nil', ''],
      ['cons', rowOf(integers, list)],
    ],
  ];
  return theory('Data', withData(Data, declareData(['List'], alternativesOf)), {}, laws);
});
