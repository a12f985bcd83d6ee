// The bytes that an array's elements take. Narrow ones are quicker to reach, and their arithmetic needs fewer checks.
import type { Width } from '../runtime/arrays';
import { anything, within, type Interval } from './intervals';

export const elementRanges: Readonly<Record<Width, Interval>> = {
  1: { low: 0n, high: 255n },
  4: { low: -(2n ** 31n), high: 2n ** 31n - 1n },
  8: anything,
};

export function widthFor(range: Interval): Width {
  return within(range, elementRanges[1]) ? 1 : within(range, elementRanges[4]) ? 4 : 8;
}
