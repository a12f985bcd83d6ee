// What the implementation of an extension theory provides. Each one is a file in extensions/.
import type { Operation, Operator } from '../theories/terms/action';
import type { Sort } from '../theories/terms/sort';
import type { Recursion } from '../theories/traverse';
import type { CContext } from './backends/c/context';
import type { Operand } from './backends/statement';
import type { WasmContext, WasmOperand } from './backends/wasm/context';
import type { Interval } from './backends/intervals';
import type { Rule } from './rewrite';
import type { Runtime } from './runtime';
import type { Drafting, Place } from './stack/draft';

/** Where a primitive stands: its address, for faults, and the number of its array or text. */
export interface Site {
  readonly address: number;
  readonly subject: number;
}

/** An operator that is one instruction, on every machine. Truth values are 0 and 1, and the last argument was on top. */
export interface Primitive {
  readonly operator: Pick<Operator, 'name' | 'subject'>;
  readonly sort: Sort;
  /** Whether it can fault, so that stand-alone code must know its position. */
  readonly faults?: boolean;
  readonly run: (runtime: Runtime, site: Site, a: bigint, b: bigint) => unknown;
  /** An expression, with the members of the runtime in scope. */
  readonly js: (site: Site, a: string, b: string) => string;
  /** Emits any checks, and gives an expression. Whatever is unusual it leaves to the exact tier. */
  readonly wasm: (context: WasmContext, site: Site, a: WasmOperand, b: WasmOperand) => string;
  /** Ranges of the operands for which its WebAssembly is faster, and that are usual enough to hope for. */
  readonly hopes?: (a: Interval, b: Interval) => readonly Interval[];
  /** Whether, given this second operand, it cannot fail and needs only the low 64 bits of the first. */
  readonly masks?: (b: Operand) => boolean;
  /** Whether, given this second operand, it cannot fail and depends on its operands alone. */
  readonly total?: (b: Operand) => boolean;
  /** The range of its result. */
  readonly range?: (a: Interval, b: Interval) => Interval;
  /** An index that is `sure` is known to lie in its array's window. */
  readonly c: (context: CContext, site: Site & { readonly sure?: boolean }, a: string, b: string) => string;
}

/** Emits the stack code of an operator that is more than one instruction. `yield` the code of an operand. */
export type Control = (action: Operation, place: Place, drafting: Drafting) => Recursion<void>;

export interface Extension {
  readonly primitives?: readonly Primitive[];
  readonly controls?: ReadonlyMap<Operator, Control>;
  /** How to eliminate a variable that is used inside one of its operators. */
  readonly binderRules?: readonly Rule[];
}

export function primitive(operator: Operator, code: Omit<Primitive, 'operator' | 'sort'>): Primitive {
  if (typeof operator.sort === 'function') throw new Error(`${operator.name} has no fixed sort`);
  return { operator, sort: operator.sort, ...code };
}

/** The control of an operator that has no operands to flatten. */
export function leaf(emit: (action: Operation, place: Place, drafting: Drafting) => void): Control {
  return function* (action, place, drafting) {
    yield* [];
    emit(action, place, drafting);
  };
}
