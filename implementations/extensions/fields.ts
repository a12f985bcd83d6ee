// Maps and records whose keys are all constants. The key is then part of the instruction, and no operand.
import { present } from '../../theories/collections';
import { domainOf, type Datum } from '../../theories/terms/domain';
import { collector } from '../backends/c/collector';
import { fieldsMaker } from '../backends/c/data';
import { shapes } from '../backends/c/shapes';
import { identifier } from '../backends/identifiers';
import { jsFound } from '../backends/js/objects';
import { allocating } from '../backends/js/prelude';
import type { HeapOperation, HeapText, ObjectRole } from '../heap-code';
import { representationOf } from '../installed';

type Keys = ReadonlyMap<Datum, number>;

/** In JavaScript a key is a property, so the engine's own hidden classes and inline caches serve. */
function onMap({ verb, domain }: ObjectRole, key: Datum | undefined, keys: Keys, faults = false): HeapText {
  const number = key === undefined ? 0 : present(keys.get(key));
  const property = identifier(String(key), number);
  const js: HeapText['js'] = (site, map, value) => {
    if (verb === 'new') return allocating(site, '({})');
    if (verb === 'get') return faults ? jsFound(site, `${map}.${property}`, 'key') : `${map}.${property}`;
    return verb === 'has' ? `(${map}.${property} !== undefined)` : `${map}.${property} = ${value}`;
  };
  const c: HeapText['c'] = ({ call, need, shared, position }, map, value) => {
    if (verb === 'get' && !faults) return `${call(shapes, 'shaped_value', map, String(number))}->word`;
    if (verb !== 'new')
      return call(shapes, `shaped_${verb}`, map, String(number), ...(verb === 'has' ? [] : [value ?? position()]));
    need(shapes);
    const define = (name: string): string => `static struct shape ${name}[${keys.size} + 1] = {{${keys.size}, 0}};`;
    return `shaped_new(${shared(domain, `empty_${domainOf(domain).name}`, define)})`;
  };
  return { js, c };
}

/** No such record needs to know its size. */
function onRecord({ verb }: ObjectRole, index: Datum | undefined): HeapText {
  if (verb === 'new')
    return {
      js: (site, ...fields) => allocating(site, `({ ${fields.map((field, i) => `f${i}: ${field}`).join(', ')} })`),
      c: ({ need, shared }, ...fields) => {
        need(collector);
        const words = fields.length === 0 ? ['0'] : fields;
        return `${shared(words.length, 'make_fields', fieldsMaker(words.length))}(${words.join(', ')})`;
      },
    };
  const stored = (place: string, value: string | undefined): string => (value ? `${place} = ${value}` : place);
  return {
    js: (_, record, value) => stored(`${record}.f${Math.abs(Number(index))}`, value),
    c: (_, record, value) => stored(`((Z *)${record})[${Number(index)}]`, value),
  };
}

/** `keys` numbers the keys of the domain, and is complete by the time that any code is emitted. */
export function withFixedKey(
  general: HeapOperation,
  role: ObjectRole,
  key: Datum | undefined,
  keys: Keys,
): HeapOperation {
  const text = role.kind === 'map' ? onMap(role, key, keys, general.faults) : onRecord(role, key);
  if (key === undefined) return { ...general, ...text };
  const [object, domain, ...value] = general.sort.source;
  const word = representationOf(domain).encode(key) as never;
  return {
    ...general,
    ...text,
    name: `${general.name} ${domainOf(domain).show(key)}`,
    sort: { source: object + value.join(''), target: general.sort.target },
    run: (site, first, ...rest) => general.run(site, first, word, ...rest),
  };
}
