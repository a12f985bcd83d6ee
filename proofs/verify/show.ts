import type { Memory } from '../../theories/model/run';
import type { Diagnostic } from '../../theories/text/diagnostic';
import { showPosition } from '../../theories/text/source';
import type { FailingStart } from './counterexample';
import type { TripleVerdict } from './verify';

/** Cells by name, and then the elements that are not 0. */
export function placesOf({ store, arrays }: Memory): [string, bigint][] {
  const sorted = <Key, Item>(map: ReadonlyMap<Key, Item>): [Key, Item][] =>
    [...map].sort(([a], [b]) => (a < b ? -1 : 1));
  const elements = sorted(arrays).flatMap(([name, array]) =>
    sorted(array).map(([index, value]): [string, bigint] => [`${name}[${index}]`, value]),
  );
  return [...sorted(store), ...elements.filter(([, value]) => value !== 0n)];
}

function showMemory(memory: Memory): string {
  const places = placesOf(memory).map(([name, value]) => `${name} = ${value}`);
  return places.join(', ') || 'all 0';
}

const placed = ({ message, at }: Diagnostic): string =>
  at === undefined ? message : `${showPosition(at)}: ${message}`;

function counterexampleLines(found: FailingStart): string[] {
  const settings = placesOf(found.initial)
    .filter(([, value]) => value !== 0n)
    .map(([name, value]) => (/^\w+$/.test(name) ? `--set ${name}=${value}` : `--set "${name}=${value}"`));
  return [
    `refuted: ${'fault' in found ? 'the program can fault' : 'the postcondition can fail'}`,
    `counterexample: ${showMemory(found.initial)}`,
    'fault' in found
      ? `a run from it faults: ${placed(found.fault)}`
      : `a run from it ends with: ${showMemory(found.final)}`,
    ...(settings.length === 0 ? [] : [`to run it: ${settings.join(' ')}`]),
  ];
}

/** The reasons for `undecided` are diagnostics, and are left to the caller. */
export function showVerdict(verdict: TripleVerdict): string {
  switch (verdict.kind) {
    case 'verified':
      return 'verified: no run faults, and every run that ends meets the postcondition\ntermination is not proved\n';
    case 'refuted':
      return `${counterexampleLines(verdict.counterexample).join('\n')}\n`;
    case 'undecided':
      return 'undecided: neither a proof nor a counterexample was found\n';
  }
}
