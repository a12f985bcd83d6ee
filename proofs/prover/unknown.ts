// What an unknown action can learn of the side that performs it, besides the state.
import { entry } from '../../theories/collections';
import { scope as scoping } from '../../theories/extensions/scope';
import type { Action } from '../../theories/terms/action';
import { operation } from '../../theories/terms/build';
import type { Domains } from '../../theories/terms/sort';
import { read, type Configuration, type ControlOf, type Location, type SymbolicTask } from './configuration';
import type { Both } from './hypothesis';
import type { Term } from './terms';
import type { Universe } from './universe';

/** An action with its first values, and the records of the variables that it may add to. */
export interface Callable extends SymbolicTask {
  readonly declares?: readonly Location[];
}

export const awaitedBy = ({ action, values }: Callable): Domains => action.source.slice(values.length);

export interface UnknownUse {
  readonly name: string;
  readonly target: Domains;
  readonly inputs: readonly Term[];
  readonly declares: readonly Location[];
  readonly operands: readonly Callable[];
}

const bodies = new WeakMap<Action, Action>();

export function useOf(control: ControlOf<'unknown'>, run: Configuration, universe: Universe): UnknownUse {
  const { name, action, values, environment, variables, captures } = control;
  const records = universe.variablesOf(environment.scope);
  // An operand that calls a `fix` further out may declare there.
  const performs = action.operands.length > 0 && !captures;
  const seen = performs ? records : records.slice(0, variables === undefined ? 0 : 1);
  const declares = performs || variables === 'declares' ? seen : [];
  const operands = action.operands.map((operand) =>
    captures
      ? { action: entry(bodies, operand, () => operation(scoping, { operands: [operand] })), values, environment }
      : { action: operand, values: [], environment, declares },
  );
  const inputs = [...(captures ? [] : values), ...seen.map((record) => read(run, record))];
  return { name, target: action.target, inputs, declares, operands };
}

export function areAlike(uses: Both<UnknownUse>): boolean {
  const [left, right] = uses.map(({ name, target, inputs, declares, operands }) =>
    JSON.stringify([
      name,
      target,
      inputs.map(({ sort }) => sort),
      declares.length,
      operands.map((operand) => [awaitedBy(operand), operand.action.target]),
    ]),
  );
  return left === right;
}
