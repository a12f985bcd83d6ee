import { computationOf } from '../../implementations/installed';
import { valueOperators } from '../../theories/terms/value-operators';

const points = [-1n, 0n, 1n, 2n];
const intervals = points.flatMap((low) => points.filter((high) => high >= low).map((high) => ({ low, high })));
const members = ({ low, high }: (typeof intervals)[number]) => points.filter((point) => low <= point && point <= high);

test.each(['<', '<=', '>', '>='] as const)('ranges decide %s just when all their members agree', (name) => {
  for (const [a, b] of intervals.flatMap((a) => intervals.map((b) => [a, b]))) {
    const outcomes = new Set(members(a).flatMap((x) => members(b).map((y) => valueOperators[name].compute(x, y))));
    expect(computationOf(valueOperators[name]).decided(a, b)).toBe(outcomes.size === 1 ? [...outcomes][0] : undefined);
  }
});
