// A test that only skips what would change nothing. The closed form of a loop such as `[->+<]` has one: if the count is 0,
// adding it to a byte and reducing the sum gives that byte again. A processor seldom foresees such a test, so it goes.
import { entry } from '../../../theories/collections';
import { anything, exactly, type Interval } from '../intervals';
import {
  keyOf,
  withConstant,
  writtenBy,
  type Location,
  type Operand,
  type PlannedStatement,
  type StatementOf,
} from '../statement';

export interface IdleContext {
  readonly elements: (array: number) => Interval;
  /** Whether nothing reads what a location holds at a label. */
  readonly isDead: (location: Location, label: PlannedStatement) => boolean;
}

/** A number; or some one value, of which only the range is known. */
type Value = bigint | { readonly range: Interval };

const longestArm = 40;

const unknown = (): Value => ({ range: anything });
const rangeOf = (value: Value): Interval => (typeof value === 'bigint' ? exactly(value) : value.range);

/** What the locations hold, by key, and the elements around the cursor, by offset. */
class Values {
  constructor(
    private readonly context: IdleContext,
    private readonly locations = new Map<number, Value>(),
    private readonly elements = new Map<number, Value>(),
  ) {}

  of(operand: Operand): Value {
    return operand.kind === 'constant' ? operand.value : entry(this.locations, keyOf(operand), unknown);
  }

  /** A copy in which a value has turned out to be a number. */
  given(value: Value, number: Value): Values {
    const replaced = (known: Map<number, Value>): Map<number, Value> =>
      new Map([...known].map(([key, held]) => [key, held === value ? number : held]));
    return new Values(this.context, replaced(this.locations), replaced(this.elements));
  }

  /** Gives whether the statement can have done nothing but assign to a location. */
  follow(statement: PlannedStatement): boolean {
    const [a, b] = statement.operands.map((operand) => this.of(operand));
    if (statement.kind === 'primitive') return this.primitive(statement, a, b);
    if (statement.kind === 'move') this.locations.set(keyOf(statement.to), a);
    else if (statement.kind === 'compute') this.locations.set(keyOf(statement.to), computed(statement, a, b));
    else [this.locations, this.elements].forEach((known) => known.clear());
    return statement.kind === 'move' || statement.kind === 'compute';
  }

  private primitive(statement: PlannedStatement & StatementOf<'primitive'>, a: Value, b: Value): boolean {
    const { primitive, subject, cursor, to } = statement;
    const total = withConstant(primitive.total, statement);
    if (cursor ? cursor.sets : !total) this.elements.clear();
    if (!cursor) {
      if (to) this.locations.set(keyOf(to), total && primitive.keeps?.(rangeOf(a), rangeOf(b)) ? a : unknown());
      return total;
    }
    const old = entry(this.elements, cursor.offset, () => ({ range: this.context.elements(subject) }));
    if (to) this.locations.set(keyOf(to), old);
    else this.elements.set(cursor.offset, b);
    return !cursor.sets && (to !== undefined || b === old);
  }
}

function computed({ operator }: StatementOf<'compute'>, a: Value, b: Value | undefined): Value {
  if (operator.arithmetic === 'product' && (a === 0n || b === 0n)) return 0n;
  if (operator.step !== undefined && b === 0n) return a;
  return operator.step === 'up' && a === 0n && b !== undefined ? b : unknown();
}

/** Whether the statements that a test skips would have done nothing where it fails. */
function skipsNothing(
  test: StatementOf<'unless'>,
  following: readonly PlannedStatement[],
  values: Values,
  context: IdleContext,
): boolean {
  const end = following.findIndex((it) => it.kind === 'label');
  const [label, arm] = [following[end], following.slice(0, end)];
  if (label?.kind !== 'label' || label.label !== test.label) return false;
  const live = arm.flatMap(writtenBy).filter((location) => !context.isDead(location, label));
  const [tested, number] = test.operands.map((operand) => values.of(operand));
  const skipped = values.given(tested, number);
  const before = live.map((location) => skipped.of(location));
  return (
    arm.every((statement) => skipped.follow(statement)) &&
    live.every((location, i) => skipped.of(location) === before[i])
  );
}

export function withoutIdleTests(
  statements: readonly PlannedStatement[],
  context: IdleContext,
): readonly PlannedStatement[] {
  if (!statements.some(({ cursor }) => cursor)) return statements;
  const values = new Values(context);
  return statements.filter((statement, i) => {
    const isCandidate =
      statement.kind === 'unless' && statement.operator?.equal === false && statement.operands[1].kind === 'constant';
    if (isCandidate && skipsNothing(statement, statements.slice(i + 1, i + 1 + longestArm), values, context))
      return false;
    values.follow(statement);
    return true;
  });
}
