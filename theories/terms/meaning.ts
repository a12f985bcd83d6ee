// The terms in which an operator's meaning is stated. It cannot look inside a value V, so the one statement is read on
// data by the model, on symbolic terms by the prover and the verifier, and on nothing at all to find its effects.
import type { Datum, Domain, Letter } from './domain';
import type { Sort } from './sort';
import type { ValueOperator } from './value-operators';

/** Bytes that are still to be read. */
export interface ByteStream {
  /** The byte so far ahead, or -1 past the end. */
  readonly peek: (ahead?: number) => number;
  readonly advance: () => void;
  /** Seconds since the run began. */
  readonly now: () => number;
}

/** One thing that can be learnt of the input. The prover knows it by its name, and by its `range` if it has one. */
export interface Scan {
  readonly name: string;
  readonly domain: Domain;
  readonly range?: readonly [low: bigint, high: bigint];
  /** Whether it consumes input; and if so, whether it may consume more when it is repeated at once. */
  readonly consumes: 'nothing' | 'once' | 'always';
  readonly run: (input: ByteStream) => Datum;
}

/** One part of every object of a domain. If it has a `key`, it is a table, with an element for each. */
export interface Field {
  readonly name: string;
  readonly owner: Letter;
  readonly key?: Letter;
  readonly element: Letter;
  /** What a new object has here. Without it, a meaning must not read what has not been written. */
  readonly blank?: Datum;
}

/** Objects, which have identity; and the variable that the operation is about. */
export interface Heap<V> {
  create(domain: Letter, fields: readonly Field[]): V;
  get(field: Field, object: V, key?: V): V;
  set(field: Field, object: V, key: V | undefined, value: V): void;
  declare(value: V): void;
  isDefined(): V;
  /** These two are for a variable that is defined. */
  lookUp(): V;
  rebind(value: V): void;
}

/** What a static action can ask of the compiler, about the operation in hand. */
export interface Compiling<V> {
  place(): V;
  /** The message is the operation's text, and then `rest`. */
  report(kind: 'reject' | 'warn', rest: V, place: V | undefined): void;
  hand(value: V): void;
}

/** Values and state. The cell, the array and the text are those that the operation is about. */
export interface State<V> {
  constant(domain: Domain, datum: Datum): V;
  apply(operator: ValueOperator, operands: readonly V[]): V;
  /** Faults with this message unless the test holds. */
  require(test: V, message: string): void;
  contents(): V;
  assign(value: V): void;
  element(index: V): V;
  store(index: V, value: V): void;
  read(scan: Scan): V;
  /** Writes an integer in decimal, one from 0 to 255 as a byte, or a text in UTF-8. */
  write(as: 'numeral' | 'byte' | 'text', value: V): void;
  writeText(): void;
  heap(): Heap<V>;
  /** Present at compile time. */
  readonly compiling?: Compiling<V>;
}

export type Quantifier = 'forall' | 'exists';

/** How an operation goes on, once it has done with the state. */
export type Continuation<V> = { readonly values: readonly V[] } & (
  | { readonly kind: 'give' }
  /** Carries the values to the nearest `guard` that has its subject and its annotation's source. */
  | { readonly kind: 'escape' }
  /** Ends the run. The message is the text, or else the subject, followed by the values. */
  | { readonly kind: 'fault'; readonly text?: string }
  /** Performs the first operand. After an escape, the second takes what that carries, and then what was set aside. */
  | { readonly kind: 'guard'; readonly setAside: readonly V[] }
  /** Performs the operand, or the procedure that is the subject, with new cells for what it declares. */
  | { readonly kind: 'scope' | 'call' }
  /** Gives a closure of the operand, which will take these values before any others. */
  | { readonly kind: 'close' }
  /** Performs the closure that is the first value, on the rest. */
  | { readonly kind: 'enact' }
  /** States that the operand would give `tt`, which only the verifier heeds. */
  | { readonly kind: 'claim' }
  /** Inside a claim, gives whether the operand gives `tt` for all its inputs, or for some. Elsewhere it is a fault. */
  | { readonly kind: 'quantify'; readonly quantifier: Quantifier; readonly text: string }
);

/** The inputs come in the order of the operator's own source. */
export type Meaning = <V>(
  state: State<V>,
  inputs: readonly V[],
  operands: readonly Sort[],
  use: Use,
) => Continuation<V>;

/** What an operator that serves at many domains needs to know of one use. */
export interface Use extends Sort {
  readonly indices: readonly { readonly text: string }[];
}

export function give<V>(...values: V[]): Continuation<V> {
  return { kind: 'give', values };
}
