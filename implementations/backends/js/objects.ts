// References, arrays and maps in JavaScript. Each use is written in place, so it has its own record of the types that it meets.
import { referenceFaults } from '../../../theories/extensions/references';
import { limits } from '../../../theories/limits';
import type { Letter } from '../../../theories/terms/domain';
import type { HeapSite, HeapText } from '../../heap-code';
import { allocating } from './prelude';

const message = (which: keyof typeof referenceFaults): string => JSON.stringify(referenceFaults[which]);

/** No value is `undefined`. */
export const jsFound = ({ position }: HeapSite, code: string, why: keyof typeof referenceFaults): string =>
  `((t = ${code}) !== undefined ? t : fault(${message(why)}, ${position()}))`;

type JsCodes = Readonly<Record<string, HeapText['js']>>;

/** Each domain has a property of its own, so the engine learns which hold only small integers, and stores those freely. */
export function jsReferences(domain: Letter): JsCodes {
  const property = `value${domain.charCodeAt(0)}`;
  return {
    new: (site, value) => allocating(site, `({ ${property}: ${value} })`),
    get: (_, ref) => `${ref}.${property}`,
    set: (_, ref, value) => `${ref}.${property} = ${value}`,
  };
}

export const jsObjects: JsCodes = {
  array_new: (site) => allocating(site, '[]'),
  array_size: (_, array) => `${array}.length`,
  array_get: (site, array, i) => jsFound(site, `${array}[${i}]`, 'index'),
  array_set: ({ position }, array, i, value) =>
    `(${i} >= 0 && ${i} < ${array}.length ? (${array}[${i}] = ${value}) : fault(${message('index')}, ${position()}))`,
  array_append: (site, array, value) =>
    allocating(site, `(${array}.length < ${limits.objectSize} ? ${array}.push(${value}) : limit("object"))`),
  array_remove: (site, array) => jsFound(site, `${array}.pop()`, 'empty'),
  record_size: (_, record) => `${record}.length`,
  record_get: (_, record, i) => `${record}[${i}]`,
  record_set: (_, record, i, value) => `${record}[${i}] = ${value}`,
  record_field: ({ position }, record, i) =>
    `(${i} >= 0 && ${i} < ${record}.length ? ${i} : fault(${message('field')}, ${position()}))`,
  map_new: (site) => allocating(site, 'new Map()'),
  map_size: (_, map) => `${map}.size`,
  map_has: (_, map, key) => `${map}.has(${key})`,
  map_get: (site, map, key) => jsFound(site, `${map}.get(${key})`, 'key'),
  map_set: (site, map, key, value) =>
    allocating(
      site,
      `(${map}.size < ${limits.objectSize} || ${map}.has(${key}) ? ${map}.set(${key}, ${value}) : limit("object"))`,
    ),
  map_remove: (_, map, key) => `${map}.delete(${key})`,
};
