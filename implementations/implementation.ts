// The implementation of a theory: one record for each thing that it declares. To leave one out is a type error.
import { DomainFormer } from '../theories/signature';
import type { Action, Operation, Operator } from '../theories/terms/action';
import type { Domain } from '../theories/terms/domain';
import type { Variable } from '../theories/terms/value';
import type { ValueOperator } from '../theories/terms/value-operators';
import { reject } from '../theories/text/diagnostic';
import type { Members, Theory } from '../theories/theory';
import type { Recursive } from '../theories/traverse';
import { HeapText } from './heap-code';
import type { PrimitiveCode, Representation, ValueCode } from './machine-code';
import type { Drafting, Position } from './stack/draft';

/** An operator without operands, as other instructions. */
export interface Expansion {
  readonly emit: (action: Operation, position: Position, drafting: Drafting) => void;
}

/** An operator with operands. */
export interface Control {
  /** Emits its stack code. `yield` the code of an operand. */
  readonly flatten: (action: Operation, position: Position, drafting: Drafting) => Recursive<void>;
  /** Moves the binder of `x. action` inward, for an x that the action uses; unless its sort allows no such x. */
  readonly binder: { readonly law: string; readonly inward: (x: Variable, action: Operation) => Action } | 'closed';
}

export type OperatorCode = PrimitiveCode | Expansion | Control;

type RecordFor<Member> = Member extends Domain
  ? Representation<unknown>
  : Member extends ValueOperator
    ? ValueCode
    : Member extends Operator<0>
      ? PrimitiveCode | Expansion
      : Control;

/** A value operator that takes or gives a heap value; or for a family, each of its members. */
export type HeapValueCode = HeapText | ((operator: ValueOperator) => HeapText);

export type MemberCode = Representation | ValueCode | HeapValueCode | OperatorCode;

export type TheoryImplementation = ReadonlyMap<Members[string], MemberCode>;

const fitsInstruction = ({ sort }: Operator): boolean =>
  typeof sort !== 'function' && sort.source.length <= 2 && sort.target.length <= 1;

export function implement<Own extends Members>(
  { own }: Theory<Own>,
  records: { readonly [Key in keyof Own]: RecordFor<Own[Key]> },
): TheoryImplementation {
  const pairs = Object.keys(own).map(
    (key) => [own[key], records[key] as Representation | ValueCode | OperatorCode] as const,
  );
  for (const [member, record] of pairs) {
    if ('meaning' in member && 'run' in record && !fitsInstruction(member))
      reject(`${member.name} cannot be one instruction, which takes at most two values and gives at most one`);
  }
  return new Map(pairs);
}

type HeapRecords<Own extends Members> = {
  readonly [Key in keyof Own as Own[Key] extends Domain | DomainFormer ? never : Key]: Own[Key] extends Operator<0>
    ? Expansion
    : Own[Key] extends Operator
      ? Control
      : HeapValueCode;
};

/** A domain of heap values needs no record, since its structure tells each machine how to lay it out. */
export function implementOnHeap<Own extends Members>(
  { own }: Theory<Own>,
  records: HeapRecords<Own>,
): TheoryImplementation {
  return new Map(Object.entries(records).map(([key, record]) => [own[key], record as MemberCode]));
}
