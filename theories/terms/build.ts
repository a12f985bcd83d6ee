// The sort rules of Tables 2, 4 and 5. Every action is made here, so every action is well sorted.
import { reject } from '../text/diagnostic';
import type { Span } from '../text/source';
import type { Action, ActionOf, Index, Operation, Operator, Shape } from './action';
import { structureOf, truths, type Letter } from './domain';
import { noNames, union, without } from './names';
import { command, compact, reversed, sameSort, showDomains, showSort, type Domains, type Sort } from './sort';
import { freeIn, variable, variableNaming, variableOf, type Value, type Variable } from './value';
import type { ValueOperator } from './value-operators';

const none: readonly never[] = [];

/** Completes a shape with its sort and with what it inherits from its operands. */
export function node(shape: Shape, from: Domains, to: Domains, operands: readonly Action[], at?: Span): Action {
  const source = compact(from);
  const target = compact(to);
  let free = shape.kind === 'produce' ? shape.value.free : shape.kind === 'hole' ? freeIn(shape.values) : noNames;
  let calls = shape.kind === 'recur' ? new Set([shape.variable]) : noNames;
  let binds = shape.kind === 'bind';
  let declares = false;
  let size = 1;
  for (const operand of operands) {
    free = union(free, operand.free);
    calls = union(calls, operand.calls);
    binds ||= operand.binds;
    declares ||= operand.declares;
    size += operand.size;
  }
  if (shape.kind === 'operation')
    declares = shape.operator.declares !== undefined || (declares && shape.operator.opens === undefined);
  if (shape.kind === 'bind') free = without(free, shape.variable);
  if (shape.kind === 'fix') calls = without(calls, shape.variable);
  // A program has millions of nodes, and an object that is written out in full is much smaller and quicker to make.
  const { kind } = shape;
  switch (kind) {
    case 'pass':
    case 'push':
      return { kind, source, target, operands, free, calls, binds, declares, size, at, count: shape.count };
    case 'produce':
      return { kind, source, target, operands, free, calls, binds, declares, size, at, value: shape.value };
    case 'bind':
    case 'fix':
    case 'recur':
      return { kind, source, target, operands, free, calls, binds, declares, size, at, variable: shape.variable };
    case 'operation': {
      const { operator, indices, annotation, stacked } = shape;
      return {
        kind,
        source,
        target,
        operands,
        free,
        calls,
        binds,
        declares,
        size,
        at,
        operator,
        indices,
        annotation,
        stacked,
      };
    }
    case 'skip':
    case 'sequence':
    case 'choice':
      return { kind, source, target, operands, free, calls, binds, declares, size, at };
    case 'compute':
      return { kind, source, target, operands, free, calls, binds, declares, size, at, operator: shape.operator };
    case 'shuffle': {
      const { name, indices, picks } = shape;
      return { kind, source, target, operands, free, calls, binds, declares, size, at, name, indices, picks };
    }
    case 'hole':
      return Object.assign({ kind, source, target, operands, free, calls, binds, declares, size, at }, shape);
  }
}

export const skip: Action = node({ kind: 'skip' }, '', '', none);

export function sequence(first: Action, second: Action): Action {
  return node({ kind: 'sequence' }, first.source + second.source, first.target + second.target, [first, second]);
}

/** `A1 ; (A2 ; …)`, or `skip` for none. */
export function sequenceOf(actions: readonly Action[]): Action {
  return actions.length === 0 ? skip : actions.reduceRight((rest, action) => sequence(action, rest));
}

/** The count that `>-` and `->` have when none is written. */
export function fullCount(first: Sort, second: Sort): number {
  return Math.min(first.target.length, second.source.length);
}

/** Why the first value that an action takes may not be of the domain that it is offered. */
function adviceOn(offered: Letter, { kind, source: [taken] }: Action): string[] {
  if (structureOf(offered, 'closure') && structureOf(taken, 'closure')?.variadic)
    return [`To make a closure of any number of arguments, write close(…)[${showDomains(taken)}].`];
  return kind === 'bind' && !structureOf(taken, 'closure', 'data') ? [variableNaming] : [];
}

function transfer(kind: 'pass' | 'push', first: Action, second: Action, count: number): Action {
  const offered = kind === 'pass' ? first.target : reversed(first.target);
  if (count < 0 || count > fullCount(first, second) || offered.slice(0, count) !== second.source.slice(0, count)) {
    const arrow = (kind === 'pass' ? '>-' : '->') + (count === fullCount(first, second) ? '' : `[${count}]`);
    reject(
      `ill-sorted: ${arrow} joins an action of sort ${showSort(first)} to one of sort ${showSort(second)}, ` +
        `so ${showDomains(offered.slice(0, count))} is given where ${showDomains(second.source.slice(0, count))} is taken`,
      undefined,
      ...(offered[0] === second.source[0] ? [] : adviceOn(offered[0], second)),
    );
  }
  const kept = kind === 'pass' ? first.target.slice(count) : first.target.slice(0, first.target.length - count);
  return node({ kind, count }, first.source + second.source.slice(count), kept + second.target, [first, second]);
}

export function pass(first: Action, second: Action, count = fullCount(first, second)): Action {
  return transfer('pass', first, second, count);
}

export function push(first: Action, second: Action, count = fullCount(first, second)): Action {
  return transfer('push', first, second, count);
}

/** `(A1 -> A2) -> …`: stack programs, one after another. */
export function chain(actions: readonly Action[]): Action {
  return actions.length === 0 ? skip : actions.reduce((left, right) => push(left, right));
}

export function produce(value: Value, at?: Span): Action {
  return node({ kind: 'produce', value }, '', value.domain, none, at);
}

export function bind({ name, domain }: Variable, body: Action): Action {
  return node({ kind: 'bind', variable: name }, domain + body.source, body.target, [body]);
}

export function binderOf({ variable: name, source }: ActionOf<'bind'>): Variable {
  return variable(name, source[0]);
}

/** `x1. … xn. body`, with a variable for each domain of a source. Their names are not `taken`. */
export function consuming(
  source: Domains,
  body: (xs: Variable[]) => Action,
  taken?: (name: string) => boolean,
): Action {
  const xs = Array.from(source, (domain, i) => variableOf(domain, i + 1, taken));
  return xs.reduceRight((inner, x) => bind(x, inner), body(xs));
}

/** `V1! ; … ; Vn!` */
export function producing(values: readonly Value[]): Action {
  return sequenceOf(values.map((value) => produce(value)));
}

export function choice(ifTrue: Action, ifFalse: Action, at?: Span): Action {
  if (!sameSort(ifTrue, ifFalse)) {
    reject(`ill-sorted: the tt? branch has sort ${showSort(ifTrue)}, but the ff? branch has ${showSort(ifFalse)}`);
  }
  return node({ kind: 'choice' }, truths.letter + ifTrue.source, ifTrue.target, [ifTrue, ifFalse], at);
}

/** The variable must have the sort of the body. */
export function fix(variable: string, body: Action, at?: Span): Action {
  return node({ kind: 'fix', variable }, body.source, body.target, [body], at);
}

/** `fix`, for a body that was made with the variable at a declared sort. */
export function fixOfSort(variable: string, declared: Sort, body: Action, at?: Span): Action {
  if (sameSort(body, declared)) return fix(variable, body, at);
  return reject(
    `ill-sorted: ${variable} has sort ${showSort(declared)}, but the body of its fix has ${showSort(body)}`,
    at,
    `A fix has sort () -> () unless another is given, as in: fix ${variable}[${showSort(body)}].`,
  );
}

export function recur(variable: string, { source, target }: Sort = command): Action {
  return node({ kind: 'recur', variable }, source, target, none);
}

export function compute(operator: ValueOperator, at?: Span): Action {
  return node({ kind: 'compute', operator }, reversed(operator.source), operator.target, none, at);
}

export function hole(
  name: string,
  sort: Sort,
  values: readonly Value[] = none,
  calls: readonly Action[] = none,
): Action {
  return node({ kind: 'hole', name, values }, sort.source, sort.target, calls);
}

export interface Arguments {
  readonly indices?: readonly Index[];
  readonly operands?: readonly Action[];
  readonly annotation?: Sort;
  readonly stacked?: boolean;
  readonly at?: Span;
}

/** The indices that spell one name. */
export function named(text: string): readonly Index[] {
  return [{ text, quoted: false }];
}

/** Only an operator with a fixed sort and several arguments can tell the stack's order from S's. */
export function stackable({ sort }: Operator): boolean {
  return typeof sort !== 'function' && sort.source.length > 1;
}

export function operation(operator: Operator, given: Arguments = {}): Action {
  const { indices = none, operands = none, annotation = operator.annotation?.(operands) ?? command, at } = given;
  const stacked = given.stacked === true && stackable(operator);
  const { source, target } = typeof operator.sort === 'function' ? operator.sort(operands, annotation) : operator.sort;
  const shape = { kind: 'operation', operator, indices, annotation, stacked } as const;
  return node(shape, stacked ? reversed(source) : source, target, operands, at);
}

/** The same operation with some of its arguments changed. */
export function revised(original: Operation, changes: Arguments): Action {
  const { indices = original.indices, operands = original.operands } = changes;
  const { annotation = original.annotation, stacked = original.stacked } = changes;
  const at = 'at' in changes ? changes.at : original.at;
  const { operator, source, target } = original;
  if (operands.length > 0 || annotation !== original.annotation || stacked !== original.stacked)
    return operation(operator, { indices, operands, annotation, stacked, at });
  const shape =
    indices === original.indices ? original : ({ kind: 'operation', operator, indices, annotation, stacked } as const);
  return node(shape, source, target, none, at);
}

/** The same form over other operands. Their sorts may differ, if they still fit together. */
export function withOperands(action: Action, operands: readonly Action[], at = action.at): Action {
  let [same, sameSorts] = [true, true];
  for (let i = 0; i < operands.length; i++) {
    same &&= operands[i] === action.operands[i];
    sameSorts &&= sameSort(operands[i], action.operands[i]);
  }
  const { kind } = action;
  const isGlue = kind === 'sequence' || kind === 'pass' || kind === 'push' || kind === 'bind';
  if (same && (isGlue || at === action.at)) return action;
  if (sameSorts && isGlue) return node(action, action.source, action.target, operands, undefined);
  if (sameSorts && (kind === 'choice' || kind === 'compute'))
    return node(action, action.source, action.target, operands, at);
  const [first, second] = operands;
  switch (action.kind) {
    case 'sequence':
      return sequence(first, second);
    case 'pass':
    case 'push':
      return transfer(action.kind, first, second, action.count);
    case 'bind':
      return bind(binderOf(action), first);
    case 'choice':
      return choice(first, second, at);
    case 'fix':
      return fix(action.variable, first, at);
    case 'operation':
      return revised(action, { operands, at });
    case 'hole':
      return hole(action.name, action, action.values, operands);
    case 'produce':
      return produce(action.value, at);
    case 'compute':
      return compute(action.operator, at);
    case 'skip':
    case 'recur':
    case 'shuffle':
      return action;
  }
}

/** How many values the second operand takes from the first. */
export function countOf(action: ActionOf<'sequence' | 'pass' | 'push'>): number {
  return action.kind === 'sequence' ? 0 : action.count;
}
