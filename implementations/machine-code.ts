// What a domain, a value operator and a one-instruction operator are on each machine. Every machine holds integer words.
import type { Operator } from '../theories/terms/action';
import type { Datum } from '../theories/terms/domain';
import type { Sort } from '../theories/terms/sort';
import type { ValueOperator } from '../theories/terms/value-operators';
import type { CContext, CExpression } from './backends/c/context';
import type { Interval } from './backends/intervals';
import type { WasmContext, WasmOperand } from './backends/wasm/context';
import { Emitting } from './heap-code';
import type { Runtime } from './runtime';

/** A word for each element of a domain. Some element must have the word 0, which every place starts with. */
export interface Representation<Element = Datum> {
  encode(element: Element): bigint;
  decode(word: bigint): Element;
  /** Expressions over a word, for what a run prints: any value in JavaScript, and a string in C. */
  js(word: string): string;
  c(word: string): string;
}

/** How exact a result in C must be: it is `safe` from overflow, or only its low 64 bits matter. */
export interface Precision {
  readonly safe?: boolean;
  readonly wraps?: boolean;
}

/** A value operator, on words. For a test, `js` gives a boolean and `wasm` an i32. */
export interface ValueCode {
  /** A sum or a product of its operands and constants. It can then be computed modulo 2^64, and be linear in a counter. */
  readonly arithmetic: 'sum' | 'product' | 'neither';
  /** The range of its true result, which may not fit in 64 bits. */
  readonly range: (a: Interval, b: Interval) => Interval;
  readonly js: (a: string, b: string) => string;
  /** The same where an integer is a number until it outgrows one, and a truth value is a boolean. */
  readonly small?: (context: Emitting, a: string, b: string) => string;
  /** Unless the result is `safe` from overflow, this emits a check that leaves the run to the exact tier. */
  readonly wasm: (a: WasmOperand, b: WasmOperand, context: WasmContext, safe: boolean) => string;
  readonly c: (a: CExpression, b: CExpression, context: CContext, precision: Precision) => CExpression;
  /** Of a test: its opposite in C; what its outcome tells of its operands; and its outcome, if their ranges decide it. */
  readonly opposite?: (a: CExpression, b: CExpression) => CExpression;
  readonly narrowed?: (holds: boolean, a: Interval, b: Interval) => readonly Interval[];
  readonly decided?: (a: Interval, b: Interval) => boolean | undefined;
  /** Of a comparison: which operand it says is the lesser, and whether they may not be equal. */
  readonly order?: { readonly lesser: 0 | 1; readonly strict: boolean };
  /** Of a test of equality: whether it holds of equal operands. */
  readonly equal?: boolean;
  /** Of a connective: the truth value that all its operands have just when it comes out this way, if there is one. */
  readonly implies?: (holds: boolean) => boolean | undefined;
  /** Of a sum that can step a counter: whether it adds its second operand or a constant to its first, or subtracts it. */
  readonly step?: 'up' | 'down';
}

/** A value operator as an instruction. The stack machine runs its own `compute`, between the representations. */
export interface Computation extends ValueOperator, ValueCode {
  readonly run: (a: bigint, b: bigint) => bigint;
}

/** How a subscript goes by the cursor. One that `sets` it makes sure of every offset in the `span`. */
export interface Cursor {
  readonly sets: boolean;
  readonly offset: number;
  readonly span: { readonly low: number; readonly high: number };
}

/** Where a primitive stands: its address, for faults, and the number of its array or text. */
export interface Site {
  readonly address: number;
  readonly subject: number;
  /** Of a subscript: whether it is known to lie in its array's window; or how it goes by the cursor. */
  readonly safe?: boolean;
  readonly cursor?: Cursor;
}

/** An operator that is one instruction. It has at most two arguments, the last on top, and at most one result. */
export interface PrimitiveCode {
  readonly run: (runtime: Runtime, site: Site, a: bigint, b: bigint) => unknown;
  /** An expression, with the members of the runtime in scope. */
  readonly js: (site: Site, a: string, b: string) => string;
  /** Emits any checks, and gives an expression. Whatever is unusual it leaves to the exact tier. */
  readonly wasm: (context: WasmContext, site: Site, a: WasmOperand, b: WasmOperand) => string;
  readonly c: (context: CContext, site: Site, a: string, b: string) => string;

  // The rest only make code faster. Without them, a back end assumes nothing.
  /** As for a value operator. */
  readonly small?: (context: Emitting, site: Site, a: string, b: string) => string;
  /** Whether it only reads or writes the element of its array at its first operand. */
  readonly subscripts?: boolean;
  /** Ranges of the operands for which its WebAssembly is faster, and that are usual enough to assume. */
  readonly usual?: (a: Interval, b: Interval) => readonly Interval[];
  /** Whether, with this constant as its second operand, it cannot fail and needs only the low 64 bits of the first. */
  readonly masks?: (b: bigint) => boolean;
  /** Whether, with this constant as its second operand, it cannot fail and depends on its operands alone. */
  readonly total?: (b: bigint) => boolean;
  /** Whether, with this constant as its second operand, its WebAssembly is just an expression. */
  readonly plain?: (b: bigint) => boolean;
  /** Whether, with operands in these ranges, it just gives the first. */
  readonly keeps?: (a: Interval, b: Interval) => boolean;
  /** The range of its result. */
  readonly range?: (a: Interval, b: Interval) => Interval;
}

export interface Primitive extends PrimitiveCode {
  readonly operator: Pick<Operator, 'name' | 'subject'>;
  readonly sort: Sort;
  /** Whether stand-alone code must know its position. */
  readonly faults: boolean;
}
