// Simpler things of the same sort. None mentions a variable that the original does not, so side conditions still hold.
import { declarationsIn } from '../../theories/extensions/scope';
import type { Assignment } from '../../theories/notation/assignment';
import { admits, type Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import { bind, produce, sequence, withOperands } from '../../theories/terms/build';
import { domainOf, integers, truths } from '../../theories/terms/domain';
import type { Names } from '../../theories/terms/names';
import { sameSort, type Domains } from '../../theories/terms/sort';
import { substitute } from '../../theories/terms/substitute';
import { constant, variable, withValueOperands, zero, type Value } from '../../theories/terms/value';
import { ifPossible } from '../../theories/text/possible';
import { discarding, plainest } from '../generators/pieces';
import type { Context } from './context';

// Generated terms are shallow, so these recurse on the native stack.

export const smallerIntegers = (n: bigint): bigint[] => integers.smaller(n).map(BigInt);

export function* eachReplaced<Item>(
  items: readonly Item[],
  smaller: (item: Item, index: number) => Iterable<Item>,
): Generator<Item[]> {
  for (const [i, item] of items.entries()) for (const other of smaller(item, i)) yield items.with(i, other);
}

export function* eachEntry<Key, Item>(
  map: ReadonlyMap<Key, Item> | undefined,
  smaller: (item: Item) => Iterable<Item>,
): Generator<Map<Key, Item>> {
  for (const [key, item] of map ?? []) for (const other of smaller(item)) yield new Map(map).set(key, other);
}

function* smallerValues(value: Value): Generator<Value> {
  const { smaller, simplest } = domainOf(value.domain);
  yield* (value.kind === 'constant' ? smaller(value.datum) : simplest).map((datum) => constant(value.domain, datum));
  yield* value.operands.filter(({ domain }) => domain === value.domain);
  for (const operands of eachReplaced(value.operands, smallerValues)) yield withValueOperands(value, operands);
}

const within = (inner: Names, outer: Names): boolean => [...inner].every((name) => outer.has(name));

/** What lies inside an action, with zeros for the variables that are bound on the way down. */
function partsOf(action: Action): Action[] {
  const parts = action.operands.flatMap((operand) => [operand, ...partsOf(operand)]);
  if (action.kind === 'fix') return parts.filter(({ calls }) => !calls.has(action.variable));
  if (action.kind !== 'bind') return parts;
  const values = new Map([[action.variable, zero(action.source[0])]]);
  return parts.map((part) => substitute(part, { values }));
}

function* smallerActions(action: Action, signature: Signature): Generator<Action> {
  const fits = (other: Action): boolean => sameSort(other, action) && within(other.free, action.free);
  const least = plainest(action);
  if (action.size > 1 && admits(signature, least)) yield least;
  const parts = partsOf(action).sort((a, b) => a.size - b.size);
  yield* parts.filter(fits);
  // A part of another sort may be the one that matters, for what it does and not for what it gives.
  const small = parts.filter(({ source, size }) => source === '' && size + least.size + 2 < action.size);
  for (const part of small.slice(0, 6)) {
    const kept = sequence(discarding(part), least);
    if (!signature.stack && part.kind !== 'produce' && fits(kept)) yield kept;
  }
  if (action.kind === 'produce') for (const value of smallerValues(action.value)) yield produce(value);
  if (action.kind === 'operation' && action.source === '' && action.operands.length === 0) yield least;

  const [first, second] = action.operands;
  if (action.kind === 'pass' && first.kind === 'produce' && second.kind === 'bind' && action.count === 1)
    yield substitute(second.operands[0], { values: new Map([[second.variable, first.value]]) });
  if (action.kind === 'choice' && signature.variables && !action.free.has('t'))
    yield* action.operands.map((branch) => bind(variable('t', truths.letter), branch));
  for (const operands of eachReplaced(action.operands, (operand) => smallerActions(operand, signature)))
    yield* ifPossible(() => [withOperands(action, operands)]) ?? [];
}

export function* smallerOperands(action: Action, signature: Signature): Generator<Action> {
  for (const other of smallerActions(action, signature)) if (declarationsIn(other).length === 0) yield other;
}

export function* smallerAssignments(assignment: Assignment, signature: Signature): Generator<Assignment> {
  for (const actions of eachEntry(assignment.actions, (a) => smallerOperands(a, signature)))
    yield { ...assignment, actions };
  for (const values of eachEntry(assignment.values, smallerValues)) yield { ...assignment, values };
}

export function* smallerContexts(context: Context, source: Domains, signature: Signature): Generator<Context> {
  const { input, store, arrays } = context;
  if (context.exercised) yield { ...context, exercised: false };
  if (input !== '')
    yield* ['', '1', input.slice(0, -1), input.slice(1)].map((shorter) => ({ ...context, input: shorter }));
  if (store.size + arrays.size > 0) yield { ...context, store: new Map(), arrays: new Map() };
  for (const smaller of eachEntry(store, smallerIntegers)) yield { ...context, store: smaller };
  for (const smaller of eachEntry(arrays, (array) => eachEntry(array, smallerIntegers)))
    yield { ...context, arrays: smaller };
  for (const values of eachReplaced(context.values, (datum, i) => domainOf(source[i]).smaller(datum)))
    yield { ...context, values };
  for (const variables of eachEntry(context.variables, smallerValues)) yield { ...context, variables };
  for (const callees of eachEntry(context.callees, (a) => smallerOperands(a, signature))) yield { ...context, callees };
}
