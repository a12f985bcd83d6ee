// The meaning of each form of S and of Tx', one step at a time. The model, the prover and the verifier all take these
// steps. They differ in their values V, in their scopes S, and in how they follow choices, loops and calls.
import { lookUp, type Bindings } from '../collections';
import type { Action, ActionOf, Operation } from '../terms/action';
import { countOf } from '../terms/build';
import { domainOf } from '../terms/domain';
import type { Continuation, State } from '../terms/meaning';
import type { Value } from '../terms/value';
import { fold, operandsOf } from '../traverse';

/** One way to read actions. */
export interface Interpretation<V, S> extends Pick<State<V>, 'constant' | 'apply'> {
  /** The value of a hole, or of a variable that nothing binds. */
  unknown(value: Extract<Value, { kind: 'variable' | 'hole' }>, operands: readonly V[]): V;
  /** The state as an operation sees it. */
  stateFor(action: Operation, scope: S): State<V>;
}

/** A `fix`, with the environment around it. */
export interface Recursion<V, S> {
  readonly action: ActionOf<'fix'>;
  readonly environment: Environment<V, S>;
}

export interface Environment<V, S> {
  readonly values: Bindings<V>;
  readonly recursions: Bindings<Recursion<V, S>>;
  readonly scope: S;
}

export interface Task<V, S, Subject extends Action = Action> {
  readonly action: Subject;
  readonly values: readonly V[];
  readonly environment: Environment<V, S>;
}

/** What waits for an action to end. The values are those that the frame's own action has still to use. */
export type Frame<V, S> =
  | ({ readonly kind: 'pair' } & Task<V, S, ActionOf<'sequence' | 'pass' | 'push'>>)
  | ({ readonly kind: 'guard' } & Task<V, S, Operation>)
  | { readonly kind: 'kept'; readonly values: readonly V[] };

export type Give<V> = { readonly kind: 'give'; readonly values: readonly V[] };
export type Perform<V, S> = { readonly kind: 'perform'; readonly frame: Frame<V, S> | undefined } & Task<V, S>;

export type Step<V, S> =
  | Give<V>
  | Perform<V, S>
  /** The first value is the test. */
  | ({ readonly kind: 'choose' } & Task<V, S>)
  /** Into the body of a `fix`: from its start, or `again` from a call in the environment `from`. */
  | {
      readonly kind: 'enter';
      readonly recursion: Recursion<V, S>;
      readonly values: readonly V[];
      readonly from: S;
      readonly again: boolean;
    }
  /** A hole, or an action variable that nothing binds. */
  | ({ readonly kind: 'unknown' } & Task<V, S, ActionOf<'hole' | 'recur'>>)
  | (Exclude<Continuation<V>, { kind: 'give' | 'guard' }> & Task<V, S, Operation>);

export type StepOf<V, S, Kind> = Step<V, S> & { readonly kind: Kind };

// Most lists of values are empty or go on whole, and those are not copied.
const none: readonly never[] = [];
const take = <V>(count: number, values: readonly V[]): readonly V[] =>
  count === values.length ? values : count === 0 ? none : values.slice(0, count);
const drop = <V>(count: number, values: readonly V[]): readonly V[] =>
  count === values.length ? none : count === 0 ? values : values.slice(count);
const join = <V>(front: readonly V[], back: readonly V[]): readonly V[] =>
  back.length === 0 ? front : front.length === 0 ? back : [...front, ...back];

export function perform<V, S>(
  action: Action,
  values: readonly V[],
  environment: Environment<V, S>,
  frame?: Frame<V, S>,
): Perform<V, S> {
  return { kind: 'perform', action, values, environment, frame };
}

/** The environment of a whole program, or of a procedure's body. */
export function closed<V, S>(scope: S): Environment<V, S> {
  return { values: undefined, recursions: undefined, scope };
}

export function evaluate<V, S>(root: Value, { values }: Environment<V, S>, reading: Interpretation<V, S>): V {
  if (root.kind === 'variable') return lookUp(values, root.name) ?? reading.unknown(root, none);
  const combine = (value: Value, operands: readonly V[]): V => {
    if (value.kind === 'constant') return reading.constant(domainOf(value.domain), value.datum);
    if (value.kind === 'computed') return reading.apply(value.operator, operands);
    return (value.kind === 'variable' ? lookUp(values, value.name) : undefined) ?? reading.unknown(value, operands);
  };
  // Nearly every value is one operator over variables, and a fold would cost more than the operator.
  if (root.operands.some(({ operands }) => operands.length > 0)) return fold<Value, V>(root, operandsOf, combine);
  return combine(root, root.operands.length === 0 ? none : root.operands.map((leaf) => combine(leaf, none)));
}

function operate<V, S>(
  action: Operation,
  given: readonly V[],
  environment: Environment<V, S>,
  reading: Interpretation<V, S>,
): Step<V, S> {
  const inputs = action.stacked ? given.toReversed() : given;
  const next = action.operator.meaning(reading.stateFor(action, environment.scope), inputs, action.operands, action);
  if (next.kind === 'give') return next;
  if (next.kind === 'call') return { kind: 'call', action, values: next.values, environment };
  if (next.kind !== 'guard') return { action, environment, ...next };
  const guard = { kind: 'guard', action, values: next.setAside, environment } as const;
  return perform(action.operands[0], next.values, environment, guard);
}

export function step<V, S>({ action, values, environment }: Task<V, S>, reading: Interpretation<V, S>): Step<V, S> {
  const first = action.operands[0];
  switch (action.kind) {
    case 'skip':
      return { kind: 'give', values: none };
    case 'produce':
      return { kind: 'give', values: [evaluate(action.value, environment, reading)] };
    case 'sequence':
    case 'pass':
    case 'push': {
      const own = first.source.length;
      const pair = { kind: 'pair', action, values: drop(own, values), environment } as const;
      // Half of all pairs start with a value, for which nothing need wait.
      if (first.kind === 'produce') return resume(pair, [evaluate(first.value, environment, reading)]);
      return perform(first, take(own, values), environment, pair);
    }
    case 'bind': {
      const bound = { name: action.variable, item: values[0], outer: environment.values };
      const { recursions, scope } = environment;
      return perform(first, drop(1, values), { values: bound, recursions, scope });
    }
    case 'choice':
      return { kind: 'choose', action, values, environment };
    case 'fix':
      return { kind: 'enter', recursion: { action, environment }, values, from: environment.scope, again: false };
    case 'recur': {
      const recursion = lookUp(environment.recursions, action.variable);
      if (recursion === undefined) return { kind: 'unknown', action, values, environment };
      return { kind: 'enter', recursion, values, from: environment.scope, again: true };
    }
    case 'operation':
      return operate(action, values, environment, reading);
    case 'compute':
      return { kind: 'give', values: [reading.apply(action.operator, values.toReversed())] };
    case 'shuffle':
      return { kind: 'give', values: action.picks.map((pick) => values[pick]) };
    case 'hole':
      return { kind: 'unknown', action, values, environment };
  }
}

export function branch<V, S>({ action, values, environment }: Task<V, S>, holds: boolean): Perform<V, S> {
  return perform(action.operands[holds ? 0 : 1], drop(1, values), environment);
}

export function unfold<V, S>(recursion: Recursion<V, S>, values: readonly V[]): Perform<V, S> {
  const { action, environment } = recursion;
  const recursions = { name: action.variable, item: recursion, outer: environment.recursions };
  return perform(action.operands[0], values, { values: environment.values, recursions, scope: environment.scope });
}

/** Hands an action's results to the frame that waited for them. S and T differ only in which values they hand on. */
export function resume<V, S>(frame: Frame<V, S>, results: readonly V[]): Give<V> | Perform<V, S> {
  if (frame.kind !== 'pair')
    return { kind: 'give', values: frame.kind === 'kept' ? join(frame.values, results) : results };
  const { action, values, environment } = frame;
  const count = countOf(action);
  const handed = action.kind === 'push' ? drop(results.length - count, results).toReversed() : take(count, results);
  const kept = action.kind === 'push' ? take(results.length - count, results) : drop(count, results);
  // With nothing to add to its results, the second is a tail call, and a loop runs in constant space.
  const waiting = kept.length === 0 ? undefined : ({ kind: 'kept', values: kept } as const);
  return perform(action.operands[1], join(handed, values), environment, waiting);
}

/** Hands what an escape carries to the guard that catches it. */
export function rescue<V, S>({ action, values, environment }: Task<V, S>, carried: readonly V[]): Perform<V, S> {
  return perform(action.operands[1], join(carried, values), environment);
}
