// Which code a piece of source became, and which source a piece of code came from.
import type { SourceLink } from '../engine/listing';
import type { Range } from '../workspace';

const within = (inner: Range, outer: Range): boolean => outer.from <= inner.from && inner.to <= outer.to;

function smallest(origins: readonly SourceLink[], rangeOf: (origin: SourceLink) => Range): SourceLink | undefined {
  const size = (origin: SourceLink): number => rangeOf(origin).to - rangeOf(origin).from;
  return origins.reduce<SourceLink | undefined>(
    (best, next) => (best && size(best) <= size(next) ? best : next),
    undefined,
  );
}

function merged(ranges: readonly Range[]): Range[] {
  const result: Range[] = [];
  for (const { from, to } of ranges.toSorted((a, b) => a.from - b.from)) {
    const before = result.at(-1);
    if (before === undefined || before.to < from) result.push({ from, to });
    else result[result.length - 1] = { from: before.from, to: Math.max(before.to, to) };
  }
  return result;
}

/** The code of the phrases in a selection. One that holds no phrase, such as a keyword, stands for the phrase around it. */
export function codeFor(selection: Range, origins: readonly SourceLink[]): Range[] {
  if (selection.from === selection.to) return [];
  const inside = (range: Range): SourceLink[] => origins.filter(({ source }) => within(source, range));
  const held = inside(selection);
  if (held.length > 0) return merged(held);
  const around = smallest(
    origins.filter(({ source }) => within(selection, source)),
    ({ source }) => source,
  );
  return around === undefined ? [] : merged(inside(around.source));
}

/** The phrases behind the innermost piece of code at an offset. A derived equation has many. */
export function sourceFor(offset: number, origins: readonly SourceLink[]): Range[] {
  const here = origins.filter((origin) => within({ from: offset, to: offset }, origin));
  const innermost = smallest(here, (origin) => origin);
  return merged(here.filter((origin) => innermost && within(origin, innermost)).map(({ source }) => source));
}
