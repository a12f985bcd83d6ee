// Statically scoped cells, constants and procedures.
// A declaration holds throughout the nearest `scope` or procedure body around it, so procedures may call each other.
import { entry } from '../collections';
import { S, update } from '../s';
import type { Action, Operation, Operator } from '../terms/action';
import { give } from '../terms/meaning';
import { command } from '../terms/sort';
import { reject } from '../text/diagnostic';
import { theory } from '../theory';
import { visit } from '../traverse';

const nothing = { subject: 'cell', arity: 0, sort: command, meaning: () => give() } satisfies Partial<Operator<0>>;

/** Declares a cell. It holds 0 when its scope is entered. */
export const variableCell: Operator<0> = { ...nothing, name: 'variable', declares: 'variable' };

/** Declares a cell, and gives it the one value that it may be given. */
export const constantCell: Operator<0> = { ...update, name: 'constant', declares: 'constant' };

/** Does nothing, but the program is rejected unless the cell has been declared. */
export const declared: Operator<0> = { ...nothing, name: 'declared' };

export const scope: Operator<1> = {
  name: 'scope',
  arity: 1,
  sort: ([body]) => body,
  opens: 'scope',
  meaning: (_, values) => ({ kind: 'scope', values }),
};

/** Declares a procedure. Its body consumes the arguments and produces the results. */
export const procedure: Operator<1> = {
  name: 'procedure',
  subject: 'procedure',
  arity: 1,
  sort: ([body]) => {
    const [outside] = [...body.free, ...body.calls];
    if (outside === undefined) return command;
    return reject(`a procedure may be called before ${outside} is bound, so its body cannot use it; use a cell`);
  },
  declares: 'procedure',
  opens: 'routine',
  meaning: () => give(),
};

export const call: Operator<0> = {
  name: 'call',
  subject: 'procedure',
  arity: 0,
  annotation: () => command,
  sort: (_, annotation) => annotation,
  meaning: (_, values) => ({ kind: 'call', values }),
};

export function opensScope(action: Action): boolean {
  return action.kind === 'operation' && action.operator.opens !== undefined;
}

const noDeclarations: readonly Operation[] = [];
const known = new WeakMap<Action, readonly Operation[]>();

/** The declarations that belong to a scope with this body. */
export function declarationsIn(body: Action): readonly Operation[] {
  if (!body.declares) return noDeclarations;
  return entry(known, body, () => {
    const found: Operation[] = [];
    visit(body, (action) => {
      if (action.kind === 'operation' && action.operator.declares !== undefined) found.push(action);
      return !action.declares || opensScope(action) ? [] : action.operands;
    });
    return found;
  });
}

/** Those of them that hold throughout the scope. */
export function hoistedIn(body: Action): readonly Operation[] {
  return declarationsIn(body).filter(({ operator }) => operator.declares !== 'let');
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

export const Scope = theory('Scope', S, { scope, variableCell, constantCell, declared, procedure, call }, laws);
