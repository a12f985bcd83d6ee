// Value numbering up to a constant: which subscripts and sums differ only by numerals.
import { keyOf, writtenBy, type Operand, type RegisterStatement } from './statement';

/** The value that some statement found or made when it last ran. */
export interface Base {
  /** For a value at a loop's head: what it was before the loop, once every round is known to give it back. */
  same?: Displaced;
}

export interface Displaced {
  readonly base: Base;
  readonly offset: number;
}

/** By location, oldest first. */
type Values = Map<number, Displaced>;

/** States are copied at each branch, so they are kept small. */
const mostValues = 16;
const largestStep = 2n ** 20n;

const fresh = (): Displaced => ({ base: {}, offset: 0 });

function resolved(value: Displaced): Displaced {
  let { base, offset } = value;
  if (base.same === undefined) return value;
  for (; base.same !== undefined; base = base.same.base) offset += base.same.offset;
  // Loops may be nested very deeply, so the way is not gone twice.
  value.base.same = { base, offset: offset - value.offset };
  return { base, offset };
}

function equal(a: Displaced, b: Displaced | undefined): boolean {
  if (a === b || b === undefined) return a === b;
  const [x, y] = [resolved(a), resolved(b)];
  return x.base === y.base && x.offset === y.offset;
}

/** Changes the first. */
function joined(a: Values | undefined, b: Values | undefined): Values | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  a.forEach((value, key) => equal(value, b.get(key)) || a.delete(key));
  return a;
}

/** A statement's result as an operand and a numeral that is added to it. */
function stepOf(statement: RegisterStatement): [Operand, number] | undefined {
  const { operands } = statement;
  if (statement.kind === 'move') return [operands[0], 0];
  if (statement.kind !== 'compute' || statement.wraps || statement.operator.step === undefined) return undefined;
  const sign = statement.operator.step === 'up' ? 1 : -1;
  if (operands.length === 1) return [operands[0], sign];
  const [a, b] = sign > 0 && operands[0].kind === 'constant' ? operands.toReversed() : operands;
  const isStep = b.kind === 'constant' && b.value < largestStep && b.value > -largestStep;
  return isStep ? [a, sign * Number(b.value)] : undefined;
}

interface OpenLoop {
  readonly before: Values;
  /** The values at its head that every jump back so far has given back. */
  readonly kept: Values;
}

/** For each statement: its subscript, or the sum that it makes. `ends` has the index after each loop, by its label. */
export function offsetsOf(
  statements: readonly RegisterStatement[],
  ends: ReadonlyMap<number, number>,
): (Displaced | undefined)[] {
  const [arriving, loops] = [new Map<number, Values | undefined>(), new Map<number, OpenLoop>()];
  let values: Values | undefined = new Map();

  function assign(state: Values, key: number, value: Displaced): Displaced {
    state.delete(key);
    state.set(key, value);
    if (state.size > mostValues) state.delete(state.keys().next().value ?? key);
    return value;
  }

  function valueOf(state: Values, operand: Operand): Displaced | undefined {
    if (operand.kind === 'constant') return undefined;
    return assign(state, keyOf(operand), state.get(keyOf(operand)) ?? fresh());
  }

  function jump(state: Values, label: number, next: number): void {
    const loop = loops.get(label);
    if (loop === undefined) return void arriving.set(label, joined(arriving.get(label), new Map(state)));
    joined(loop.kept, state);
    if (ends.get(label) === next) loop.kept.forEach(({ base }, key) => (base.same = loop.before.get(key)));
  }

  const found = statements.map((statement, i): Displaced | undefined => {
    if (statement.kind === 'label') values = joined(arriving.get(statement.label), values);
    const state = values ?? new Map<number, Displaced>();
    const step = stepOf(statement);
    const subscripts = statement.kind === 'primitive' && statement.primitive.subscripts;
    const from = step ? valueOf(state, step[0]) : subscripts ? valueOf(state, statement.operands[0]) : undefined;
    const value = from && step?.[1] ? { base: from.base, offset: from.offset + step[1] } : from;
    for (const location of writtenBy(statement)) {
      if (step && value) assign(state, keyOf(location), value);
      else state.delete(keyOf(location));
    }
    if (statement.kind === 'call' || statement.kind === 'enact') state.clear();
    if (statement.kind === 'loop' && ends.has(statement.label)) {
      values = new Map([...state.keys()].map((key) => [key, fresh()]));
      loops.set(statement.label, { before: state, kept: new Map(values) });
    }
    if (statement.kind === 'jump' || statement.kind === 'unless') jump(state, statement.label, i + 1);
    if (statement.kind === 'jump' || statement.kind === 'return' || statement.kind === 'fault') values = undefined;
    return statement.kind === 'move' ? undefined : value;
  });
  return found.map((value) => value && resolved(value));
}
