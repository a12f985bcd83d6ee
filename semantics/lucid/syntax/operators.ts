// Hoffmann's levels, which are ALGOL's with `asa` and then `fby` below them. Higher binds tighter.
import { dataPrefixes, type Filter, type Special, type Standard } from './tree';

export const levels = {
  where: 0,
  fby: 1,
  asa: 2,
  list: 3,
  or: 4,
  and: 5,
  not: 6,
  relation: 7,
  sum: 8,
  product: 9,
  power: 10,
  string: 11,
  prefix: 12,
} as const;

export interface Ranked {
  readonly operator: Standard | Special | Filter;
  readonly level: number;
}

function ranked(level: number, ...operators: Ranked['operator'][]): [string, Ranked][] {
  return operators.map((operator) => [operator, { operator, level }]);
}

export const infixes: ReadonlyMap<string, Ranked> = new Map([
  ...ranked(levels.fby, 'fby'),
  ...ranked(levels.asa, 'asa', 'wvr', 'upon', 'attime'),
  ['whenever', { operator: 'wvr', level: levels.asa }],
  ...ranked(levels.or, 'or'),
  ...ranked(levels.and, 'and'),
  ...ranked(levels.relation, 'eq', 'ne', 'lt', 'le', 'gt', 'ge'),
  ...ranked(levels.sum, '+', '-'),
  ...ranked(levels.product, '*', '/', 'div', 'mod'),
  ...ranked(levels.list, '::', '<>'),
  ...ranked(levels.string, '^'),
  ...ranked(levels.power, '**'),
]);

export const groupsRight = (level: number): boolean =>
  [levels.fby, levels.list, levels.string].some((each) => each === level);

/** A prefix's level is that of its operand. */
export const prefixes: ReadonlyMap<string, Ranked> = new Map([
  ...ranked(levels.not, 'not'),
  ['-', { operator: 'neg', level: levels.power }],
  ['~', { operator: 'neg', level: levels.prefix }],
  ...ranked(levels.prefix, 'first', 'next', 'latest', 'latest^-1', 'abs', 'iseod', 'isnumber', ...dataPrefixes),
]);

/** Any other word of the language is a name in a program that defines it. */
export const reserved: ReadonlySet<string> = new Set(
  'if then else elseif fi where end first next fby asa not and or eq ne lt le gt ge div mod wvr whenever'.split(' '),
);
