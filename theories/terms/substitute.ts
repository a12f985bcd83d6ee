// Capture-avoiding substitution, for value variables and action variables at once.
import { present } from '../collections';
import { fold, operandsOf, recurse, type Recursive } from '../traverse';
import type { Action } from './action';
import { bind, fix, hole, produce, recur, withOperands } from './build';
import { fresh, type Names } from './names';
import { variable, withValueOperands, type Value, type Variable } from './value';

export interface Substitution {
  readonly values?: ReadonlyMap<string, Value>;
  readonly actions?: ReadonlyMap<string, Action>;
}

function substituteInValue(value: Value, values: ReadonlyMap<string, Value>): Value {
  return fold<Value, Value>(value, operandsOf, (node, operands) =>
    node.kind === 'variable' ? (values.get(node.name) ?? node) : withValueOperands(node, operands),
  );
}

function restricted<Term>(map: ReadonlyMap<string, Term> | undefined, names: Names): Map<string, Term> {
  return new Map([...(map ?? [])].filter(([name]) => names.has(name)));
}

function* apply(action: Action, given: Substitution): Recursive<Action> {
  const values = restricted(given.values, action.free);
  const actions = restricted(given.actions, action.calls);
  if (values.size === 0 && actions.size === 0) return action;

  const [body] = action.operands;
  switch (action.kind) {
    case 'recur':
      return actions.get(action.variable) ?? action;
    case 'produce':
      return produce(substituteInValue(action.value, values), action.at);
    case 'bind': {
      const incoming = [...values.values(), ...actions.values()];
      const name = fresh(action.variable, (x) => action.free.has(x) || incoming.some((term) => term.free.has(x)));
      const renamed = variable(name, action.source[0]);
      if (name !== action.variable) values.set(action.variable, renamed);
      return bind(renamed, yield apply(body, { values, actions }));
    }
    case 'fix': {
      const incoming = [...actions.values()];
      const name = fresh(action.variable, (y) => action.calls.has(y) || incoming.some((term) => term.calls.has(y)));
      if (name !== action.variable) actions.set(action.variable, recur(name, action));
      return fix(name, yield apply(body, { values, actions }), action.at);
    }
  }
  // No other form binds a variable.
  const operands: Action[] = [];
  for (const operand of action.operands) operands.push(yield apply(operand, { values, actions }));
  if (action.kind !== 'hole') return withOperands(action, operands);
  const seen = action.values.map((value) => substituteInValue(value, values));
  return hole(action.name, action, seen, operands);
}

/** `A{X <- V, Y <- A'}`. Each replacement must have the sort of its variable. */
export function substitute(action: Action, substitution: Substitution): Action {
  return recurse(apply(action, substitution));
}

/** The variables that are free in an action or a value, with their domains. */
export function freeVariables(root: Action | Value): Variable[] {
  return [...root.free].map((name) => {
    let term: Action | Value = root;
    while (term.kind !== 'variable') {
      const values: readonly Value[] = term.kind === 'produce' ? [term.value] : 'values' in term ? term.values : [];
      term = present([...values, ...term.operands].find(({ free }) => free.has(name)));
    }
    return term;
  });
}
