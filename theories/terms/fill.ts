import { present } from '../collections';
import type { Span } from '../text/source';
import { fold, operandsOf } from '../traverse';
import type { Action, Index, Operation, Origin } from './action';
import { produce, revised, withOperands } from './build';
import { datumOf, structureOf, type Letter } from './domain';
import { constant, integer, valueHole, withValueOperands, type Value } from './value';

/** What a token of a program stands for: a name, a text or a number. */
export interface TokenValue extends Index {
  readonly integer?: bigint;
  readonly at?: Span;
}

/** What the holes of an equation's right side stand for. The actions are closed, so nothing can be captured. */
export interface Filling {
  readonly action: (name: string) => Action | undefined;
  readonly token: (name: string) => TokenValue | undefined;
  /** A constant that the static side has handed to the phrase. */
  readonly constant?: (name: string) => Value | undefined;
  /** Parts of the template that are the same in every phrase, filled already. */
  readonly ready?: ReadonlyMap<Action, Action>;
  /** The phrase that the result is the meaning of. */
  readonly at?: Span;
  /** Whether a value that is the same in every phrase may go without an origin, to save a copy. */
  readonly sparing?: boolean;
  /** Adds to the origin of one of the template's operations. */
  readonly originOf?: (operation: Operation, at: Span) => Origin;
}

/** A token as an integer, a real or a text. */
export function tokenAs(domain: Letter, token: TokenValue): Value | undefined {
  const kind = structureOf(domain, 'real', 'text')?.kind;
  if (kind !== undefined) return constant(domain, datumOf(kind === 'real' ? Number(token.text) : token.text));
  return token.integer === undefined ? undefined : integer(token.integer);
}

function fillValue(template: Value, filling: Filling): Value {
  if (template.kind === 'variable' || template.kind === 'constant') return template;
  return fold<Value, Value>(template, operandsOf, (value, operands) => {
    const token = value.kind === 'hole' ? filling.token(value.name) : undefined;
    if (token?.unknown) return valueHole(token.text, value.domain);
    const handed = value.kind === 'hole' ? filling.constant?.(value.name) : undefined;
    return handed ?? (token && tokenAs(value.domain, token)) ?? withValueOperands(value, operands);
  });
}

/** One operation of a template, over operands that are filled already. */
export function fillOperation(
  action: Operation,
  operands: readonly Action[],
  { token, at: phrase, originOf }: Pick<Filling, 'token' | 'at' | 'originOf'>,
): Operation {
  let [{ indices }, name]: [Operation, TokenValue?] = [action];
  for (let i = indices.length - 1; i >= 0; i--) {
    const found = indices[i].quoted ? undefined : token(indices[i].text);
    if (found !== undefined) [indices, name] = [indices.with(i, found), found];
  }
  // What goes wrong with a name is best shown at the name.
  const at = (action.operator.subject === 'text' ? undefined : name?.at) ?? phrase;
  return revised(action, { indices, operands, at: at && (originOf?.(action, at) ?? at) }) as Operation;
}

export function fill(template: Action, filling: Filling): Action {
  const { ready } = filling;
  const filled = (action: Action, operands: readonly Action[]): Action => {
    if (ready?.has(action)) return present(ready.get(action));
    if (action.kind === 'hole') return filling.action(action.name) ?? action;
    if (action.kind === 'produce') {
      const value = fillValue(action.value, filling);
      return value === action.value && filling.sparing ? action : produce(value, filling.at);
    }
    return action.kind === 'operation'
      ? fillOperation(action, operands, filling)
      : withOperands(action, operands, filling.at);
  };
  const partsOf = (action: Action): readonly Action[] => (ready?.has(action) ? [] : action.operands);
  // Each phrase of a program fills a small template, and a plain recursion does that much sooner than `fold`.
  const directly = (action: Action): Action => {
    const parts = partsOf(action);
    if (parts.length === 2) return filled(action, [directly(parts[0]), directly(parts[1])]);
    return filled(action, parts.length === 0 ? parts : parts.map(directly));
  };
  return template.size < 500 ? directly(template) : fold(template, partsOf, filled);
}
