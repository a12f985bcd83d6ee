// A symbolic run in progress. What is left to do is data, so that two runs can be compared.
import { present } from '../../theories/collections';
import type * as model from '../../theories/model/step';
import type { Action } from '../../theories/terms/action';
import type { SymbolicValue } from './terms';

/** A key of the state: a cell of the store, a local cell, an array, or one of `streams`. */
export type SymbolicLocation = string;

/** `others` stands for all the cells and arrays that the goal does not name. */
export const streams = { input: 'input', output: 'output', others: 'others' } as const;

export interface SymbolicScope {
  readonly cells: ReadonlyMap<string, SymbolicLocation>;
  /** Each body is wrapped in a `scope` of its own. */
  readonly procedures: ReadonlyMap<string, Action>;
  /** What it declares, and which of its holes may declare more. */
  readonly declarations: string;
  /** Whether any hole may. A name can then mean another cell inside than outside. */
  readonly opaque: boolean;
  readonly outer?: SymbolicScope;
}

export type SymbolicEnvironment = model.Environment<SymbolicValue, SymbolicScope>;
export type SymbolicTask = model.Task<SymbolicValue, SymbolicScope>;

export type Focus =
  | ({ readonly kind: 'perform' } & SymbolicTask)
  | { readonly kind: 'give'; readonly values: readonly SymbolicValue[] }
  | { readonly kind: 'escape'; readonly channel: string; readonly values: readonly SymbolicValue[] }
  | { readonly kind: 'fault'; readonly message: string; readonly values: readonly SymbolicValue[] }
  /** About to enter the body of a `fix` or of a procedure. */
  | ({ readonly kind: 'enter' } & SymbolicTask)
  /** About to perform an action of which only its name is known. It may perform its operands, any number of times. */
  | ({ readonly kind: 'unknown'; readonly name: string } & SymbolicTask)
  /** About to pass into or out of an opaque scope. */
  | { readonly kind: 'boundary'; readonly name: string; readonly scope: SymbolicScope; readonly next: Focus };

export type ControlOf<Kind extends Focus['kind']> = Extract<Focus, { kind: Kind }>;

export type SymbolicFrame =
  model.Frame<SymbolicValue, SymbolicScope> | { readonly kind: 'boundary'; readonly scope: SymbolicScope };

export type Frames = { readonly frame: SymbolicFrame; readonly below: Frames } | undefined;

export interface Configuration {
  readonly control: Focus;
  readonly frames: Frames;
  readonly state: ReadonlyMap<SymbolicLocation, SymbolicValue>;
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

/** The local cells that an action in this scope can reach, if only by way of a call. */
export function localsOf(scope: SymbolicScope): SymbolicLocation[] {
  return scopesFrom(scope).flatMap(({ cells }) => [...cells.values()]);
}

export function read({ state }: Pick<Configuration, 'state'>, location: SymbolicLocation): SymbolicValue {
  return present(state.get(location));
}
