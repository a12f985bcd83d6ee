import { range } from '../../theories/collections';
import type { InstructionOf } from './code';

export type Shuffle = InstructionOf<'shuffle'>;

export function composed(first: Shuffle, second: Shuffle): Shuffle {
  const deeper = Math.max(0, second.takes - first.order.length);
  const stack = [...range(deeper), ...first.order.map((place) => place + deeper)];
  const taken = stack.splice(stack.length - second.takes);
  return { op: 'shuffle', takes: first.takes + deeper, order: stack.concat(second.order.map((place) => taken[place])) };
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
