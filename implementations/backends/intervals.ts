// What is known of a 64-bit value before the program runs.

export const [smallest, largest] = [-(2n ** 63n), 2n ** 63n - 1n];

/** Both ends are included. */
export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

export const anything: Interval = { low: smallest, high: largest };
export const natural: Interval = { low: 0n, high: largest };
export const positive: Interval = { low: 1n, high: largest };
/** Two products of such numbers can be added without overflow. */
export const small: Interval = { low: 0n, high: 2n ** 31n - 1n };

export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

export function exactly(value: bigint): Interval {
  return { low: value, high: value };
}

export function within(inner: Interval, outer: Interval): boolean {
  return inner.low >= outer.low && inner.high <= outer.high;
}

export function hull(a: Interval, b: Interval): Interval {
  return within(b, a) ? a : { low: least(a.low, b.low), high: greatest(a.high, b.high) };
}

/** If nothing lies in both, the code in question never runs, and it does no harm to keep the first. */
export function narrowed(a: Interval, b: Interval): Interval {
  const [low, high] = [greatest(a.low, b.low), least(a.high, b.high)];
  return low <= high ? { low, high } : a;
}

/** A hull that can grow only a few times, so that the analysis of a loop ends. */
export function widened(old: Interval, next: Interval): Interval {
  const low = next.low >= old.low ? old.low : next.low >= 0n ? least(next.low, 1n) : smallest;
  return { low, high: next.high <= old.high ? old.high : largest };
}

/** What is left of a range once a single value is ruled out. */
export function apart(a: Interval, { low, high }: Interval): Interval {
  if (low !== high) return a;
  return narrowed(a, { low: a.low === low ? low + 1n : a.low, high: a.high === low ? low - 1n : a.high });
}

/** Two ranges, given that the first lies at least `gap` below the second. */
export function ordered(a: Interval, b: Interval, gap: bigint): [Interval, Interval] {
  return [narrowed(a, { low: smallest, high: b.high - gap }), narrowed(b, { low: a.low + gap, high: largest })];
}
