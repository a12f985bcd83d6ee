// A symbolic run in progress. What is left to do is data, so that two runs can be compared.
import { present } from '../../theories/collections';
import type * as model from '../../theories/model/step';
import type { Action } from '../../theories/terms/action';
import type { Term } from './terms';

/** A key of the state: a cell of the store, a local cell, an array, or one of `streams`. */
export type Location = string;

/** `others` stands for all the cells and arrays that the goal does not name. */
export const streams = { input: 'input', output: 'output', others: 'others' } as const;

export interface SymbolicScope {
  readonly cells: ReadonlyMap<string, Location>;
  /** Each body is wrapped in a `scope` of its own. */
  readonly procedures: ReadonlyMap<string, Action>;
  /** What it declares, and which of its holes may declare more. */
  readonly declarations: string;
  /** Whether any hole may. A name can then mean another cell inside than outside. */
  readonly opaque: boolean;
  /** In a goal about the heap: where the variables that are visible here are recorded. */
  readonly variables?: Location;
  /** Likewise, those that its procedures see; but for the outermost scope. */
  readonly inherited?: Location;
  readonly outer?: SymbolicScope;
}

export type SymbolicEnvironment = model.Environment<Term, SymbolicScope>;
export type SymbolicTask = model.Task<Term, SymbolicScope>;

/** Whether an unknown action depends on the variables that are visible, and whether it may also add to them. */
export type VariableUse = 'sees' | 'declares';

/** An unknown action that `captures` hands its values to its operand, and does not itself depend on them. */
export type Control =
  | ({ readonly kind: 'perform' } & SymbolicTask)
  | { readonly kind: 'give'; readonly values: readonly Term[] }
  | { readonly kind: 'escape'; readonly channel: string; readonly values: readonly Term[] }
  | { readonly kind: 'fault'; readonly message: string; readonly values: readonly Term[] }
  /** About to enter the body of a `fix` or of a procedure. */
  | ({ readonly kind: 'enter' } & SymbolicTask)
  /** About to perform an action of which only its name is known. It may perform its operands, any number of times. */
  | ({
      readonly kind: 'unknown';
      readonly name: string;
      readonly variables?: VariableUse;
      readonly captures?: true;
    } & SymbolicTask)
  /** About to pass into or out of an opaque scope. */
  | { readonly kind: 'boundary'; readonly name: string; readonly scope: SymbolicScope; readonly next: Control };

export type ControlOf<Kind extends Control['kind']> = Extract<Control, { kind: Kind }>;

/** A closure may keep the cells of the `inner` scope, so among heap values they are compared when it is left. */
export type SymbolicFrame =
  | model.Frame<Term, SymbolicScope>
  | { readonly kind: 'boundary'; readonly scope: SymbolicScope; readonly inner?: SymbolicScope };

export type Frames = { readonly frame: SymbolicFrame; readonly below: Frames } | undefined;

export interface Configuration {
  readonly control: Control;
  readonly frames: Frames;
  readonly state: ReadonlyMap<Location, Term>;
  /** Some objects that this run has made, and that no term can stand for unless it mentions them. */
  readonly young?: readonly Term[];
}

export function framesOf({ frames }: Configuration): SymbolicFrame[] {
  const all: SymbolicFrame[] = [];
  for (let rest = frames; rest !== undefined; rest = rest.below) all.push(rest.frame);
  return all;
}

/** Innermost first. */
export function scopesFrom(innermost: SymbolicScope): SymbolicScope[] {
  const scopes: SymbolicScope[] = [];
  for (let scope: SymbolicScope | undefined = innermost; scope !== undefined; scope = scope.outer) scopes.push(scope);
  return scopes;
}

export function read({ state }: Pick<Configuration, 'state'>, location: Location): Term {
  return present(state.get(location));
}
