import type { Action } from './action';
import { bind, choice, pass, produce } from './build';
import { integers } from './domain';
import { computed, integer, variable } from './value';
import { valueOperators } from './value-operators';

export type Case = readonly [key: number, action: Action];

const key = variable('key', integers.letter);

function search(cases: readonly Case[]): Action {
  if (cases.length === 1) return cases[0][1];
  const half = cases.length >> 1;
  const below = computed(valueOperators['<'], [key, integer(BigInt(cases[half][0]))]);
  return pass(produce(below), choice(search(cases.slice(0, half)), search(cases.slice(half))));
}

/** Consumes a key, and performs the action that has it. The keys ascend. */
export function dispatch(cases: readonly Case[]): Action {
  return bind(key, search(cases));
}
