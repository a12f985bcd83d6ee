// Counted loops whose rounds all take one path. Rounds can then be done in bulk, so long as the last is left to the loop
// itself, for that one sets every temporary anew.
import { finalCount, type CountedLoop } from './counted-loop';
import {
  combined,
  isLocation,
  locationsIn,
  perform,
  valueIn,
  type Contents,
  type Element,
  type Formula,
} from './formulas';
import { strideIn } from './linearity';
import { isAt, keyOf, withConstant, type Location, type PlannedStatement } from './statement';

export interface ElementStore extends Element {
  readonly value: Formula | undefined;
}

export interface Round {
  /** What it leaves in each location that it writes. */
  readonly contents: Contents;
  /** The locations besides the counter through which one round affects the next. */
  readonly carried: readonly Location[];
  readonly stores: readonly ElementStore[];
  /** The arithmetic that may overflow. Nothing else in it can fail. */
  readonly checked: readonly PlannedStatement[];
}

/** A test that has gone may leave a jump to the very next statement. */
export function goesOn(step: { readonly kind: string; readonly label?: number }, next?: typeof step): boolean {
  return step.kind === 'label' || (step.kind === 'jump' && next?.kind === 'label' && next.label === step.label);
}

export function roundOf({ consecutive, counter, copy, indices }: CountedLoop): Round | undefined {
  if (!consecutive || copy.at(-1)?.kind !== 'jump' || copy.filter(({ kind }) => kind === 'unless').length !== 1)
    return undefined;
  const contents: Contents = new Map();
  const [read, stores, checked] = [new Map<number, Location>(), [] as ElementStore[], [] as PlannedStatement[]];
  const body = copy.slice(1, -1);
  for (const [i, step] of body.entries()) {
    if (step.kind === 'counted') return undefined;
    for (const location of step.operands.flatMap(locationsIn))
      if (!contents.has(keyOf(location))) read.set(keyOf(location), location);
    if (step.kind === 'unless') {
      // A test of the counter's next value would end the last round half way.
      const tested = step.operands.flatMap((operand) => valueIn(contents, operand) ?? []);
      if (!tested.some((formula) => isLocation(formula, counter))) return undefined;
    } else if (step.kind === 'primitive') {
      const index = indices.get(step.address);
      if (index === undefined && !withConstant(step.primitive.total, step)) return undefined;
      if (index && !step.to) stores.push({ array: step.subject, index, value: valueIn(contents, step.operands[1]) });
    } else if (step.kind === 'compute') {
      if (!step.safe && !step.wraps) checked.push(step);
    } else if (step.kind !== 'move' && !goesOn(step, body[i + 1])) return undefined;
    perform(contents, step);
  }
  const carried = [...read.values()].filter((it) => contents.has(keyOf(it)) && !isAt(it, counter));
  return { contents, carried, stores, checked };
}

/** All rounds but the last, where they only put one constant in adjacent elements. */
export interface Fill extends Element {
  readonly count: Formula;
  readonly value: bigint;
}

export function fillOf(loop: CountedLoop): Fill | undefined {
  const round = roundOf(loop);
  if (round?.stores.length !== 1 || round.carried.length + round.checked.length > 0) return undefined;
  const [{ array, index, value }] = round.stores;
  if (value?.kind !== 'constant' || strideIn(index, loop.counter) !== 1) return undefined;
  return { array, index, count: combined(finalCount(loop), '-', loop.counter), value: value.value };
}
