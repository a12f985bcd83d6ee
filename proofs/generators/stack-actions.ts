// Well-sorted actions of T, Tx and Tx', made without `imp`, which is itself to be checked.
import { contents, update } from '../../theories/s';
import { admits, type Signature } from '../../theories/signature';
import type { Action, Operator } from '../../theories/terms/action';
import {
  bind,
  chain,
  choice,
  compute,
  fix,
  produce,
  push,
  recur,
  sequence,
  sequenceOf,
  skip,
} from '../../theories/terms/build';
import { integers, truths } from '../../theories/terms/domain';
import { copy, down, flip, pop, swap, up } from '../../theories/terms/shuffles';
import { reversed, type Domains, type Sort } from '../../theories/terms/sort';
import { constant, variableOf, type Value, type Variable } from '../../theories/terms/value';
import type { ActionEnvironment } from './actions';
import type { Draw } from './draw';
import { primitivesOf } from './pieces';

const [Z, T] = [integers.letter, truths.letter];

export function stackValue(domain: string, variables: readonly Variable[], draw: Draw): Value {
  const fitting = variables.filter((x) => x.domain === domain);
  return fitting.length > 0 && !draw.choices.rarely(3)
    ? draw.choices.among(fitting)
    : constant(domain, draw.datum(domain));
}

export function stackAction(
  sort: Sort,
  around: ActionEnvironment,
  signature: Signature,
  draw: Draw,
  depth: number,
): Action {
  const { choices } = draw;
  const { source, target } = sort;
  const inner = (wanted: Sort, environment = around): Action =>
    stackAction(wanted, environment, signature, draw, depth - 1);
  const letter = (): string => choices.among(signature.domains).letter;
  const row = (longest: number): Domains => Array.from({ length: choices.below(longest + 1) }, letter).join('');
  const about = (operator: Operator): Action => draw.use(operator, true);
  const value = (domain: string): Action =>
    domain === Z && choices.rarely(4) ? about(contents) : produce(stackValue(domain, around.variables, draw));

  /** T has no `pop`, so an integer is consumed by storing it. */
  function consumer(domain: string): Action {
    if (domain === T) return choice(choices.rarely(2) ? push(value(Z), about(update)) : skip, skip);
    return domain === Z ? about(update) : pop(domain);
  }
  const plain = (): Action => sequenceOf([...[...source].map(consumer), ...[...target].map(value)]);
  if (depth <= 0 || choices.exhausted) return plain();

  const fitted = (middle: Action): Action =>
    chain([
      ...(source === middle.source ? [] : [inner({ source, target: reversed(middle.source) })]),
      middle,
      ...(target === middle.target ? [] : [inner({ source: reversed(middle.target), target })]),
    ]);
  function primitive(): Action {
    const [d, ds] = [letter(), row(2)];
    const shuffles = [swap, pop(d), copy(d), up(d, ds), down(d, ds), flip(choices.below(ds.length + 2), d + ds)];
    const candidates = [
      about(choices.among(primitivesOf(signature))),
      compute(choices.among(signature.valueOperators)),
      choices.among(shuffles.filter((shuffle) => admits(signature, shuffle))),
    ];
    return fitted(choices.among(candidates));
  }
  function pair(): Action {
    const [handed, early, kept] = [row(2), choices.below(source.length + 1), choices.below(target.length + 1)];
    const first = inner({ source: source.slice(0, early), target: target.slice(0, kept) + handed });
    const second = inner({ source: reversed(handed) + source.slice(early), target: target.slice(kept) });
    return handed === '' ? sequence(first, second) : push(first, second, handed.length);
  }
  function branching(): Action {
    const rest = { source: source.startsWith(T) ? source.slice(1) : source, target };
    const chosen = choice(inner(rest), inner(rest));
    return source.startsWith(T) ? chosen : push(inner({ source: '', target: T }), chosen);
  }
  function binding(): Action {
    if (!signature.variables || source === '') return pair();
    const x = variableOf(source[0], 1 + choices.below(3));
    return bind(x, inner({ source: source.slice(1), target }, { ...around, variables: [...around.variables, x] }));
  }
  function calling(): Action {
    if (around.recursions.length === 0) return primitive();
    const callee = choices.among(around.recursions);
    return fitted(recur(callee.name, callee));
  }
  function looping(): Action {
    const name = `a${depth}`;
    return fix(name, inner(sort, { ...around, recursions: [...around.recursions, { ...sort, name }] }));
  }
  return choices.among([plain, primitive, primitive, pair, branching, binding, binding, calling, looping])();
}
