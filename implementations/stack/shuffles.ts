import type { Instruction, InstructionOf } from './code';
import type { Draft } from './draft';

export type Shuffle = InstructionOf<'shuffle'>;

export function composed(first: Shuffle, second: Shuffle): Shuffle {
  const deeper = Math.max(0, second.takes - first.order.length);
  const untouched = deeper + first.order.length - second.takes;
  const order = first.order.slice(0, untouched);
  for (const place of second.order)
    order.push(place < deeper ? place : first.order[untouched + place - deeper] + deeper);
  return { op: 'shuffle', takes: first.takes + deeper, order };
}

/** The same shuffle without the values that it leaves at the bottom. */
export function trimmed(shuffle: Shuffle): Shuffle {
  const { takes, order } = shuffle;
  if (order[0] !== 0) return shuffle;
  let still = 0;
  while (order[still] === still) still++;
  still = order.slice(still).reduce((least, place) => Math.min(least, place), still);
  return { op: 'shuffle', takes: takes - still, order: order.slice(still).map((place) => place - still) };
}

const costsNothing = (it: Instruction): boolean =>
  it.op === 'push' || it.op === 'load' || (it.op === 'heap' && it.operation.constant !== undefined);

/** Adds a shuffle. It takes in one just before it, and a constant that it would only drop goes without a trace. */
export function addShuffle(code: Draft['code'], shuffle: Shuffle): void {
  let next = trimmed(shuffle);
  for (let it = code.at(-1); next.takes > 0 && typeof it === 'object'; code.pop(), it = code.at(-1)) {
    const { takes, order } = next;
    if (it.op === 'shuffle') next = trimmed(composed(it, next));
    else if (costsNothing(it) && !order.includes(takes - 1)) next = trimmed({ op: 'shuffle', takes: takes - 1, order });
    else break;
  }
  if (next.takes > 0) code.push(next);
}

export const dropValues = (code: Draft['code'], takes: number): void =>
  addShuffle(code, { op: 'shuffle', takes, order: [] });
