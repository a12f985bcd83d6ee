// Scopes in which every name is known, as the model and the verifier have them.
import { lookUp, type Bindings } from '../collections';
import { declarationsIn } from '../extensions/scope';
import { subjectOf, type Action, type Operation } from '../terms/action';
import { reject } from '../text/diagnostic';
import { closed, perform, type Perform, type StepOf } from './step';

export interface Procedure<Cell> {
  readonly declaration: Operation;
  readonly scope: () => Scope<Cell>;
}

export interface Scope<Cell> {
  readonly cells: Bindings<Cell>;
  readonly procedures: Bindings<Procedure<Cell>>;
}

export const noScope: Scope<never> = { cells: undefined, procedures: undefined };

/** The cells that a whole program declares are those of the store, so it has no way to make any. */
export function openScope<Cell>(body: Action, outer: Scope<Cell>, newCell?: (name: string) => Cell): Scope<Cell> {
  let { cells, procedures } = outer;
  for (const declaration of declarationsIn(body)) {
    const name = subjectOf(declaration);
    if (declaration.operator.declares === 'procedure')
      procedures = { name, item: { declaration, scope: () => inner }, outer: procedures };
    else if (newCell !== undefined) cells = { name, item: newCell(name), outer: cells };
  }
  const inner: Scope<Cell> = { cells, procedures };
  return inner;
}

export function calleeOf<Cell>(call: Operation, { procedures }: Scope<Cell>): Procedure<Cell> {
  return lookUp(procedures, subjectOf(call)) ?? reject(`${subjectOf(call)} is not declared`, call.at);
}

/** The body of a scope or of a procedure, with new cells; and the scope around that body. */
export function enterBody<V, Cell>(
  { kind, action, values, environment }: StepOf<V, Scope<Cell>, 'scope' | 'call'>,
  newCell: (name: string) => Cell,
): [Perform<V, Scope<Cell>>, Scope<Cell>] {
  const callee = kind === 'call' ? calleeOf(action, environment.scope) : undefined;
  const [[body], outer] = [(callee?.declaration ?? action).operands, callee?.scope() ?? environment.scope];
  const scope = openScope(body, outer, newCell);
  return [perform(body, values, callee ? closed(scope) : { ...environment, scope }), outer];
}
