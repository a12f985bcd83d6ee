// The least solution, as the limit of ⊥, τ(⊥), τ²(⊥), … (Farah, section 3). It reads the abstract syntax directly, so
// it judges the flattening that every other reading relies on.
import { entry } from '../../../theories/collections';
import type { Span } from '../../../theories/text/source';
import { recurse, type Recursive } from '../../../theories/traverse';
import { isStrict, predefined, type Connective, type Expression, type LucidProgram } from '../syntax/tree';
import { firstTurn } from '../turns';
import { connective, failed, strict, timeOf, unusable, type Result } from './pointwise';
import type { Inputs } from './streams';

/** t0 t1 …, followed by zeros for ever. */
type Time = readonly bigint[];

/** `undefined` is ⊥. */
type Approximation = Recursive<Result | undefined>;
type Stream = (time: Time, round: number) => Approximation;

interface StreamEnvironment {
  /** A variable is a function of no streams. */
  readonly names: Map<string, (actuals: readonly Stream[]) => Stream>;
  readonly outer?: StreamEnvironment;
  /** The clauses and calls within, so that each is solved once. */
  readonly inner: Map<Expression, Map<bigint, Stream>>;
}

/** Where the operands of `and` and `or` take turns, an operand is cut off by the end of its turn, and not by its round. */
class Clock {
  private beats = 0;
  private deadline = Infinity;

  constructor(readonly takesTurns: boolean) {}

  /** Whether there is time left. */
  beat(): boolean {
    return ++this.beats < this.deadline;
  }

  *connective(operator: Connective, operands: readonly Stream[], time: Time, round: number, at: Span): Approximation {
    const outer = this.deadline;
    const results: (Result | undefined)[] = [];
    for (let [side, length] = [0, firstTurn]; this.beats < outer; side = 1 - side) {
      this.deadline = Math.min(outer, this.beats + length);
      results[side] = yield operands[side](time, Infinity);
      const cutOff = results[side] === undefined && this.beats >= this.deadline;
      this.deadline = outer;
      if (side === 1) length *= 2;
      if (cutOff) continue;
      if (results[side] !== (operator === 'or')) results[1 - side] = yield operands[1 - side](time, round);
      return connective(operator, results, at);
    }
    return undefined;
  }
}

/** A variable in one round is its definition in the round before. The chain rises, so a value, once found, stays. */
function iterated(definition: Stream, clock: Clock): Stream {
  const known = new Map<string, { round: number; result: Result | undefined }>();
  return function* (time, round) {
    const instance = entry(known, time.join(), () => ({ round: 0, result: undefined }));
    if (instance.result === undefined && round > instance.round && clock.beat()) {
      // Within a turn, whose round is infinite, a value that needs itself is ⊥ at once.
      const before = instance.round;
      if (round === Infinity) instance.round = round;
      const result = yield definition(time, round - 1);
      instance.result ??= result;
      instance.round = round === Infinity ? before : round;
    }
    return instance.result;
  };
}

class Iteration {
  constructor(
    private readonly program: LucidProgram,
    private readonly inputs: Inputs,
    private readonly tick: () => void,
    private readonly clock: Clock,
  ) {}

  stream(expression: Expression, environment: StreamEnvironment): Stream {
    return (time, round) => this.value(expression, environment, time, round);
  }

  private *value(expression: Expression, environment: StreamEnvironment, time: Time, round: number): Approximation {
    this.tick();
    if (expression.kind === 'constant') return expression.item;
    const operands = expression.operands.map((operand) => this.stream(operand, environment));
    if (expression.kind === 'operation') return yield* operate(expression, operands, time, round, this.clock);

    const nested = expression.kind === 'where' && expression.definitions.some(({ current }) => current);
    const solved = entry(environment.inner, expression, () => new Map<bigint, Stream>());
    const stream = entry(solved, nested ? time[0] : 0n, () =>
      expression.kind === 'where'
        ? this.clause(expression, environment, time)
        : this.named(expression, operands, environment),
    );
    return yield stream(time, round);
  }

  private clause(
    { definitions, operands }: Expression & { kind: 'where' },
    outer: StreamEnvironment,
    entered: Time,
  ): Stream {
    const environment: StreamEnvironment = { names: new Map(), outer, inner: new Map() };
    for (const { name, parameters, current, body } of definitions) {
      const frozen: Stream = (_, round) => this.value(body, outer, entered, round);
      const variable = iterated(current ? frozen : this.stream(body, environment), this.clock);
      environment.names.set(name, (actuals) => {
        if (actuals.length === 0) return variable;
        const streams = actuals.map((actual) => iterated(actual, this.clock));
        const names = new Map(parameters.map(({ name }, i) => [name, () => streams[i]]));
        return iterated(this.stream(body, { names, outer: environment, inner: new Map() }), this.clock);
      });
    }
    return this.stream(operands[0], environment);
  }

  private named(
    { name, at }: Expression & { kind: 'name' },
    actuals: readonly Stream[],
    innermost: StreamEnvironment,
  ): Stream {
    for (let environment: StreamEnvironment | undefined = innermost; environment; environment = environment.outer) {
      const defined = environment.names.get(name);
      if (defined !== undefined) return defined(actuals);
    }
    const meant = predefined(name, this.program.spelling);
    if (meant === 'index' || meant === 'error') {
      return this.stream({ kind: 'operation', operator: meant, operands: [], at }, innermost);
    }
    return ([now]) => given(meant ?? this.inputs(name, now, at));
  }
}

// eslint-disable-next-line require-yield
function* given(result: Result): Approximation {
  return result;
}

/** The searches of `asa` and `wvr` go no further than the round's number, which leaves their limits as they are. */
function* operate(
  { operator, at }: Expression & { kind: 'operation' },
  operands: readonly Stream[],
  time: Time,
  round: number,
  clock: Clock,
): Approximation {
  const [now, ...outer] = time;
  const [x, y, z] = operands;
  const when = (stream: Stream, moment: bigint): Approximation => stream([moment, ...outer], round);
  if (isStrict(operator)) {
    const results: Result[] = [];
    for (const operand of operands) {
      const result = yield when(operand, now);
      if (result === undefined) return result;
      results.push(result);
      if (failed(result)) break;
    }
    return strict(operator, results, at);
  }
  switch (operator) {
    case 'index':
      return now;
    case 'first':
      return yield when(x, 0n);
    case 'next':
      return yield when(x, now + 1n);
    case 'fby':
      return yield now === 0n ? when(x, 0n) : when(y, now - 1n);
    case 'latest':
      return yield x(outer.length === 0 ? [0n] : outer, round);
    case 'latest^-1':
      return yield x([0n, ...time], round);
    case 'attime': {
      const moment = yield when(y, now);
      if (moment === undefined) return undefined;
      const then = timeOf(moment);
      return then === undefined ? unusable(moment, 'time', at) : yield when(x, then);
    }
    case 'asa':
    case 'wvr':
    case 'upon':
      for (let [moment, truths] = [0n, 0n]; moment < round && clock.beat(); moment++) {
        if (operator === 'upon' && moment === now) return yield when(x, truths);
        const test = yield when(y, moment);
        if (typeof test !== 'boolean') return test === undefined ? undefined : unusable(test, 'condition', at);
        if (test && (operator === 'asa' || (operator === 'wvr' && truths === now))) return yield when(x, moment);
        if (test) truths++;
      }
      return undefined;
    case 'if': {
      const test = yield when(x, now);
      if (test === undefined) return undefined;
      return typeof test === 'boolean' ? yield when(test ? y : z, now) : unusable(test, 'condition', at);
    }
    case 'and':
    case 'or': {
      if (clock.takesTurns) return yield clock.connective(operator, operands, time, round, at);
      const left = yield when(x, now);
      return connective(operator, [left], at) ?? connective(operator, [left, yield when(y, now)], at);
    }
  }
}

/** The output at a time, after at least so many rounds of the iteration; `undefined` while it is still ⊥. */
export function approximations(
  program: LucidProgram,
  inputs: Inputs,
  tick: () => void,
  takesTurns: boolean,
): (time: bigint, rounds: number) => Result | undefined {
  const iteration = new Iteration(program, inputs, tick, new Clock(takesTurns));
  const output = iteration.stream(program.output, { names: new Map(), inner: new Map() });
  return (time, rounds) => recurse(output([time], rounds));
}
