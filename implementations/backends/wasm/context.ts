// What the code for an operator can ask of the function that it is emitted into. Expressions are folded WAT.
import type { Width } from '../../runtime/arrays';
import type { Interval } from '../intervals';
import type { Layout } from './layout';

/** An array's lowest index and length, and the address of its elements. */
export interface Window {
  readonly low: bigint;
  readonly length: number;
  readonly base: number;
}

export function indicesOf({ low, length }: Window): Interval {
  return { low, high: low + BigInt(length) - 1n };
}

export interface WasmOperand extends Interval {
  /** Cheap and free of effects, so it may be used more than once. */
  readonly code: string;
}

/** The functions that a module may import. */
export const hostFunctions = {
  /** Whether the next thing in the input is an integer that fits in 64 bits. It consumes nothing. */
  hasint: { params: [], results: ['i32'] },
  readint: { params: [], results: ['i64'] },
  readbyte: { params: [], results: ['i32'] },
  eof: { params: [], results: ['i32'] },
  /** Is given the high half of an integer, then the low half. */
  writeint: { params: ['i32', 'i32'], results: [] },
  writebyte: { params: ['i32'], results: [] },
  writetext: { params: ['i32'], results: [] },
} as const;

export type HostFunction = keyof typeof hostFunctions;

export interface WasmContext {
  readonly emit: (...lines: string[]) => void;
  /** Hands the run to the exact tier, just before the current instruction. It may do so when there is no need. */
  readonly stopIf: (condition: string) => void;
  /** Keeps a value in the one scratch local, and gives the expression that reads it. */
  readonly hold: (value: string) => string;
  readonly host: (name: HostFunction, ...operands: string[]) => string;
  readonly window: (array: number) => Window | { readonly keptAt: ReturnType<Layout['window']> };
  readonly width: (array: number) => Width;
  /** Whether an element of -2^63 may be the mark of a larger one. */
  readonly marked: boolean;
  readonly layout: Layout;
}
