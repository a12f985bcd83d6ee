// Stack code with its shuffles resolved: the form that each back end spells out in its own language.
import { Letter } from '../../theories/terms/domain';
import type { Computation, Cursor, Primitive } from '../machine-code';
import type { InstructionOf } from '../stack/code';

export type Location = { readonly kind: 'register' | 'cell'; readonly index: number };

export type Operand = Location | { readonly kind: 'constant'; readonly value: bigint; readonly domain?: Letter };

/** The routine's part of the stack: slot i is in register i for each i below `settled`, and the rest are in `above`. */
export interface Slots {
  readonly settled: number;
  readonly above: readonly Operand[];
}

export interface StatementBase {
  /** The instruction that it came from, and the stack before that. With these, the stack machine can take over. */
  readonly address: number;
  readonly slots: Slots;
  readonly operands: readonly Operand[];
}

export type StatementForm =
  | { readonly kind: 'move'; readonly to: Location }
  /** A constant that does not fit in 64 bits. No operand is one. */
  | { readonly kind: 'large'; readonly to: Location; readonly value: bigint }
  /** One that `wraps` may be computed modulo 2^64. Then nothing may take over until its result has been used. */
  | { readonly kind: 'compute'; readonly to: Location; readonly operator: Computation; readonly wraps?: boolean }
  /** It is its primitive's `Site`. */
  | { readonly kind: 'primitive'; readonly to?: Location; readonly primitive: Primitive; readonly subject: number }
  | { readonly kind: 'heap'; readonly to?: Location; readonly instruction: InstructionOf<'heap'> }
  | { readonly kind: 'label' | 'loop' | 'jump'; readonly label: number; readonly uncounted?: boolean }
  /** Jumps unless the operator holds of the operands; without an operator, unless the one operand is true. */
  | { readonly kind: 'unless'; readonly label: number; readonly operator?: Computation }
  /** The results go in the registers from `base` up. So do the arguments, unless the program has heap values. */
  | { readonly kind: 'call'; readonly base: number; readonly instruction: InstructionOf<'call'> }
  | { readonly kind: 'enact'; readonly base: number; readonly instruction: InstructionOf<'enact'> }
  | { readonly kind: 'return' }
  | { readonly kind: 'fault'; readonly instruction: InstructionOf<'fault'> };

/** At a label, a jump or a call, all slots are settled. */
export type RegisterStatement = StatementBase & StatementForm;

/** A `safe` statement needs no check. */
export type PlannedStatement = RegisterStatement & { readonly safe?: boolean; readonly cursor?: Cursor };

export type StatementOf<Kind extends RegisterStatement['kind']> = RegisterStatement & { readonly kind: Kind };

export function fits(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

export const register = (index: number): Location => ({ kind: 'register', index });
export const cellAt = (index: number): Location => ({ kind: 'cell', index });

/** A number for each location, to keep things by. */
export const keyOf = ({ kind, index }: Location): number => (kind === 'cell' ? -1 - index : index);

export function isAt(operand: Operand, { kind, index }: Location): boolean {
  return operand.kind === kind && operand.index === index;
}

/** Whether a statement's second operand is a constant that passes a test. */
export function withConstant(test: ((b: bigint) => boolean) | undefined, { operands }: RegisterStatement): boolean {
  return operands[1]?.kind === 'constant' && test?.(operands[1].value) === true;
}

/** The location that a statement assigns, if any. A call's results are not counted. */
export function writtenBy(statement: RegisterStatement): Location[] {
  return 'to' in statement && statement.to ? [statement.to] : [];
}

/** Whether a register is an operand of a statement, just once, and nothing needs it afterwards. */
export function usesUp({ slots: { settled, above }, operands }: RegisterStatement, location: Location): boolean {
  const copies = Number(location.index < settled) + above.filter((slot) => isAt(slot, location)).length;
  return location.kind === 'register' && copies === 1 && operands.some((operand) => isAt(operand, location));
}

/** The cells that statements name, the most used first. A use inside a loop counts for more. */
export function cellsByUse(
  statements: readonly RegisterStatement[],
  weight: (statement: RegisterStatement) => number,
): [cell: number, uses: number][] {
  const uses = new Map<number, number>();
  for (const statement of statements) {
    for (const operand of [...writtenBy(statement), ...statement.operands]) {
      if (operand.kind === 'cell') uses.set(operand.index, (uses.get(operand.index) ?? 0) + weight(statement));
    }
  }
  return [...uses].sort((a, b) => b[1] - a[1]);
}
