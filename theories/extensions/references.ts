// References, growable arrays and maps. Each is an object with an identity, and `get` and `set` serve for all three.
import { entry, last, present, range } from '../collections';
import { S } from '../s';
import type { DomainFormer } from '../signature';
import type { Inference, Operator } from '../terms/action';
import {
  domainOf,
  structureOf,
  truths as T,
  integers as Z,
  type Datum,
  type Letter,
  type Structure,
} from '../terms/domain';
import { fromBrackets, generic, misfit, opaque, structured } from '../terms/generic';
import { give, type Field, type State } from '../terms/meaning';
import { showDomains, sortOf, type Domains, type Sort } from '../terms/sort';
import {
  applying,
  family,
  levels,
  valueFunction,
  valueOperator,
  valueOperators,
  type Family,
} from '../terms/value-operators';
import { reject } from '../text/diagnostic';
import { alternatives } from '../text/wording';
import { theory } from '../theory';
import { faulting, impossibly } from './escapes';

/** An object in the model. A run leaves a `sample` as it is, and changes a copy. */
export interface HeapObject {
  readonly parts: Map<Field, unknown>;
  readonly sample?: () => readonly (readonly [Field, key: Datum | undefined, Datum])[];
}

export interface Fields {
  readonly element: Field;
  /** Of an array or a map; and of a map. */
  readonly size?: Field;
  readonly has?: Field;
}

const known = new Map<Letter, Fields>();

export const objectKinds = ['ref', 'array', 'record', 'map'] as const;

export function fieldsOf(owner: Letter): Fields {
  return entry(known, owner, () => {
    const structure = present(structureOf(owner, ...objectKinds));
    const key = structure.kind === 'map' ? structure.key : structure.kind === 'ref' ? undefined : Z.letter;
    return {
      element: { name: 'element', owner, key, element: structure.element },
      size: key === undefined ? undefined : { name: 'size', owner, element: Z.letter, blank: 0n },
      has: structure.kind === 'map' ? { name: 'has', owner, key, element: T.letter, blank: false } : undefined,
    };
  });
}

/** The nth sample has n elements, as far as there are keys for them. */
function sampleOf(owner: Letter, n: number): ReturnType<NonNullable<HeapObject['sample']>> {
  const { element, size, has } = fieldsOf(owner);
  const { simplest } = domainOf(element.element);
  if (size === undefined) return [[element, undefined, simplest[n % 2]]];
  const keys = [...new Set(domainOf(present(element.key)).simplest.slice(0, n))];
  return [
    [size, undefined, BigInt(keys.length)],
    ...keys.map((key, i) => [element, key, simplest[(n + i) % 2]] as const),
    ...(has === undefined ? [] : keys.map((key) => [has, key, true] as const)),
  ];
}

function objectDomain(name: string, structure: Structure): Letter {
  const samples = (): HeapObject[] => range(3).map((n) => ({ parts: new Map(), sample: () => sampleOf(letter, n) }));
  const letter: Letter = structured(structure, () => opaque(name, samples()));
  return letter;
}

export const refOf = (element: Letter): Letter =>
  objectDomain(`Ref[${showDomains(element)}]`, { kind: 'ref', element });

export const arrayOf = (element: Letter): Letter =>
  objectDomain(`Array[${showDomains(element)}]`, { kind: 'array', element });

/** A record has a fixed number of fields, and whatever uses it must know how many. */
export const recordOf = (element: Letter): Letter =>
  objectDomain(`Record[${showDomains(element)}]`, { kind: 'record', element });

/** A key must be equal to itself, and be compared in one step: so no real, data or closure. */
export function mapOf(key: Letter, element: Letter): Letter {
  if (structureOf(key, 'real', 'data', 'closure'))
    reject(`a map's key is an integer, a truth value, a text or an object, but not of ${showDomains(key)}`);
  return objectDomain(`Map[${showDomains(key)}, ${showDomains(element)}]`, { kind: 'map', key, element });
}

function former(name: string, example: string, make: (...domains: Letter[]) => Letter): DomainFormer {
  const fits = (rows: readonly Domains[]): boolean =>
    rows.length === make.length && rows.every(({ length }) => length === 1);
  return { name, example, make: (rows, arrow) => (arrow || !fits(rows) ? undefined : make(...rows)) };
}

export const referenceFaults = {
  index: 'the index is outside the array',
  field: impossibly('the record has no such field'),
  key: 'the map has no such key',
  empty: 'the array is empty',
} as const;

const create = <V>(state: State<V>, domain: Letter): V =>
  state.heap().create(domain, Object.values(fieldsOf(domain)).filter(Boolean));

/** An operator whose first input is an object of one of these kinds. `sort` gives the rest of its sort. */
function onObject(
  name: string,
  kinds: readonly (typeof objectKinds)[number][],
  sort: (key: Domains, element: Letter, kind: string) => Sort,
  meaning: <V>(state: State<V>, fields: Fields, inputs: readonly V[]) => unknown,
): Operator<0> {
  const takes = alternatives(
    kinds.map((kind) => ({ ref: 'a Ref', array: 'an Array', record: 'a Record', map: 'a Map' })[kind]),
  );
  const annotation: Inference['annotation'] = ({ offered }) => {
    const { kind } = structureOf(offered[0], ...kinds) ?? misfit(name, `${takes} first`, offered);
    const { key = '', element } = fieldsOf(offered[0]).element;
    const { source, target } = sort(key, element, kind);
    return { source: offered[0] + source, target };
  };
  return generic(name, { annotation }, (state, inputs, _, { source }) => {
    const result = meaning(state, fieldsOf(source[0]), inputs);
    return result === undefined ? give() : give(result as (typeof inputs)[number]);
  });
}

/** The keys of a map are counted as they come and go. */
const bit = valueFunction('bit', [[T], Z], BigInt, (truth) => `(ite ${truth} 1 0)`);

function sizeIn<V>(state: State<V>, { size }: Fields, object: V): V {
  return state.heap().get(present(size), object);
}

function resize<V>(state: State<V>, fields: Fields, object: V, sign: '+' | '-', by = state.constant(Z, 1n)): void {
  const size = state.apply(valueOperators[sign], [sizeIn(state, fields, object), by]);
  state.heap().set(present(fields.size), object, undefined, size);
}

function requireIndex<V>(state: State<V>, fields: Fields, object: V, index: V, message: string): void {
  const above = state.apply(valueOperators['<='], [state.constant(Z, 0n), index]);
  const below = state.apply(valueOperators['<'], [index, sizeIn(state, fields, object)]);
  state.require(state.apply(valueOperators.and, [above, below]), message);
}

const outside = ({ element }: Fields): string =>
  referenceFaults[structureOf(element.owner, 'record') ? 'field' : 'index'];

/** Records whether a map has a key, and counts the change. */
function mark<V>(state: State<V>, fields: Fields, [map, key]: readonly V[], held: boolean): void {
  const had = state.heap().get(present(fields.has), map, key);
  resize(state, fields, map, held ? '+' : '-', state.apply(bit, [held ? state.apply(valueOperators.not, [had]) : had]));
  state.heap().set(present(fields.has), map, key, state.constant(T, held));
}

export const newRef = generic(
  'new',
  { annotation: ({ offered }) => ({ source: offered[0] ?? misfit('new', 'a value', ''), target: refOf(offered[0]) }) },
  (state, [value], _, { target }) => {
    const ref = create(state, target);
    return (state.heap().set(fieldsOf(target).element, ref, undefined, value), give(ref));
  },
);

function empty(name: string, usage: string, make: (...domains: Letter[]) => Letter): Operator<0> {
  const annotation = (written: Domains): Sort | undefined =>
    written.length === make.length ? { source: '', target: make(...written) } : undefined;
  const written = ({ target }: Sort): Domains =>
    (structureOf(target, 'map')?.key ?? '') + (structureOf(target, ...objectKinds)?.element ?? '');
  return generic(name, fromBrackets(usage, annotation, written), (state, _, __, { target }) =>
    give(create(state, target)),
  );
}

export const newArray = empty('array', 'array[Z]', arrayOf);
export const newMap = empty('map', 'map[Z, T]', mapOf);

/** Takes all the values of one domain that it is offered. If there may be none, the domain must be written. */
export const newRecord = generic(
  'record',
  {
    annotation: ({ offered, written }) => {
      const element = written[0] ?? offered[0] ?? misfit('record', 'some values, or their domain as in record[Z]', '');
      const other = [...offered].findIndex((domain) => domain !== element);
      return { source: other < 0 ? offered : offered.slice(0, other), target: recordOf(element) };
    },
    written: ({ target }) => structureOf(target, 'record')?.element ?? '',
  },
  (state, values, _, { target }) => {
    const [record, { element, size }] = [create(state, target), fieldsOf(target)];
    values.forEach((value, i) => state.heap().set(element, record, state.constant(Z, BigInt(i)), value));
    return (state.heap().set(present(size), record, undefined, state.constant(Z, BigInt(values.length))), give(record));
  },
);

export const get = onObject(
  'get',
  objectKinds,
  (key, element) => ({ source: key, target: element }),
  (state, fields, [object, key]) => {
    if (fields.has) state.require(state.heap().get(fields.has, object, key), referenceFaults.key);
    else if (fields.size) requireIndex(state, fields, object, key, outside(fields));
    return state.heap().get(fields.element, object, key);
  },
);

export const set = onObject(
  'set',
  objectKinds,
  (key, element) => ({ source: key + element, target: '' }),
  (state, fields, inputs) => {
    const [object, key] = inputs.slice(0, -1);
    if (fields.has) mark(state, fields, inputs, true);
    else if (fields.size) requireIndex(state, fields, object, key, outside(fields));
    state.heap().set(fields.element, object, key, last(inputs));
  },
);

export const size = onObject(
  'size',
  ['array', 'record', 'map'],
  () => sortOf([], [Z]),
  (state, fields, [object]) => sizeIn(state, fields, object),
);

export const append = onObject(
  'append',
  ['array'],
  (_, element) => ({ source: element, target: '' }),
  (state, fields, [array, value]) => {
    state.heap().set(fields.element, array, sizeIn(state, fields, array), value);
    resize(state, fields, array, '+');
  },
);

export const has = onObject(
  'has',
  ['map'],
  (key) => ({ source: key, target: T.letter }),
  (state, fields, [map, key]) => state.heap().get(present(fields.has), map, key),
);

/** Takes a key out of a map, if it is there; or the last element out of an array. */
export const remove = onObject(
  'remove',
  ['array', 'map'],
  (key, _, kind) => ({ source: kind === 'map' ? key : '', target: '' }),
  (state, fields, inputs) => {
    if (fields.has) return mark(state, fields, inputs, false);
    requireIndex(state, fields, inputs[0], state.constant(Z, 0n), referenceFaults.empty);
    resize(state, fields, inputs[0], '-');
  },
);

function identity(sign: 'eq' | 'ne', smt: string): Family {
  return family(sign, (source) => {
    if (source !== source[0]?.repeat(2) || !structureOf(source[0], ...objectKinds)) return undefined;
    const [object, compute] = [domainOf(source[0]), (a: unknown, b: unknown): boolean => (a === b) === (sign === 'eq')];
    return { ...valueOperator(`${sign}-object`, levels.relation, [[object, object], T], compute, applying(smt)), sign };
  });
}

export const [same, distinct] = [identity('eq', '='), identity('ne', 'distinct')];

const formers = {
  Ref: former('Ref', 'Ref[Z]', refOf),
  Array: former('Array', 'Array[Z]', arrayOf),
  Record: former('Record', 'Record[Z]', recordOf),
  Map: former('Map', 'Map[Z, T]', mapOf),
};

const laws = `
law get-new:      V! >- new >- get = V!
law new-differs:  ref. 0! >- new >- r. (r eq ref)! = ref. ff!
law new-leaves:   ref. (V! >- new >- r. skip) ; ref! >- get = get[Ref[Z] -> Z]   when r not free in V
law get-set:      (V1! ; V2!) >- set ; V1! >- get = (V1! ; V2!) >- set ; V2!
law set-twice:    (V1! ; V2!) >- set ; (V1! ; V3!) >- set = (V1! ; V3!) >- set
law set-back:     (V! ; V! >- get) >- set = skip   when domain V = Ref[Z]
law aliases:      ref1. ref2. z. (ref1! ; z!) >- set ; ref2! >- get
                = ref1. ref2. z. ((ref1 eq ref2)! >- tt? z! / ff? ref2! >- get) ; (ref1! ; z!) >- set
law starts-empty: array[Z] >- size ; map[Z, Z] >- size ; (map[Z, Z] ; V!) >- has = 0! ; 0! ; ff!
law get-element:  (V1! ; V2! ; V3!) >- set ; (V1! ; V2!) >- get = (V1! ; V2! ; V3!) >- set ; V3!
law get-field:    (V1! ; V2!) >- record >- r. (r! ; 1!) >- get ; r! >- size = V2! ; 2!   when domain V1 = domain V2, r not free in V2
law append-size:  (V1! ; V2!) >- append ; V1! >- size = (V1! >- size >- z. (z + 1)!) ; (V1! ; V2!) >- append
law has-set:      (V1! ; V2! ; V3!) >- set ; (V1! ; V2!) >- has = (V1! ; V2! ; V3!) >- set ; tt!
law has-removed:  (V1! ; V2!) >- remove[Map[Z, Z] Z -> ()] ; (V1! ; V2!) >- has
                = (V1! ; V2!) >- remove[Map[Z, Z] Z -> ()] ; ff!
law missing-key:  (map[Z, Z] ; V!) >- get = fault("${referenceFaults.key}")[() -> Z]
`;

/** Laws are checked at these among the endless domains of objects. */
const samples = [refOf(Z.letter), arrayOf(Z.letter), mapOf(Z.letter, Z.letter)].map(domainOf);

export const References = theory(
  'References',
  { ...S, heap: true, domains: [...S.domains, ...samples], operators: [...S.operators, faulting] },
  { ...formers, newRef, newArray, newRecord, newMap, get, set, size, append, has, remove, same, distinct },
  laws,
);
