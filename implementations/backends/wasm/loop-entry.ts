// What goes before a counted loop: its tests, and the rounds that can be done in bulk.
import { finalCount, hasRound, type CountedLoop } from '../counted-loop';
import type { Condition } from '../formulas';
import { fillOf, type Fill } from '../rounds';
import type { Location } from '../statement';
import { addressOf, scaled } from './elements';
import { failuresOf, isTrue, valueOf, type WasmScope } from './formulas';
import { emitSums, emitTaking } from './sums';
import { i32, i64 } from './text';

/** An engine takes as long to start a fill as to store so many elements. */
const shortestFill = 64;

/** A fill in which every byte is the same. It takes no steps. */
function byteFillOf(loop: CountedLoop, scope: WasmScope): Fill | undefined {
  const fill = scope.metered ? undefined : fillOf(loop);
  if (fill === undefined) return undefined;
  const { array, value } = fill;
  return value === 0n || (scope.width(array) === 1 && value > 0n && value < 256n) ? fill : undefined;
}

function emitFill(loop: CountedLoop, { array, index, count, value }: Fill, scope: WasmScope): void {
  const [from, length] = [index, count].map((formula) => valueOf(formula, scope).code);
  scope.emit(`(i64.ge_s ${length} ${i64(shortestFill)})`, 'if');
  scope.emit(`(memory.fill ${addressOf(scope, array, from)} ${i32(value)} ${scaled(length, scope.width(array))})`);
  scope.set(loop.counter, valueOf(finalCount(loop), scope).code);
  scope.emit('end');
}

/** The locations that the entry may change. */
export function changedOnEntry(loop: CountedLoop, scope: WasmScope): Location[] {
  const { counter, taking } = loop;
  if (taking) return 'array' in taking.total ? [counter] : [counter, taking.total];
  return byteFillOf(loop, scope) ? [counter] : [];
}

export function emitLoopEntry(loop: CountedLoop, scope: WasmScope, failIf: (condition: string) => void): void {
  const require = (conditions: readonly Condition[]): void => failuresOf(conditions, scope).forEach((it) => failIf(it));
  const fill = byteFillOf(loop, scope);
  require(loop.entry);
  // A loop that has no round often starts past the end of its array.
  scope.emit(isTrue(hasRound(loop), scope), 'if');
  require(loop.conditions);
  if (fill) emitFill(loop, fill, scope);
  if (loop.sums) emitSums(loop.sums, loop.counter, scope);
  if (loop.taking) emitTaking(loop.taking, loop.counter, scope);
  scope.emit('end');
}
