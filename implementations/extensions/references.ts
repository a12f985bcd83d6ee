// In JavaScript and on the stack machine, an array is an Array and a map is a Map.
import { present } from '../../theories/collections';
import { objectKinds, referenceFaults, References } from '../../theories/extensions/references';
import { limits } from '../../theories/limits';
import { integers, structureOf, type Letter } from '../../theories/terms/domain';
import { fieldsMaker } from '../backends/c/data';
import { cObjects } from '../backends/c/objects';
import { jsObjects, jsReferences } from '../backends/js/objects';
import { allocating } from '../backends/js/prelude';
import { callOf, type HeapOperation, type HeapText } from '../heap-code';
import { implementOnHeap, type Expansion } from '../implementation';
import { instruction } from './heap';

type Kind = (typeof objectKinds)[number];
type RunSite = Parameters<HeapOperation['run']>[0];
type Code = Omit<HeapOperation, 'name' | 'sort'>;

function place(
  { runtime, address }: RunSite,
  array: readonly bigint[],
  index: bigint,
  why: keyof typeof referenceFaults = 'index',
): number {
  return index >= 0n && index < array.length ? Number(index) : runtime.fault(referenceFaults[why], address);
}

const roomy = ({ runtime }: RunSite, size: number): unknown => size < limits.objectSize || runtime.limit('object');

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

function codeFor(kind: Kind, verb: string, domain: Letter): Code {
  const key = structureOf(domain, 'map')?.key;
  const [name, run] = [`${kind}_${verb}`, runs[kind][verb]];
  const faults = mayFault.includes(name);
  const js = kind === 'ref' ? jsReferences(domain)[verb] : jsObjects[name];
  const c = callOf(name, cObjects[kind], faults);
  const keyed = key === undefined || verb === 'new' || verb === 'size' ? [] : [structureOf(key, 'text') ? '1' : '0'];
  return { run, faults, role: { kind, verb, domain }, js, c: (site, ...operands) => c(site, ...keyed, ...operands) };
}

/** Only code that takes nothing on trust tests the number of a field. */
function onField(code: Code): Code {
  const field = { js: jsObjects.record_field, c: callOf('record_field', cObjects.record, true) };
  const by =
    (language: 'js' | 'c'): HeapText['js'] =>
    (site, record, index, ...value) =>
      code[language](site, record, field[language](site, record, index), ...value);
  return { ...code, faults: true, js: by('js'), c: by('c') };
}

const newRecord = instruction(({ source: { length }, target }) => ({
  role: { kind: 'record', verb: 'new', domain: target },
  run: runs.record.new,
  js: (site, ...fields) => allocating(site, `[${fields.join(', ')}]`),
  c: ({ need, shared }, ...fields) => (
    need(cObjects.record),
    `${shared(length + 1, 'make_fields', fieldsMaker(length + 1))}(${[length, ...fields].join(', ')})`
  ),
}));

function onObject(verb: string): Expansion {
  return instruction(({ source, target }, trusting) => {
    const domain = verb === 'new' ? target : source[0];
    const { kind } = present(structureOf(domain, ...objectKinds));
    const code = codeFor(kind, verb, domain);
    return kind === 'record' && verb !== 'size' && !trusting ? onField(code) : code;
  });
}

function onBox(verb: string, takes: number, gives: number): HeapOperation {
  const sort = { source: integers.letter.repeat(takes), target: integers.letter.repeat(gives) };
  return { name: `${verb}-box`, sort, ...codeFor('ref', verb, integers.letter) };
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
