// Scopes in which every name is known, as the model and the verifier have them.
import { lookUp, type Bindings } from '../collections';
import type { ClosureDatum } from '../extensions/closures';
import { declarationsIn } from '../extensions/scope';
import { subjectOf, type Action, type Operation } from '../terms/action';
import { reject } from '../text/diagnostic';
import { closed, perform, type Environment, type Perform, type StepOf, type Task } from './step';

/** A cell, a variable, or an element of an array. */
export interface Place<V> {
  readonly name: string;
  value: V;
}

export interface Procedure<Cell> {
  readonly declaration: Operation;
  readonly scope: () => Scope<Cell>;
}

export interface Scope<Cell> {
  readonly cells: Bindings<Cell>;
  readonly procedures: Bindings<Procedure<Cell>>;
  /** Those that `let` has declared so far, here and around. The outermost scope has none, since its own are global. */
  variables: Bindings<Cell>;
  /** Those that were visible when it was entered. Its procedures see these, for they may be called before any other `let`. */
  readonly inherited: Bindings<Cell>;
  readonly outermost: boolean;
}

export const noScope: Scope<never> = {
  cells: undefined,
  procedures: undefined,
  variables: undefined,
  inherited: undefined,
  outermost: true,
};

/** The cells that a whole program declares are those of the store, so it has no way to make any. */
export function openScope<Cell>(body: Action, outer: Scope<Cell>, newCell?: (name: string) => Cell): Scope<Cell> {
  let { cells, procedures } = outer;
  for (const declaration of declarationsIn(body)) {
    if (declaration.operator.declares === 'let') continue;
    const name = subjectOf(declaration);
    if (declaration.operator.declares === 'procedure')
      procedures = { name, item: { declaration, scope: () => inner }, outer: procedures };
    else if (newCell !== undefined) cells = { name, item: newCell(name), outer: cells };
  }
  const inner: Scope<Cell> = {
    cells,
    procedures,
    variables: outer.variables,
    inherited: outer.variables,
    outermost: newCell === undefined,
  };
  return inner;
}

export function calleeOf<Cell>(call: Operation, { procedures }: Scope<Cell>): Procedure<Cell> {
  return lookUp(procedures, subjectOf(call)) ?? reject(`${subjectOf(call)} is not declared`, call.at);
}

export function asEntered<Cell>({ cells, procedures, inherited, outermost }: Scope<Cell>): Scope<Cell> {
  return { cells, procedures, variables: inherited, inherited, outermost };
}

/** The body of a scope or of a procedure, with new cells; and the scope around that body. */
export function enterBody<V, Cell>(
  { kind, action, values, environment }: StepOf<V, Scope<Cell>, 'scope' | 'call'>,
  newCell: (name: string) => Cell,
): [Perform<V, Scope<Cell>>, Scope<Cell>] {
  const callee = kind === 'call' ? calleeOf(action, environment.scope) : undefined;
  const body = (callee?.declaration ?? action).operands[0];
  const outer = callee ? asEntered(callee.scope()) : environment.scope;
  const scope = openScope(body, outer, newCell);
  return [perform(body, values, callee ? closed(scope) : { ...environment, scope }), outer];
}

/** A closure keeps the variables that are visible now, and not those that its scope will yet declare. */
export function closing<V, Cell>({ action, values, environment }: Task<V, Scope<Cell>>): ClosureDatum {
  const [body] = action.operands;
  const kept = { ...environment, scope: { ...environment.scope } };
  return { arity: body.source.length - values.length, body: () => body, captured: values, environment: kept };
}

export function enterClosure<V, Cell>(
  closure: ClosureDatum,
  values: readonly V[],
  newCell: (name: string) => Cell,
): Perform<V, Scope<Cell>> {
  const [body, environment] = [closure.body(), (closure.environment ?? closed(noScope)) as Environment<V, Scope<Cell>>];
  const scope = openScope(body, environment.scope, newCell);
  return perform(body, [...(closure.captured as V[]), ...values], { ...environment, scope });
}
