// First-order Kid, as the optimiser holds it. Two things are left implicit until it is shown (see `explicit.ts`): the
// statements of a block stand in the order of their effects, and a WLoop holds its body in place.
import { primitiveOf, type Constant } from '../../theories/kid/primitives';
import { isCase, type Atom, type Block, type KidVariable, type Statement } from '../../theories/kid/term';
import type { VariableMap } from '../../theories/kid/variable-map';
import type { Action, Operation } from '../../theories/terms/action';
import { basicDomainOf, integers, type Letter } from '../../theories/terms/domain';
import { constant, type Value } from '../../theories/terms/value';

/** What an effect can do, as far as the code around it is concerned. */
export type Role =
  /** Only computes, by operators that Kid does not have. */
  | 'pure'
  /** Reads or writes a cell of the store. */
  | 'load'
  | 'save'
  /** Reads or writes an element of an array. */
  | 'fetch'
  | 'store'
  /** Reads, writes or faults, and so must keep its turn, but sees no cell and no array. */
  | 'observable'
  /** Leaves for a place that may look at any cell. */
  | 'exit'
  /** May read and change anything. */
  | 'opaque';

export interface Effect extends Statement {
  readonly form: 'Do';
  readonly role: Role;
  /** Its atoms are the values of this action's free variables, and then of its source. */
  readonly action: Action;
}

/**
 * What is optimised in one piece: a program, a procedure's body, or an operand of an opaque action. The last result of
 * a loop's body says whether to go round again.
 */
export interface Unit {
  readonly body: Block;
  /** The serial from which its variables start. */
  readonly first: number;
  /** The cell in which a variable can be kept from the start, since it is assigned there before anything looks. */
  readonly homes: VariableMap<string>;
  /** The domain of each variable that is no integer. */
  readonly domains: VariableMap<Letter>;
  /** The variables that stay value variables: the action's free ones, and parameters that no cell is to hold. */
  readonly named: ReadonlyMap<Atom, string>;
  /** The declarations of the scopes inside it, which it has dissolved. */
  readonly declarations: readonly Operation[];
  /** The opaque effects that have operands. Each of those is a unit of its own. */
  readonly nested: readonly Effect[];
}

/** A constant of a domain that Kid does not have. */
export interface Literal extends Constant {
  readonly value: Value;
}

export function constantOf(atom: Atom): Value | undefined {
  return typeof atom === 'object' ? (atom as Partial<Literal>).value : constant(basicDomainOf(atom).letter, atom);
}

export function domainOfAtom(atom: Atom, { domains }: Pick<Unit, 'domains'>): Letter {
  return domains.get(atom) ?? constantOf(atom)?.domain ?? integers.letter;
}

export function isEffect(statement: Statement): statement is Effect {
  return statement.form === 'Do';
}

export function roleOf(statement: Statement): Role | undefined {
  return isEffect(statement) ? statement.role : undefined;
}

const isSmall = (atom: Atom): boolean => typeof atom === 'bigint' && atom < 2n ** 32n && atom > -(2n ** 32n);

/** A product of two unknowns can reach the limit on integers in a few rounds of a loop, and so end the run. */
export function mayGrow({ form, atoms }: Statement): boolean {
  return form === '*' && !atoms.some(isSmall);
}

export function mayFault({ form, atoms: [, divisor] }: Statement): boolean {
  return primitiveOf(form)?.divide !== undefined && (typeof divisor !== 'bigint' || divisor === 0n);
}

/** Whether a statement, or one inside it, passes a test. A unit is nested only so deep, so this may recurse. */
export function contains(statement: Statement, test: (statement: Statement) => boolean): boolean {
  if (test(statement)) return true;
  for (const { statements } of statement.blocks) for (const inner of statements) if (contains(inner, test)) return true;
  return false;
}

/** Whether it only computes, so that nothing but its values shows that it ran; products aside. */
export function isSilent(statement: Statement): boolean {
  if (isEffect(statement)) return statement.role === 'load' || statement.role === 'fetch' || statement.role === 'pure';
  return isCase(statement) || (statement.form !== 'WLoop' && !mayFault(statement));
}

export type Variables = readonly KidVariable[];
