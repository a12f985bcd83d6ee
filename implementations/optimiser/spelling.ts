// The few forms that an optimised action is put together from: in S, and as `imp` and elimination would leave them. A
// program that is to be compiled is spelled the second way at once, which makes an eighth as many nodes.
import { entry } from '../../theories/collections';
import type { Action } from '../../theories/terms/action';
import {
  bind,
  compute,
  pass,
  produce,
  push,
  revised,
  sequenceOf,
  skip,
  stackable,
  withOperands,
} from '../../theories/terms/build';
import type { Letter } from '../../theories/terms/domain';
import { pop } from '../../theories/terms/shuffles';
import { computed, variableOf, type Value, type Variable } from '../../theories/terms/value';
import type { ValueOperator } from '../../theories/terms/value-operators';
import type { Span } from '../../theories/text/source';
import { table7 } from '../tables';

/** Whatever else an action is made of, Table 7 leaves as it is. */
export interface Spelling {
  /** `(A1 ; … ; An) >- A`, for the first `count` results. */
  readonly handing: (sources: readonly Action[], consumer: Action, count?: number) => Action;
  /** The value of an operator, of operands that are values or that actions produce. Its own variables are not `taken`. */
  readonly applying: (
    operator: ValueOperator,
    operands: readonly (Value | Action)[],
    taken: ReadonlySet<string>,
    at: Span | undefined,
  ) => Action;
  readonly dropping: (domain: Letter) => Action;
  /** An action of S; or one whose `operands` have been spelled already. */
  readonly of: (action: Action, operands?: readonly Action[]) => Action;
}

const isValue = (operand: Value | Action): operand is Value => 'domain' in operand;

const binders = new WeakMap<ReadonlySet<string>, Map<string, Variable>>();

function binder(domain: Letter, i: number, taken: ReadonlySet<string>): Variable {
  const made = entry(binders, taken, () => new Map<string, Variable>());
  return entry(made, domain + i, () => variableOf(domain, i + 1, (name) => taken.has(name)));
}

export const inS: Spelling = {
  handing: (sources, consumer, count = sources.length) =>
    sources.length === 0 ? consumer : pass(sequenceOf(sources), consumer, count),
  applying: (operator, operands, taken, at) => {
    const xs = Array.from(operator.source, (domain, i) => binder(domain, i, taken));
    const values = operands.map((operand, i) => (isValue(operand) ? operand : xs[i]));
    return operands.reduceRight<Action>(
      (rest, operand, i) => (isValue(operand) ? rest : pass(operand, bind(xs[i], rest))),
      produce(computed(operator, values), at),
    );
  },
  dropping: (domain) => bind(variableOf(domain, "'"), skip),
  of: (action, operands) => (operands ? withOperands(action, operands) : action),
};

export const onStack: Spelling = {
  handing: (sources, consumer, count = sources.length) => {
    if (sources.length === 0) return consumer;
    const given = sequenceOf(sources);
    if (given.target.length === 1 && count === 1) return push(given, consumer, 1);
    // The two flips that Table 7 would put here cancel.
    if (consumer.kind === 'operation' && stackable(consumer.operator))
      return push(given, revised(consumer, { stacked: true }), count);
    return onStack.of(pass(given, consumer, count), [given, consumer]);
  },
  applying: (operator, operands, _, at) => {
    const sources = operands.map((operand) => (isValue(operand) ? produce(operand, at) : operand));
    return push(sequenceOf(sources), compute(operator, at), operands.length);
  },
  dropping: (domain) => pop(domain),
  of: (action, operands) => {
    // An operation is handed its arguments by `handing`, which sees to their order.
    if (action.kind === 'operation') return inS.of(action, operands);
    return operands ? (table7().step(action, operands) ?? withOperands(action, operands)) : table7().of(action);
  },
};
