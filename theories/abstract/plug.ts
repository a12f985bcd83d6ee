// From the right side of an implementation's equation, with holes, to an action. Nothing that is plugged in is captured.
import { letterOf } from '../notation/metavariable';
import type { Action, Index } from '../terms/action';
import { bind, fix, produce, recur, revised, withOperands } from '../terms/build';
import { fresh } from '../terms/names';
import { variable, withValueOperands, type Value } from '../terms/value';
import type { Span } from '../text/source';
import { fold, hasPart, operandsOf, partsOf } from '../traverse';

export interface Template {
  readonly action: Action;
  /** The variables that it binds or uses, of both kinds. */
  readonly variables: readonly string[];
  /** Those that could capture something. The others keep their names, whatever is plugged in. */
  readonly capturing: readonly string[];
}

/** Whether something is plugged in here: an action, a value, or the name of a variable such as `X`. */
function isSocket(part: Action): boolean {
  const names = [...part.free, ...('variable' in part ? [part.variable] : [])];
  if (part.kind === 'hole' || names.some((name) => letterOf(name) !== undefined)) return true;
  return part.kind === 'produce' && hasPart(part.value, ({ kind }) => kind === 'hole');
}

export function templateOf(action: Action): Template {
  const parts = partsOf(action);
  const namesOf = (some: readonly Action[]): string[] => [
    ...new Set(some.flatMap((part) => ('variable' in part ? part.variable : []))),
  ];
  const open = parts.filter((part) => hasPart(part, isSocket));
  return { action, variables: namesOf(parts), capturing: namesOf(open) };
}

export interface Plugging {
  readonly term: (name: string) => Action | Value;
  readonly name: (name: string) => readonly Index[];
  readonly terms: readonly (Action | Value)[];
  /** The one variable that is meant to capture: its name in the template, and its real one. */
  readonly variable?: readonly [placeholder: string, name: string];
  readonly at: Span | undefined;
}

export const isAction = (term: Action | Value): term is Action => 'calls' in term;

function renaming({ variables, capturing }: Template, { terms, variable: kept }: Plugging): Map<string, string> {
  const renamed = new Map(kept && [kept]);
  const isUsed = (name: string): boolean =>
    name === kept?.[1] || terms.some((term) => term.free.has(name) || (isAction(term) && term.calls.has(name)));
  for (const name of capturing) {
    if (renamed.has(name) || !isUsed(name)) continue;
    const taken = [...variables, ...renamed.values()];
    renamed.set(
      name,
      fresh(name, (other) => isUsed(other) || taken.includes(other)),
    );
  }
  return renamed;
}

export function plug(template: Template, plugging: Plugging): Action {
  const { term, at } = plugging;
  const renamed = template.variables.length === 0 ? undefined : renaming(template, plugging);
  const nameOf = (name: string): string => renamed?.get(name) ?? name;
  const inValue = (value: Value, operands: Value[]): Value => {
    if (value.kind === 'hole') return term(value.name) as Value;
    return value.kind === 'variable' ? variable(nameOf(value.name), value.domain) : withValueOperands(value, operands);
  };
  return fold<Action, Action>(template.action, operandsOf, (action, operands) => {
    if (action.kind === 'hole') return term(action.name) as Action;
    if (action.kind === 'produce') return produce(fold(action.value, operandsOf, inValue), at);
    if (action.kind === 'bind') return bind(variable(nameOf(action.variable), action.source[0]), operands[0]);
    if (action.kind === 'fix') return fix(nameOf(action.variable), operands[0], at);
    if (action.kind === 'recur') return recur(nameOf(action.variable), action);
    if (action.kind !== 'operation') return withOperands(action, operands, at);
    const indices = action.indices.flatMap((index) => (index.unknown ? plugging.name(index.text) : [index]));
    return revised(action, { indices, operands, at });
  });
}
