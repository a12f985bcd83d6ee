// The optimiser never sees heap values, so their constants are folded as the code is written.
import { onHeap, type Datum } from '../../theories/terms/domain';
import { representationOf } from '../installed';
import { effectOf } from './code';
import type { Draft } from './draft';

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
