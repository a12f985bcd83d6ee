// Statically scoped cells, constants and procedures.
// A declaration holds throughout the nearest `scope` or procedure body around it, so procedures may call each other.
import { give, lookUp, perform, type Environment, type World } from '../model/step';
import { S, update } from '../s';
import { subjectOf, type Action, type Operation, type Operator } from '../terms/action';
import { command } from '../terms/sort';
import { reject } from '../text/diagnostic';
import { equations, type Theory } from '../theory';
import { visit } from '../traverse';

const nothing = { subject: 'cell', arity: 0, sort: command, meaning: () => give([]) } satisfies Partial<Operator>;

/** Declares a cell. It holds 0 when its scope is entered. */
export const variableCell: Operator = { ...nothing, name: 'variable' };

/** Declares a cell, and gives it the one value that it may be given. */
export const constantCell: Operator = { ...update, name: 'constant' };

/** Does nothing, but the program is rejected unless the cell has been declared. */
export const declared: Operator = { ...nothing, name: 'declared' };

export const scope: Operator = {
  name: 'scope',
  arity: 1,
  sort: ([body]) => body,
  meaning: ({ action: { operands }, inputs, environment, world }) =>
    perform(operands[0], inputs, enterScope(operands[0], environment, world)),
};

/** Declares a procedure. Its body consumes the arguments and produces the results. */
export const procedure: Operator = {
  name: 'procedure',
  subject: 'procedure',
  arity: 1,
  sort: ([body]) => {
    const [outside] = [...body.free, ...body.calls];
    if (outside === undefined) return command;
    return reject(`a procedure may be called before ${outside} is bound, so its body cannot use it; use a cell`);
  },
  meaning: () => give([]),
};

export const call: Operator = {
  name: 'call',
  subject: 'procedure',
  arity: 0,
  annotation: () => command,
  sort: (_, annotation) => annotation,
  meaning: ({ action, inputs, environment, world }) => {
    const name = subjectOf(action);
    const callee = lookUp(environment.procedures, name) ?? reject(`${name} is not declared`, action.at);
    world.tick();
    return perform(callee.body, inputs, enterScope(callee.body, callee.environment(), world));
  },
};

export function opensScope(action: Action): boolean {
  return action.kind === 'operation' && (action.operator === scope || action.operator === procedure);
}

const known = new WeakMap<Action, readonly Operation[]>();

/** The declarations that belong to a scope with this body. */
export function declarationsIn(body: Action): readonly Operation[] {
  const cached = known.get(body);
  if (cached !== undefined) return cached;
  const found: Operation[] = [];
  visit(body, (action) => {
    if (action.kind !== 'operation') return action.operands;
    if ([variableCell, constantCell, procedure].includes(action.operator)) found.push(action);
    return opensScope(action) ? [] : action.operands;
  });
  known.set(body, found);
  return found;
}

/** The cells that the `outermost` scope declares are those of the store, so it makes no new ones. */
export function enterScope<V>(body: Action, outer: Environment<V>, world: World<V>, outermost = false): Environment<V> {
  let { cells, procedures } = outer;
  for (const declaration of declarationsIn(body)) {
    const name = subjectOf(declaration);
    if (declaration.operator === procedure) {
      procedures = { name, item: { body: declaration.operands[0], environment: () => inner }, outer: procedures };
    } else if (!outermost) {
      cells = { name, item: { name, value: world.carrier.constant(0n) }, outer: cells };
    }
  }
  const inner: Environment<V> = { ...outer, cells, procedures };
  return inner;
}

// As everywhere, A ranges over the actions that leave no declaration to the scope around them.
const laws = `
law empty-scope:   scope(A) = A
law local-zero:    scope(variable(Id) ; contents(Id)) = 0!
law local-hidden:  scope(variable(Id) ; V! >- update(Id)) = skip
law local-other:   scope(variable(Id) ; contents(Id')) = contents(Id')   when Id ne Id'
law constant:      scope(V! >- constant(Id) ; contents(Id)) = V!
law call:          scope(procedure(#p, A) ; call(#p)[source A -> target A]) = A
law call-early:    scope(call(#p)[source A -> target A] ; procedure(#p, A)) = A
law static-scope:  scope(procedure(#p, contents(Id)) ; scope(variable(Id) ; call(#p)[-> Z])) = contents(Id)
`;

export const Scope: Theory = {
  ...S,
  name: 'Scope',
  operators: [...S.operators, scope, variableCell, constantCell, declared, procedure, call],
  laws: equations('Scope', () => laws),
};
