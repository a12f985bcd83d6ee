// The meaning of each operator in the symbolic model. One that is not listed here is not covered.
import { present } from '../../theories/collections';
import { fetch, store } from '../../theories/extensions/arrays';
import { cannotQuantify, exists, forall, invariant } from '../../theories/extensions/assertions';
import { catching, channelOf, escapeTo, faulting, throwTo, uncaught } from '../../theories/extensions/escapes';
import { writeByte, writeInt, writeText } from '../../theories/extensions/io';
import {
  call,
  constantCell,
  declarationsIn,
  declared,
  procedure,
  scope,
  variableCell,
} from '../../theories/extensions/scope';
import { lookUp } from '../../theories/model/step';
import { contents, div, divisionByZero, mod, quot, rem, update } from '../../theories/s';
import { isOperation, subjectOf, type Action, type Operator } from '../../theories/terms/action';
import type { DivisionName } from '../../theories/terms/value-operators';
import type { Recursion } from '../../theories/traverse';
import { compare, divide } from './arithmetic';
import type { Context, Ending, Invocation } from './context';
import { quantified } from './logic';
import { arrayOf, contentsOf, elementOf, extended, merged, type Arrival, type Cell } from './state';
import { is, type Quantifier, type Term } from './terms';

export function cellNamed(name: string, { cells }: Context): Cell {
  return lookUp(cells, name) ?? name;
}

/** The cells that the `outermost` scope declares are those of the store. */
export function enterScope(body: Action, outer: Context, outermost = false): Context {
  let { cells, procedures } = outer;
  for (const declaration of declarationsIn(body)) {
    const name = subjectOf(declaration);
    if (declaration.operator === procedure)
      procedures = { name, item: { body: declaration.operands[0], context: () => inner }, outer: procedures };
    else if (!outermost) cells = { name, item: { name }, outer: cells };
  }
  const inner: Context = { ...outer, cells, procedures };
  return inner;
}

/** Forgets the cells of a scope that has ended, so that states stay small. */
function leaving(inner: Context, outer: Context, ending: Ending): Ending {
  for (let own = inner.cells; own !== undefined && own !== outer.cells; own = own.outer)
    ending?.state.cells.delete(own.item);
  return ending;
}

const give = ({ state }: Invocation, ...values: Term[]): Arrival => ({ state, values });

/** Runs go on only if `holds`; the others fault. */
function requiring(holds: Term, what: string, { action, state, context, execution }: Invocation): boolean {
  execution.oblige({ kind: 'fault', path: state.path, holds, at: action.at, what }, context);
  state.path = extended(state.path, holds);
  return !is(false, holds);
}

function failing(what: string, invocation: Invocation): undefined {
  requiring(invocation.execution.table.constant(false), what, invocation);
}

function dividing(name: DivisionName, invocation: Invocation): Ending {
  const [dividend, divisor] = invocation.values;
  const defined = requiring(compare('ne', divisor, divisor.table.constant(0n)), divisionByZero, invocation);
  return defined ? give(invocation, divide(name, dividend, divisor)) : undefined;
}

function assigning(invocation: Invocation): Ending {
  const { action, state, values, context } = invocation;
  state.cells.set(cellNamed(subjectOf(action), context), values[0]);
  return give(invocation);
}

function storing(invocation: Invocation): Ending {
  const { action, state, values } = invocation;
  const name = subjectOf(action);
  state.arrays.set(name, { kind: 'written', before: arrayOf(state, name), index: values[0], value: values[1] });
  return give(invocation);
}

function escaping(invocation: Invocation): undefined {
  const { action, state, values, context } = invocation;
  const caught = lookUp(context.handlers, channelOf(action));
  if (caught === undefined) failing(uncaught(action), invocation);
  else caught.push({ state, values });
}

/** The operators that perform no other action. */
export const primitives = new Map<Operator, (invocation: Invocation) => Ending>([
  [contents, (it) => give(it, contentsOf(it.state, cellNamed(subjectOf(it.action), it.context)))],
  [update, assigning],
  [constantCell, assigning],
  [div, (it) => dividing('div', it)],
  [mod, (it) => dividing('mod', it)],
  [quot, (it) => dividing('quot', it)],
  [rem, (it) => dividing('rem', it)],
  [fetch, (it) => give(it, elementOf(arrayOf(it.state, subjectOf(it.action)), it.values[0]))],
  [store, storing],
  [throwTo, escaping],
  [escapeTo, escaping],
  [faulting, (it) => failing(subjectOf(it.action).trim(), it)],
  // A condition cannot speak of output.
  ...[writeInt, writeByte, writeText, variableCell, declared, procedure].map((operator) => [operator, give] as const),
]);

function* scoping({ action, state, values, context, execution }: Invocation): Recursion<Ending> {
  const inner = enterScope(action.operands[0], context);
  return leaving(inner, context, yield execution.perform(action.operands[0], { state, values }, inner));
}

function* calling({ action, state, values, context, execution }: Invocation): Recursion<Ending> {
  const callee = present(lookUp(context.procedures, subjectOf(action)));
  const outer = { ...callee.context(), handlers: context.handlers, claim: context.claim, tails: undefined };
  const inner = enterScope(callee.body, outer);
  return leaving(inner, outer, yield execution.nested(callee.body, action.at, { state, values }, inner));
}

function* guarding({ action, state, values, context, execution }: Invocation): Recursion<Ending> {
  const [body, handler] = action.operands;
  const caught: Arrival[] = [];
  const handlers = { name: channelOf(action), item: caught, outer: context.handlers };
  const start = { state, values: values.slice(0, body.source.length) };
  const ending = yield execution.perform(body, start, { ...context, handlers, tails: undefined });
  const escape = merged(caught);
  if (escape === undefined) return ending;
  const handed = { state: escape.state, values: [...escape.values, ...values.slice(body.source.length)] };
  return merged([yield execution.perform(handler, handed, context), ending]);
}

/** An invariant that is not at the head of a loop is checked where it stands. */
function* claiming(invocation: Invocation): Recursion<Ending> {
  const { action, state, context, execution } = invocation;
  if (execution.invariants && context.claim === undefined && !execution.heads.has(action)) {
    const holds = yield* execution.holds(action.operands[0], invocation, context);
    execution.oblige({ kind: 'established', path: state.path, holds, at: action.at }, context);
  }
  return give(invocation);
}

function* quantifying(quantifier: Quantifier, invocation: Invocation): Recursion<Ending> {
  const { action, state, context, execution } = invocation;
  if (context.claim === undefined) return failing(cannotQuantify, invocation);
  const [body] = action.operands;
  const written = isOperation(body, scope) ? declarationsIn(body.operands[0]).map(subjectOf) : [];
  const claim = [...context.claim];
  const variables = [...body.source].map((_, i) => {
    const stem = written[i]?.replace(/#.*/, '') || 'k';
    let name = stem;
    for (let serial = 1; claim.includes(name); serial++) name = stem + serial;
    claim.push(name);
    return execution.table.cell(name, 'bound');
  });
  const holds = yield* execution.holds(body, { state, values: variables }, { ...context, claim });
  return give(
    invocation,
    variables.reduceRight((inner, variable) => quantified(quantifier, variable, inner), holds),
  );
}

export const controls = new Map<Operator, (invocation: Invocation) => Recursion<Ending>>([
  [scope, scoping],
  [call, calling],
  [catching, guarding],
  [invariant, claiming],
  [forall, (it) => quantifying('forall', it)],
  [exists, (it) => quantifying('exists', it)],
]);
