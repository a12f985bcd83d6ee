// Constants in the code of a program with heap values, which are folded as that is written.
import type { Origin } from '../../theories/terms/action';
import { onHeap, structureOf, type Datum, type Letter } from '../../theories/terms/domain';
import type { ValueOperator } from '../../theories/terms/value-operators';
import { heapConstant } from '../extensions/constants';
import { representationOf } from '../installed';
import { effectOf, type Instruction } from './code';
import type { Draft } from './draft';

const lookback = 24;

export function constantOf(domain: Letter, datum: Datum, at?: Origin): Instruction {
  if (onHeap(domain)) return { op: 'heap', operation: heapConstant(domain, datum), at };
  return { op: 'push', word: representationOf(domain).encode(datum), domain, at };
}

const isSmall = (datum: unknown): boolean =>
  typeof datum === 'string' ? datum.length < 1000 : typeof datum !== 'bigint' || BigInt.asIntN(32, datum) === datum;

/** Data that holds data is not folded, or a long list would be spelled anew for each element. */
export function isFoldable({ source, target }: ValueOperator, operands: readonly Datum[]): boolean {
  const nestsData = structureOf(target, 'data') && [...source].some((domain) => structureOf(domain, 'data'));
  return !nestsData && operands.every(isSmall);
}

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
