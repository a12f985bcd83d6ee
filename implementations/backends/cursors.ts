// One test for many subscripts. Where they differ only by numerals, the first sets a cursor, which points into the array, and
// makes sure of all the elements that the others may reach. Those are then at fixed offsets from it, and the sums that
// lead to them cannot overflow. A function has one cursor.
import { entry } from '../../theories/collections';
import type { Cursor } from '../machine-code';
import { nestProperly } from './loops';
import { offsetsOf, type Base, type Displaced } from './offsets';
import type { PlannedStatement, RegisterStatement } from './statement';

/** No offset from a cursor is greater. */
export const cursorReach = 1024;

/** The elements of one array around one base, near enough to share a cursor. */
type Zone = object;

interface Setting extends Displaced {
  readonly zone: Zone;
  readonly span: { low: number; high: number };
}

/** For each loop that something jumps back to, by its label: the index after the last such jump. */
function loopEnds(statements: readonly RegisterStatement[]): Map<number, number> {
  const [heads, ends] = [new Set<number>(), new Map<number, number>()];
  statements.forEach((statement, i) => {
    if (statement.kind === 'loop') heads.add(statement.label);
    if ((statement.kind === 'jump' || statement.kind === 'unless') && heads.has(statement.label))
      ends.set(statement.label, i + 1);
  });
  return ends;
}

type Wanted = (array: number, index: number) => boolean;

const arrayOf = (statement: RegisterStatement): number | undefined =>
  statement.kind === 'primitive' && statement.primitive.subscripts ? statement.subject : undefined;

/** For each statement: the zone that it needs the cursor in; or `null` for a call, which may move what the cursor is in. */
function zonesOf(
  statements: readonly RegisterStatement[],
  values: readonly (Displaced | undefined)[],
  wanted: Wanted,
): (Zone | null | undefined)[] {
  // A cursor gains nothing for a base that is used only as it is.
  const [first, varied] = [new Map<Base, number>(), new Set<Base>()];
  for (const value of values) {
    if (value && entry(first, value.base, () => value.offset) !== value.offset) varied.add(value.base);
  }
  const zones = new Map<Base, Map<string, Zone>>();
  return statements.map((statement, i) => {
    if (statement.kind === 'call' || statement.kind === 'enact') return null;
    const [array, value] = [arrayOf(statement), values[i]];
    if (array === undefined || !value || !varied.has(value.base) || !wanted(array, i)) return undefined;
    const around = entry(zones, value.base, () => new Map<string, Zone>());
    return entry(around, `${array} ${Math.round(value.offset / cursorReach) + 0}`, () => ({}));
  });
}

/** Gives the test of whether the statements from one index up to another would leave the cursor in a zone. */
function steadiness(zones: readonly (Zone | null | undefined)[]): (from: number, to: number, zone: Zone) => boolean {
  // From each index on: the first statement that concerns the cursor, and the first after that with another zone.
  const [next, other] = [0, 1].map(() => new Int32Array(zones.length + 1).fill(zones.length));
  for (let i = zones.length - 1; i >= 0; i--) {
    next[i] = zones[i] === undefined ? next[i + 1] : i;
    other[i] = zones[i] === undefined || zones[i] === zones[next[i + 1]] ? other[i + 1] : next[i + 1];
  }
  return (from, to, zone) => next[from] >= to || (zones[next[from]] === zone && other[from] >= to);
}

/** Marks the subscripts that are `wanted` and gain by a cursor, and the sums that are then safe. */
export function withCursors(statements: readonly PlannedStatement[], wanted: Wanted): readonly PlannedStatement[] {
  if (statements.every((statement) => arrayOf(statement) === undefined)) return statements;
  const ends = loopEnds(statements);
  const values = offsetsOf(statements, ends);
  const zones = zonesOf(statements, values, wanted);
  const isSteady = steadiness(zones);
  const extents = new Map<number, number>();
  statements.forEach((it, i) => it.kind === 'loop' && extents.set(i, ends.get(it.label) ?? i + 1));
  nestProperly(extents);

  // The setting in force is `null` if there is none, and `undefined` where control does not come.
  const arriving = new Map<number, Setting | null | undefined>();
  let setting: Setting | null | undefined = null;
  const joinedAt = (label: number): typeof setting => {
    const other = arriving.get(label);
    return other === undefined || other === setting ? setting : setting === undefined ? other : null;
  };
  return statements.map((statement, i) => {
    const [{ kind }, zone, value] = [statement, zones[i], values[i]];
    if (statement.kind === 'label') setting = joinedAt(statement.label);
    if (statement.kind === 'jump' || statement.kind === 'unless')
      arriving.set(statement.label, joinedAt(statement.label));
    if (kind === 'jump' || kind === 'return' || kind === 'fault') setting = undefined;
    if (zone === null || (kind === 'loop' && setting && !isSteady(i, extents.get(i) ?? i, setting.zone)))
      setting = null;
    if (value === undefined) return statement;
    if (!zone) {
      const near = setting?.base === value.base && Math.abs(value.offset - setting.offset) <= cursorReach;
      return near && kind === 'compute' ? { ...statement, safe: true } : statement;
    }
    const sets = setting?.zone !== zone;
    if (!setting || sets) setting = { base: value.base, offset: value.offset, zone, span: { low: 0, high: 0 } };
    const cursor: Cursor = { sets, offset: value.offset - setting.offset, span: setting.span };
    setting.span.low = Math.min(setting.span.low, cursor.offset);
    setting.span.high = Math.max(setting.span.high, cursor.offset);
    return { ...statement, cursor };
  });
}
