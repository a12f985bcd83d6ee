// The optimiser never sees heap values, so their constants are folded as the code is written.
import { onHeap, type Datum } from '../../theories/terms/domain';
import { representationOf } from '../installed';
import { effectOf, type Instruction } from './code';
import type { Draft } from './draft';
import { composed, trimmed, type Shuffle } from './shuffles';

const lookback = 24;

/** The constant that is so far beneath the top of the stack after this code, if its last instructions show one. */
export function constantIn(code: Draft['code'], depth: number): Datum | undefined {
  for (let [i, place] = [code.length - 1, depth]; i >= 0 && i >= code.length - lookback; i--) {
    const it = code[i];
    if (typeof it === 'function' || 'label' in it || it.op === 'fault') return undefined;
    const [takes, gives] = effectOf(it);
    if (place >= gives) place += takes - gives;
    else if (it.op === 'shuffle') place = takes - 1 - it.order[gives - 1 - place];
    else if (it.op === 'push' && !onHeap(it.domain)) return representationOf(it.domain).decode(it.word);
    else return it.op === 'heap' ? it.operation.constant : undefined;
  }
  return undefined;
}

/** The top values, the last on top, if all are constants. */
export function constantsIn(code: Draft['code'], count: number): Datum[] | undefined {
  const found: Datum[] = [];
  for (let depth = 0; depth < count; depth++) {
    const datum = constantIn(code, depth);
    if (datum === undefined) return undefined;
    found.unshift(datum);
  }
  return found;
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
