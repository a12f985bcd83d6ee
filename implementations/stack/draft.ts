// Stack code while it is being written: routines apart, labels not yet placed.
import { entry, range, type Bindings } from '../../theories/collections';
import type { Action, Origin } from '../../theories/terms/action';
import { Datum, Letter } from '../../theories/terms/domain';
import type { Sort } from '../../theories/terms/sort';
import { Domains } from '../../theories/terms/sort';
import { ValueOperator } from '../../theories/terms/value-operators';
import type { Recursive } from '../../theories/traverse';
import { isAccess, type Instruction } from './code';

/** What tells which escapes may come out of a call. */
export interface Callee {
  readonly callees: Set<Callee>;
  /** The channels of the escapes that leave it at a `throw` or `escape` of its own. */
  readonly throws: Set<string>;
}

export interface Draft extends Callee {
  readonly index: number;
  readonly name: string;
  readonly sort: Sort;
  /** A function stands for code that can be written only once every routine is known. */
  readonly code: (Instruction | (() => Instruction[]))[];
  /** The label before its one `return`. */
  readonly exit: number;
  readonly declared: number[];
}

/** A routine's finished code without its `return`, with the cells that it declares. */
export interface Body {
  readonly name: string;
  readonly sort: Sort;
  readonly code: readonly Instruction[];
  readonly declared: readonly number[];
}

/** For each cell, the one routine that names it, or `undefined` if several do. */
export function soleUsers(bodies: Iterable<readonly [number, Body]>): Map<number, number | undefined> {
  const users = new Map<number, number | undefined>();
  for (const [routine, { code }] of bodies) {
    for (const instruction of code) {
      if (!isAccess(instruction)) continue;
      const alone = !users.has(instruction.cell) || users.get(instruction.cell) === routine;
      users.set(instruction.cell, alone ? routine : undefined);
    }
  }
  return users;
}

/** Whether no other routine names a cell. A copy of the routine may then have a copy of the cell. */
export type Privacy = (cell: number, routine: number) => boolean;

export function privacyIn(bodies: readonly Body[]): Privacy {
  const users = soleUsers(bodies.entries());
  return (cell, routine) => !users.has(cell) || users.get(cell) === routine;
}

export interface Handler {
  readonly label: number;
  /** The height of the stack beneath the values that the escape carries. */
  readonly base: number;
}

/** Where an action stands in its routine. */
export interface Position {
  readonly draft: Draft;
  /** How many values lie beneath the action's own. */
  readonly base: number;
  /** The `fix`es around it, numbered from the outside. One that is a routine can be called. */
  readonly recursions: Bindings<{ readonly depth: number; readonly head: number; readonly routine?: Draft }>;
  /** The action is in tail position for those whose depth is above this. */
  readonly barrier: number;
  /** The catches around it within the routine, by channel. */
  readonly handlers: Bindings<Handler>;
}

/** Gives consecutive numbers to names. */
export class Numbering {
  private readonly numbers = new Map<string, number>();
  readonly names: string[] = [];

  of(name: string): number {
    return entry(this.numbers, name, () => this.names.push(name) - 1);
  }

  /** A new number, under a hidden name that recalls an old one's. */
  variantOf(number: number): number {
    return this.names.push(`${this.names[number].replace(/(#\d+)+$/, '')}#${this.names.length}`) - 1;
  }
}

export interface Drafting {
  readonly cells: Numbering;
  /** The cells of the variables that inner scopes declare. Any other variable is global. */
  readonly locals: Set<number>;
  /** Whether to leave out the tests for what a definition marks as impossible. */
  readonly trusting: boolean;
  readonly label: () => number;
  readonly flatten: (action: Action, position: Position) => Recursive<void>;
  /** The routine of a procedure, whether or not its declaration has been met yet. */
  readonly procedure: (name: string, sort: Sort) => Draft;
  /** Opens a routine's code, and gives the place of its body. */
  readonly begin: (draft: Draft, at?: Origin) => Position;
  readonly call: (callee: Draft, position: Position, at?: Origin) => void;
  /** A new routine that is the body of a closure; and a call of any such. */
  readonly closure: (sort: Sort) => Draft;
  readonly enact: (sort: Sort, position: Position, at?: Origin) => void;
  readonly compute: (operator: ValueOperator, position: Position, at?: Origin) => void;
  /** Turns the values on top of the stack into the texts that a run prints for them. The last is on top. */
  readonly show: (row: Domains, position: Position) => void;
  readonly constant: (domain: Letter, datum: Datum, at?: Origin) => Instruction;
  /** Code that carries the values on top of the stack out of the routine, to a catch on this channel. */
  readonly unwind: (channel: string, uncaught: Instruction, carried: number, position: Position) => Instruction[];
}

/** The place of an operand that is not in tail position, with some more values beneath it. */
export function inner(position: Position, beneath: number): Position {
  const { draft, base, recursions, barrier, handlers } = position;
  const depth = recursions?.item.depth ?? 0;
  return beneath === 0 && barrier === depth
    ? position
    : { draft, base: base + beneath, recursions, barrier: depth, handlers };
}

/** The same place, with some more values beneath it. */
export function above(position: Position, beneath: number): Position {
  const { draft, base, recursions, barrier, handlers } = position;
  return beneath === 0 ? position : { draft, base: base + beneath, recursions, barrier, handlers };
}

/** Removes some values from beneath the top `kept`. */
export function drop(count: number, kept = 0): Instruction[] {
  return count === 0 ? [] : [{ op: 'shuffle', takes: count + kept, order: range(kept).map((i) => count + i) }];
}
