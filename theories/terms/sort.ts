import { domainOf, integers, isDomain, type Datum, type Domain } from './domain';

/**
 * A row of domains, one letter each. Strings are quick to join and compare, long ones share their memory, and
 * TypeScript's types can join them too.
 */
export type Domains = string;

/** A source lists domains in the order consumed, a target in the order produced. */
export interface Sort<Source extends Domains = Domains, Target extends Domains = Domains> {
  readonly source: Source;
  readonly target: Target;
}

export const command: Sort<'', ''> = { source: '', target: '' };

export function rowOf(...domains: readonly Domain[]): Domains {
  return domains.map(({ letter }) => letter).join('');
}

export function sortOf(source: readonly Domain[], target: readonly Domain[]): Sort {
  return { source: rowOf(...source), target: rowOf(...target) };
}

export function sameSort(a: Sort, b: Sort): boolean {
  return a.source === b.source && a.target === b.target;
}

const longRow = 256;
let longest = '';

function isLongRowOfIntegers(domains: Domains): boolean {
  if (domains.length < longRow) return false;
  if (longest.length < domains.length) longest = integers.letter.repeat(2 * domains.length);
  return domains === longest.slice(0, domains.length);
}

/** Each action over a tall stack has a long sort. As slices of one string, those take no room of their own. */
export function compact(domains: Domains): Domains {
  return isLongRowOfIntegers(domains) ? longest.slice(0, domains.length) : domains;
}

export function reversed(domains: Domains): Domains {
  if (domains.length === 2) return domains[1] + domains[0];
  return domains.length < 2 || isLongRowOfIntegers(domains) ? domains : [...domains].reverse().join('');
}

/** Every row of these domains up to a length, shortest first. */
export function allRows(domains: readonly Domain[], length: number): Domains[] {
  if (length === 0) return [''];
  return ['', ...allRows(domains, length - 1).flatMap((row) => domains.map(({ letter }) => row + letter))];
}

/** A sort of phrases may have `*` among its domains. */
export function showDomains(domains: Domains): string {
  if (isDomain(domains)) return domainOf(domains).name;
  return Array.from(domains, (letter) => (isDomain(letter) ? domainOf(letter).name : letter)).join(' ') || '()';
}

export function showSort({ source, target }: Sort): string {
  return `${showDomains(source)} -> ${showDomains(target)}`;
}

/** The data of a row, as the notation writes them or as a run prints them. */
export function showData(row: Domains, data: readonly Datum[], how: 'show' | 'print' = 'show'): string[] {
  return data.map((datum, i) => domainOf(row[i])[how](datum));
}
