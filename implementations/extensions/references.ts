// In JavaScript and on the stack machine, an array is an Array and a map is a Map.
import { present } from '../../theories/collections';
import { objectKinds, referenceFaults, References } from '../../theories/extensions/references';
import { limits } from '../../theories/limits';
import { integers, structureOf } from '../../theories/terms/domain';
import { piece } from '../backends/c/context';
import { fieldsMaker } from '../backends/c/data';
import { cObjects } from '../backends/c/objects';
import { growth } from '../backends/js/prelude';
import { calling, type HeapOperation, type HeapText } from '../heap-code';
import { implementOnHeap, type Expansion } from '../implementation';
import { instruction } from './heap';

type Kind = (typeof objectKinds)[number];
type Site = Parameters<HeapOperation['run']>[0];
type Code = Omit<HeapOperation, 'name' | 'sort'>;

const message = (which: keyof typeof referenceFaults): string => JSON.stringify(referenceFaults[which]);

const jsObjects = {
  ref: piece(growth)`
class Ref { constructor(value) { grow(1); this.value = value; } }
const ref_new = (value) => new Ref(value);
const ref_get = (ref) => ref.value;
const ref_set = (ref, value) => { ref.value = value; };`,
  array: piece(growth)`
const array_new = () => (grow(1), []);
const array_size = (array) => array.length;
const array_get = (array, i, at) => (i >= 0 && i < array.length ? array[i] : fault(${message('index')}, at));
const array_set = (array, i, value, at) => (i >= 0 && i < array.length ? (array[i] = value) : fault(${message('index')}, at));
const array_append = (array, value) => (grow(1), array.length < ${limits.objectSize} ? array.push(value) : limit("object"));
const array_remove = (array, at) => (array.length > 0 ? array.pop() : fault(${message('empty')}, at));`,
  record: piece(growth)`
const record_size = (record) => record.length;
const record_get = (record, i) => record[i];
const record_set = (record, i, value) => { record[i] = value; };
const record_field = (record, i, at) => (i >= 0 && i < record.length ? i : fault(${message('field')}, at));`,
  map: piece(growth)`
const map_new = () => (grow(4), new Map());
const map_size = (map) => map.size;
const map_has = (map, key) => map.has(key);
const map_get = (map, key, at) => map.get(key) ?? fault(${message('key')}, at);
const map_set = (map, key, value) => (grow(1), map.size < ${limits.objectSize} || map.has(key) ? map.set(key, value) : limit("object"));
const map_remove = (map, key) => map.delete(key);`,
};

function place(
  { runtime, address }: Site,
  array: readonly bigint[],
  index: bigint,
  why: keyof typeof referenceFaults = 'index',
): number {
  return index >= 0n && index < array.length ? Number(index) : runtime.fault(referenceFaults[why], address);
}

const roomy = ({ runtime }: Site, size: number): unknown => size < limits.objectSize || runtime.limit('object');

type Box = { value: bigint };
type Table = Map<bigint, bigint>;

const runs: Readonly<Record<Kind, Readonly<Record<string, HeapOperation['run']>>>> = {
  ref: {
    new: (_, value: bigint) => ({ value }),
    get: (_, { value }: Box) => value,
    set: (_, ref: Box, value: bigint) => (ref.value = value),
  },
  array: {
    new: () => [],
    size: (_, array: bigint[]) => BigInt(array.length),
    get: (site, array: bigint[], index: bigint) => array[place(site, array, index)],
    set: (site, array: bigint[], index: bigint, value: bigint) => (array[place(site, array, index)] = value),
    append: (site, array: bigint[], value: bigint) => roomy(site, array.length) && array.push(value),
    remove: (site, array: bigint[]) => (place(site, array, 0n, 'empty'), array.pop()),
  },
  record: {
    new: (_, ...fields: bigint[]) => fields,
    size: (_, record: bigint[]) => BigInt(record.length),
    get: (site, record: bigint[], index: bigint) => record[place(site, record, index, 'field')],
    set: (site, record: bigint[], index: bigint, value: bigint) =>
      (record[place(site, record, index, 'field')] = value),
  },
  map: {
    new: () => new Map(),
    size: (_, map: Table) => BigInt(map.size),
    has: (_, map: Table, key: bigint) => BigInt(map.has(key)),
    get: ({ runtime, address }, map: Table, key: bigint) => map.get(key) ?? runtime.fault(referenceFaults.key, address),
    set: (site, map: Table, key: bigint, value: bigint) =>
      (map.has(key) || roomy(site, map.size)) && map.set(key, value),
    remove: (_, map: Table, key: bigint) => map.delete(key),
  },
};

const mayFault = ['array_get', 'array_set', 'array_remove', 'map_get'];

function codeFor(kind: Kind, verb: string, key?: string): Code {
  const [name, run] = [`${kind}_${verb}`, runs[kind][verb]];
  const faults = mayFault.includes(name);
  const { js, c } = calling(name, jsObjects[kind], cObjects[kind], faults);
  const keyed = key === undefined || verb === 'new' || verb === 'size' ? [] : [structureOf(key, 'text') ? '1' : '0'];
  return { run, faults, js, c: (site, ...operands) => c(site, ...keyed, ...operands) };
}

/** Only code that takes nothing on trust tests the number of a field. */
function onField(code: Code): Code {
  const field = calling('record_field', jsObjects.record, cObjects.record, true);
  const by =
    (language: 'js' | 'c'): HeapText['js'] =>
    (site, record, index, ...value) =>
      code[language](site, record, field[language](site, record, index), ...value);
  return { ...code, faults: true, js: by('js'), c: by('c') };
}

const newRecord = instruction(({ source: { length } }) => ({
  run: runs.record.new,
  js: ({ call }, ...fields) => `(${call(growth, 'grow', '1')}, [${fields.join(', ')}])`,
  c: ({ need, shared }, ...fields) => (
    need(cObjects.record),
    `${shared(length + 1, 'make_fields', fieldsMaker(length + 1))}(${[length, ...fields].join(', ')})`
  ),
}));

function onObject(verb: string): Expansion {
  return instruction(({ source, target }, trusting) => {
    const structure = present(structureOf(verb === 'new' ? target : source[0], ...objectKinds));
    const code = codeFor(structure.kind, verb, structure.kind === 'map' ? structure.key : undefined);
    return structure.kind === 'record' && verb !== 'size' && !trusting ? onField(code) : code;
  });
}

function onBox(verb: string, takes: number, gives: number): HeapOperation {
  const sort = { source: integers.letter.repeat(takes), target: integers.letter.repeat(gives) };
  return { name: `${verb}-box`, sort, ...codeFor('ref', verb) };
}

/** References to any word, for the cells that closures share. */
export const boxes = { make: onBox('new', 1, 1), get: onBox('get', 1, 1), set: onBox('set', 2, 0) };

const identity = (sign: string): HeapText => ({
  js: (_, a, b) => `(${a} ${sign}= ${b})`,
  c: (_, a, b) => `(${a} ${sign} ${b})`,
});

export const referenceCode = implementOnHeap(References, {
  newRef: onObject('new'),
  newArray: onObject('new'),
  newRecord,
  newMap: onObject('new'),
  get: onObject('get'),
  set: onObject('set'),
  size: onObject('size'),
  append: onObject('append'),
  has: onObject('has'),
  remove: onObject('remove'),
  same: identity('=='),
  distinct: identity('!='),
});
