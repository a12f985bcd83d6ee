// Sums of products. A value is made by a constructor, and `match` takes it apart by way of `case` and `from`.
import { entry, lazy, present } from '../collections';
import { S } from '../s';
import type { Signature } from '../signature';
import type { Inference, Operator } from '../terms/action';
import {
  domain,
  domainOf,
  elementOf,
  integers,
  structureOf,
  truths as T,
  type Constructor,
  type Datum,
  type Domain,
  type DomainDescription,
  type Letter,
  type Smt,
  type SmtAnswer,
} from '../terms/domain';
import { generic, misfit } from '../terms/generic';
import { give, type Meaning, type Use } from '../terms/meaning';
import { rowOf, type Domains } from '../terms/sort';
import { valueFunction, type Family, type ValueOperator } from '../terms/value-operators';
import { reject } from '../text/diagnostic';
import type { Span } from '../text/source';
import { combine, theory } from '../theory';
import { visit } from '../traverse';
import { faulting } from './escapes';

export interface Constructed {
  readonly maker: Constructor;
  readonly fields: readonly Datum[];
}

/** How the value operators of a constructor are related, for the prover and the machines. */
export interface DataOperator extends ValueOperator {
  readonly maker: Constructor;
  /** Whether it makes a value, tests one, or gives the field with this number. */
  readonly role: 'make' | 'test' | number;
}

export const isDataOperator = (operator: ValueOperator | undefined): operator is DataOperator =>
  operator?.family === constructors;

/** Each data type brings its own. */
export const constructors: Family = { sign: '', instance: () => undefined };

const smtName = ({ domain, tag }: Constructor): Smt => `c${domain.charCodeAt(0)}_${tag}`;
const smtApplied = (name: Smt, operands: readonly Smt[]): Smt =>
  operands.length === 0 ? name : `(${name} ${operands.join(' ')})`;

const known = new Map<Constructor, { make: DataOperator; test: DataOperator; fields: DataOperator[] }>();

export function operatorsOf(maker: Constructor): { make: DataOperator; test: DataOperator; fields: DataOperator[] } {
  return entry(known, maker, () => {
    const [{ name }, type, fields, own] = [
      maker,
      domainOf(maker.domain),
      Array.from(maker.fields, domainOf),
      smtName(maker),
    ];
    const related = (role: DataOperator['role'], ...parts: Parameters<typeof valueFunction>): DataOperator => ({
      ...valueFunction(...parts),
      family: constructors,
      maker,
      role,
    });
    const made = (...values: Datum[]): Constructed => ({ maker, fields: values });
    const isOwn = (datum: Constructed): boolean => datum.maker === maker;
    return {
      make: related('make', name, [fields, type], made, (...values) => smtApplied(own, values)),
      test: related('test', `is-${name}`, [[type], T], isOwn, (value) => `((_ is ${own}) ${value})`),
      fields: fields.map((field, i) => {
        const taken = (datum: Constructed): Datum => (isOwn(datum) ? datum.fields[i] : field.simplest[0]);
        return related(i, `${name}-${i + 1}`, [[type], field], taken, (value) => `(${own}_${i} ${value})`);
      }),
    };
  });
}

/** A list may be a million deep, so this keeps its own stack. */
function spelled(root: Constructed, how: 'show' | 'print'): string {
  const pieces: string[] = [];
  visit<string | Constructed>(root, (item) => {
    if (typeof item === 'string') return (pieces.push(item), []);
    const parts = item.fields.flatMap((field, i) => {
      const { structure, [how]: spell } = domainOf(item.maker.fields[i]);
      const quoted = how === 'print' && structure?.kind === 'text';
      const shown = structure?.kind === 'data' ? elementOf<Constructed>(field) : spell(field);
      return [
        i === 0 ? '(' : ', ',
        quoted ? `"${spell(field).replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"` : shown,
      ];
    });
    return [item.maker.name, ...parts, parts.length === 0 ? '' : ')'];
  });
  return pieces.join('');
}

/** Past this depth, or once the decisions run out, a generated value is the simplest. */
const deepest = 3;
let depth = 0;

function describe(
  name: string,
  makers: readonly Constructor[],
  declarations: () => Smt[],
): DomainDescription<Constructed> {
  // `completed` fills these in, once the fields are known.
  const simplest = [] as unknown as [Constructed, Constructed];
  const generate: DomainDescription<Constructed>['generate'] = (random) => {
    const choice = depth < deepest ? random.below(makers.length + 1) : 0;
    if (choice === 0) return simplest[0];
    depth++;
    const fields = Array.from(makers[choice - 1].fields, (field) => domainOf(field).generate(random));
    return (depth--, { maker: makers[choice - 1], fields });
  };
  const read = (answer: SmtAnswer): Constructed | undefined => {
    const [head, ...parts] = typeof answer === 'string' ? [answer] : answer;
    const maker = makers.find((each) => smtName(each) === head);
    const fields = Array.from(
      maker?.fields ?? '',
      (field, i) => domainOf(field).solver.read(parts[i]) ?? domainOf(field).simplest[0],
    );
    return maker && { maker, fields };
  };
  return {
    name,
    structure: { kind: 'data', constructors: makers },
    simplest,
    generate,
    smaller: (datum) => [
      ...(datum === simplest[0] ? [] : [simplest[0]]),
      ...datum.fields.flatMap((field, i) => [
        ...(datum.maker.fields[i] === datum.maker.domain ? [elementOf<Constructed>(field)] : []),
        ...domainOf(datum.maker.fields[i])
          .smaller(field)
          .map((other) => ({ ...datum, fields: datum.fields.with(i, other) })),
      ]),
    ],
    show: (datum) => spelled(datum, 'show'),
    read: () => undefined,
    print: (datum) => spelled(datum, 'print'),
    solver: {
      get sort() {
        return `D${makers[0].domain.charCodeAt(0)}`;
      },
      declarations,
      write: ({ maker, fields }) =>
        smtApplied(
          smtName(maker),
          fields.map((field, i) => domainOf(maker.fields[i]).solver.write(field)),
        ),
      read,
    },
  };
}

export function constructorsOf(domain: Letter | undefined): readonly Constructor[] {
  return structureOf(domain, 'data')?.constructors ?? [];
}

function declarationsOf(group: readonly Domain[]): Smt[] {
  const fields = group.flatMap(({ letter }) =>
    constructorsOf(letter).flatMap((maker) => Array.from(maker.fields, domainOf)),
  );
  const before = fields
    .filter((field) => !group.includes(field))
    .flatMap(({ solver }) => solver.declarations?.() ?? []);
  const alternative = (maker: Constructor): Smt =>
    `(${smtName(maker)} ${Array.from(maker.fields, (field, i) => `(${smtName(maker)}_${i} ${domainOf(field).solver.sort})`).join(' ')})`;
  const heads = group.map(({ solver }) => `(${solver.sort} 0)`);
  const bodies = group.map(({ letter }) => `(${constructorsOf(letter).map(alternative).join(' ')})`);
  return [...before, `(declare-datatypes (${heads.join(' ')}) (${bodies.join(' ')}))`];
}

/** Finds each type's simplest values. Gives a type that has none, since each would have to contain another. */
function completed(group: readonly Domain[]): Domain | undefined {
  const usable = ({ letter }: Domain): Constructor[] =>
    constructorsOf(letter)
      .filter(({ fields }) => [...fields].every((field) => domainOf(field).simplest.length > 0))
      .sort((a, b) => a.fields.length - b.fields.length);
  const made = (maker: Constructor, place: 0 | 1): Constructed => ({
    maker,
    fields: Array.from(maker.fields, (field) => domainOf(field).simplest[place]),
  });
  const fill = ({ simplest }: Domain, ...values: Constructed[]): unknown => Object.assign(simplest, values);
  for (const type of group.flatMap(() => group)) {
    const [first] = usable(type);
    if (first !== undefined && !type.simplest[0]) fill(type, made(first, 0), made(first, 1));
  }
  for (const type of group) {
    const [, second] = usable(type);
    if (second !== undefined) fill(type, elementOf(type.simplest[0]), made(second, 1));
  }
  return group.find(({ simplest }) => !simplest[0]);
}

/** Declares types that may mention each other. `alternativesOf` is given their domains, and gives each one's constructors. */
export function declareData(
  names: readonly string[],
  alternativesOf: (group: readonly Domain[]) => readonly (readonly (readonly [name: string, fields: Domains])[])[],
  at?: Span,
): Domain[] {
  const makers = names.map((): Constructor[] => []);
  const group: Domain[] = names.map((name, i) => domain(describe(name, makers[i], () => declarationsOf(group))));
  alternativesOf(group).forEach((own, i) =>
    own.forEach(([name, fields], tag) => makers[i].push({ name, tag, fields, domain: group[i].letter })),
  );
  const empty = completed(group);
  return empty ? reject(`${empty.name} has no values, since each would have to contain another`, at) : group;
}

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
  return present(constructorsOf(source[0]).find(({ name }) => name === indices.map(({ text }) => text).join('')));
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

/** `from(c)` gives the fields of a value that c made. */
export const from = onConstructor(
  'from',
  ({ fields }) => fields,
  (state, [value], _, use) => {
    const { test, fields } = operatorsOf(makerIn(use));
    state.require(state.apply(test, [value]), otherConstructor);
    return give(...fields.map((field) => state.apply(field, [value])));
  },
);

const laws = `
law match-first:   nil! >- (match nil. A1 / cons(z, list). A2) = A1          when source A1 = (), target A1 = Z
law match-fields:  cons(V1, V2)! >- (match nil. A1 / cons(X1, X2). A2) = (V1! ; V2!) >- X1. X2. A2
                   when source A1 = (), target A1 = ()
law match-else:    cons(V1, V2)! >- (match nil. A1 / else A2) = A2           when source A1 = (), target A1 = Z
law match-order:   (match nil. A1 / cons(X1, X2). A2) = (match cons(X1, X2). A2 / nil. A1)
                   when source A1 = (), target A1 = ()
law rebuild:       (match nil. nil! / cons(z, list). cons(z, list)!) = list. list!
law one-of-them:   list. (list! >- case(nil) >- t. list. t!) = list. (list! >- case(cons) >- t. list. (not t)!)
law from-mismatch: nil! >- from(cons) = fault("${otherConstructor}")[() -> Z List]
`;

const base = { ...S, heap: true, operators: [...S.operators, faulting] };

export const Data = theory('Data', base, { constructors, caseOf, from }, '');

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
