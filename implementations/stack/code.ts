// Flat, variable-free stack code: all that a back end ever sees.
import type { Origin } from '../../theories/terms/action';
import { integers, type Letter } from '../../theories/terms/domain';
import type { Domains, Sort } from '../../theories/terms/sort';
import { HeapOperation } from '../heap-code';
import type { Computation, Primitive } from '../machine-code';

export type Instruction = { readonly at?: Origin } &
  /** Of a heap domain, it pushes only a blank, which nothing looks at. */
  (
    | { readonly op: 'push'; readonly word: bigint; readonly domain: Letter }
    /** A store that `declares` makes the cell a new one, apart from any that a closure holds. */
    | { readonly op: 'load' | 'store'; readonly cell: number; readonly declares?: boolean }
    /** `routine` is the body of the closure that it makes. */
    | { readonly op: 'heap'; readonly operation: HeapOperation; readonly routine?: number }
    | { readonly op: 'compute'; readonly operator: Computation }
    /** Replaces the top `takes` values. `order` lists the new ones from the bottom up, by their old places. */
    | { readonly op: 'shuffle'; readonly takes: number; readonly order: readonly number[] }
    /** `subject` is the number of an array or of a text, for a primitive that has one. */
    | { readonly op: 'primitive'; readonly primitive: Primitive; readonly subject: number }
    /** A `loop` is a label that counts as a step. Every jump backward goes to one, and no jump goes into its body. */
    | { readonly op: 'label' | 'loop'; readonly label: number; readonly uncounted?: boolean }
    /** `unless` takes a truth value, and jumps if it is false. */
    | { readonly op: 'jump' | 'unless'; readonly label: number }
    /** The call's own label is its return address. It is `guarded` if a catch around it awaits an escape from the callee. */
    | {
        readonly op: 'call';
        readonly routine: number;
        readonly sort: Sort;
        readonly label: number;
        readonly guarded?: boolean;
      }
    /** Calls the routine of the closure on top, whose first argument is that closure. */
    | { readonly op: 'enact'; readonly sort: Sort; readonly label: number; readonly guarded?: boolean }
    | { readonly op: 'return' }
    /** The message goes on with the values taken, topmost first. */
    | { readonly op: 'fault'; readonly message: string; readonly shown: Domains }
  );

export type InstructionOf<Op extends Instruction['op']> = Instruction & { readonly op: Op };

/** The main program, a procedure, or a `fix` that is not a loop. Its first argument is on top. */
export interface Routine {
  readonly name: string;
  readonly sort: Sort;
  /** Its instructions are those from `start`, which is a label, up to but not including `end`. */
  readonly start: number;
  readonly end: number;
  /** The cells that it declares and that no other routine names. They can live in its frame. */
  readonly privates: readonly number[];
  /** Whether it can call itself, in any number of steps. If so, a call that it makes saves its private cells. */
  readonly recursive: boolean;
}

export interface StackProgram {
  readonly code: readonly Instruction[];
  /** The first is the main program. */
  readonly routines: readonly Routine[];
  /** Whether it has heap values. Each cell that a scope declares is then private to one routine. */
  readonly heap: boolean;
  /** The data types whose values need tags. */
  readonly tested: ReadonlySet<Letter>;
  readonly cells: readonly string[];
  readonly arrays: readonly string[];
  readonly texts: readonly string[];
  /** The address of each label. */
  readonly addresses: readonly number[];
  /** For each address: the routine that it lies in, and how many values that routine has on the stack there. */
  readonly owners: readonly number[];
  readonly heights: readonly number[];
}

/** How many values an instruction takes from the stack, and how many it then puts there. */
export function effectOf(instruction: Instruction): readonly [takes: number, gives: number] {
  switch (instruction.op) {
    case 'push':
    case 'load':
      return [0, 1];
    case 'store':
    case 'unless':
      return [1, 0];
    case 'compute':
      return [instruction.operator.source.length, 1];
    case 'shuffle':
      return [instruction.takes, instruction.order.length];
    case 'primitive':
      return [instruction.primitive.sort.source.length, instruction.primitive.sort.target.length];
    case 'heap':
      return [instruction.operation.sort.source.length, instruction.operation.sort.target.length];
    case 'call':
    case 'enact':
      return [instruction.sort.source.length, instruction.sort.target.length];
    case 'fault':
      return [instruction.shown.length, 0];
    case 'label':
    case 'loop':
    case 'jump':
    case 'return':
      return [0, 0];
  }
}

/** The greatest height of the stack over some addresses. */
export function greatestHeight({ heights }: StackProgram, from: number, to: number): number {
  return heights.slice(from, to).reduce((most, height) => Math.max(most, height), 0);
}

export function fallsThrough({ op }: Instruction): boolean {
  return op !== 'jump' && op !== 'return' && op !== 'fault';
}

export function isJump(instruction: Instruction): instruction is InstructionOf<'jump' | 'unless'> {
  return instruction.op === 'jump' || instruction.op === 'unless';
}

export function isAccess(instruction: Instruction): instruction is InstructionOf<'load' | 'store'> {
  return instruction.op === 'load' || instruction.op === 'store';
}

export function isCall(instruction: Instruction): instruction is InstructionOf<'call' | 'enact'> {
  return instruction.op === 'call' || instruction.op === 'enact';
}

/** The routine that an instruction calls, or makes a closure of. */
export function routineOf(instruction: Instruction): number | undefined {
  return instruction.op === 'call' || instruction.op === 'heap' ? instruction.routine : undefined;
}

export const duplicate: Instruction = { op: 'shuffle', takes: 1, order: [0, 0] };
export const exchange: InstructionOf<'shuffle'> = { op: 'shuffle', takes: 2, order: [1, 0] };

export function blanks(row: Domains): Instruction[] {
  return Array.from(row, (domain) => ({ op: 'push', word: 0n, domain }));
}

export function pushing(n: number): Instruction {
  return { op: 'push', word: BigInt(n), domain: integers.letter };
}

export function setting(cell: number, n: number): Instruction[] {
  return [pushing(n), { op: 'store', cell }];
}

export function mayFault(instruction: Instruction): boolean {
  if (instruction.op === 'heap') return instruction.operation.faults === true;
  return instruction.op === 'fault' || (instruction.op === 'primitive' && instruction.primitive.faults);
}

/** Where each label stands. */
export function addressesIn(code: readonly Instruction[]): Map<number, number> {
  const addresses = new Map<number, number>();
  code.forEach((it, i) => (it.op === 'label' || it.op === 'loop') && addresses.set(it.label, i));
  return addresses;
}

/** The cells that a call made in this routine saves, and its return restores. */
export function savedBy({ recursive, privates }: Routine): readonly number[] {
  return recursive ? privates : [];
}

/** The label of the instruction at an address, which must have one. */
export function labelAt({ code }: StackProgram, address: number): number {
  const instruction = code[address];
  if (!('label' in instruction)) throw new Error(`no label at ${address}`);
  return instruction.label;
}
