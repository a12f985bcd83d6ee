// What an operation on heap values is on each machine that has a heap. Each machine lays those values out in its own way.
import { entry, present } from '../theories/collections';
import type { Datum, Letter } from '../theories/terms/domain';
import type { Sort } from '../theories/terms/sort';
import type { ValueOperator } from '../theories/terms/value-operators';
import type { Piece } from './backends/c/context';
import type { Runtime } from './runtime';

/** What code can ask of the file, in JavaScript or in C, that it is emitted into. */
export interface Emitting {
  /** The data types of which the program ever asks the constructor. No other needs a tag. */
  readonly tested: ReadonlySet<Letter>;
  readonly need: (piece: Piece) => void;
  /** Makes sure of a piece, and gives a call of a function in it. */
  readonly call: (piece: Piece, name: string, ...operands: string[]) => string;
  /** The name of a definition that the file holds once for each key. It may refer to itself. */
  readonly shared: (key: unknown, stem: string, define: (name: string) => string) => string;
}

export interface HeapSite extends Emitting {
  /** What a fault needs to tell where it is. */
  readonly position: () => string;
  /** The name of the routine that the instruction is about. */
  readonly routine: string;
}

/** Each gives an expression, which needs no brackets. The operands are the same. */
export interface HeapText {
  /** The data types whose constructors it tells apart. */
  readonly tests?: readonly Letter[];
  /** For an operator of one operand: one instruction for it and for another that gives that operand, if there is one. */
  readonly after?: (inner: ValueOperator) => HeapOperation | undefined;
  readonly js: (site: HeapSite, ...operands: string[]) => string;
  readonly c: (site: HeapSite, ...operands: string[]) => string;
}

export interface ObjectRole {
  readonly kind: 'ref' | 'array' | 'record' | 'map';
  readonly verb: string;
  readonly domain: Letter;
}

/** What the simplifier may assume of an operation. If it has a result and cannot fault, it has no other effect. */
export type HeapRole =
  | { readonly kind: 'value'; readonly operator: ValueOperator }
  | { readonly kind: 'close'; readonly arity: number }
  | { readonly kind: 'captured'; readonly index: number }
  | { readonly kind: 'arity-is'; readonly count: number }
  | ObjectRole;

/** One instruction. Its last argument is on top, and it has at most one result. */
export interface HeapOperation extends HeapText {
  readonly name: string;
  readonly sort: Sort;
  readonly faults?: boolean;
  readonly role?: HeapRole;
  /** Present if all that it does is give this. */
  readonly constant?: Datum;
  /** On the stack machine, whose reals, texts and data are the model's. */
  readonly run: (site: { runtime: Runtime; address: number; routine: number }, ...words: never[]) => unknown;
}

/** The pieces of one file, in the order in which they were first needed. */
export function emitting(tested: ReadonlySet<Letter>): Emitting & { readonly pieces: ReadonlySet<Piece> } {
  const pieces = new Set<Piece>();
  const names = new Map<unknown, Map<string, string>>();
  let count = 0;
  return {
    tested,
    pieces,
    need: (piece) => void pieces.add(piece),
    call: (piece, name, ...operands) => (pieces.add(piece), `${name}(${operands.join(', ')})`),
    shared: (key, stem, define) => {
      const own = entry(names, key, () => new Map<string, string>());
      if (own.has(stem)) return present(own.get(stem));
      // The name of a cell has an underscore before its number.
      const name = `${stem.replace(/[^A-Za-z_]/g, '').replace(/_+$/, '')}${++count}`;
      own.set(stem, name);
      pieces.add({ text: define(name) });
      return name;
    },
  };
}

export function callOf(name: string, piece: Piece, faults = false): HeapText['js'] {
  return ({ call, position }, ...operands) => call(piece, name, ...operands, ...(faults ? [position()] : []));
}

/** The same call in both languages, of a function that each has in a piece of its own. */
export function calling(name: string, js: Piece, c: Piece): HeapText {
  return { js: callOf(name, js), c: callOf(name, c) };
}
