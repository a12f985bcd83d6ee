// Finds a value that is at hand already for what an instruction would compute.
import { present } from '../../theories/collections';
import { arity } from '../../theories/extensions/closures';
import { isDataOperator, operatorsOf, type DataOperator } from '../../theories/terms/constructors';
import { integers, type Letter } from '../../theories/terms/domain';
import type { ValueOperator } from '../../theories/terms/value-operators';
import type { Instruction } from '../stack/code';
import { isFoldable } from '../stack/constants';
import type { Census } from './census';
import type { Facts } from './facts';
import {
  constantNode,
  dataOperatorOf,
  domainOfConstant,
  isBlank,
  isOperator,
  isSame,
  operatorOf,
  roleOf,
  truthNode,
  type Approximation,
  type Node,
} from './graph';

/** The routine of a closure, if it can be only one. */
export function routineIn({ instruction, approximation }: Node): number | undefined {
  if (instruction?.op === 'heap' && instruction.routine !== undefined) return instruction.routine;
  return approximation.kind === 'closure' ? approximation.routine : undefined;
}

function arityOf(closure: Node, { closings }: Census): number | undefined {
  const role = roleOf(closings.get(routineIn(closure) ?? 0));
  return role?.kind === 'close' ? role.arity : undefined;
}

/** The one constant that fits an approximation, if there is just one. */
export function constantFor(approximation: Approximation): Node | undefined {
  if (approximation.kind === 'constant') return approximation.node;
  if (approximation.kind !== 'data' || approximation.cases.length > 1) return undefined;
  const [{ maker, fields }] = approximation.cases;
  if (!fields.every((field) => field.kind === 'constant')) return undefined;
  return foldedConstants(
    operatorsOf(maker).make,
    fields.map(({ node }) => node),
  );
}

function foldedConstants(operator: ValueOperator, operands: readonly Node[]): Node | undefined {
  if (!operands.every((operand, i) => domainOfConstant(operand) === operator.source[i])) return undefined;
  const data = operands.map(({ constant }) => present(constant));
  return isFoldable(operator, data) ? constantNode(operator.target, operator.compute(...data)) : undefined;
}

function foldedData({ maker, role }: DataOperator, operands: readonly Node[], facts: Facts): Node | undefined {
  const [first] = operands;
  if (role === 'make') {
    const { fields } = operatorsOf(maker);
    const whole = first?.operands[0];
    return operands.every((it, i) => dataOperatorOf(it) === fields[i] && it.operands[0] === whole) ? whole : undefined;
  }
  const made = dataOperatorOf(first);
  if (role !== 'test')
    return isBlank(first) ? first : made?.role === 'make' && made.maker === maker ? first.operands[role] : undefined;
  const makers = made?.role === 'make' ? [made.maker] : facts.makersOf(first, maker);
  return !makers.includes(maker) ? truthNode(false) : makers.length === 1 ? truthNode(true) : undefined;
}

function foldedValue(
  operator: ValueOperator,
  operands: readonly Node[],
  facts: Facts,
  census: Census,
): Node | undefined {
  if (isOperator(operator, 'and') || isOperator(operator, 'or')) {
    const neutral = operands.findIndex(({ constant }) => constant === isOperator(operator, 'and'));
    if (neutral >= 0) return operands[1 - neutral];
  }
  if (operator.family === arity) {
    const count = arityOf(operands[0], census);
    return count === undefined ? undefined : constantNode(integers.letter, BigInt(count));
  }
  return (
    foldedConstants(operator, operands) ??
    (isDataOperator(operator) ? foldedData(operator, operands, facts) : undefined)
  );
}

/** Whether a closure's arity has been compared with a number on the way here, and found equal. */
function hasArity(closure: Node, count: number, facts: Facts): boolean {
  const isCount = (test: Node): boolean =>
    isOperator(operatorOf(test.instruction), 'eq') && test.operands[1].constant === BigInt(count);
  return facts
    .computedFrom(closure)
    .filter(({ instruction }) => operatorOf(instruction)?.family === arity)
    .some((node) => facts.computedFrom(node).some((test) => isCount(test) && facts.truthOf(test)));
}

function isKeyTest(instruction: Instruction | undefined): boolean {
  const role = roleOf(instruction);
  return role?.kind === 'map' && role.verb === 'has';
}

/** Whether a later instruction may be folded by what this one has found. */
export function isInformative(instruction: Instruction): boolean {
  return operatorOf(instruction) !== undefined || roleOf(instruction)?.kind === 'captured' || isKeyTest(instruction);
}

export function folded(
  instruction: Instruction,
  operands: readonly Node[],
  facts: Facts,
  census: Census,
): Node | undefined {
  const [operator, role, [first, second]] = [operatorOf(instruction), roleOf(instruction), operands];
  if (operator !== undefined)
    return foldedValue(operator, operands, facts, census) ?? facts.findComputed(instruction, operands);
  const origin = roleOf(first?.instruction);
  switch (role?.kind) {
    case 'captured':
      return origin?.kind === 'close' ? first.operands[role.index] : facts.findComputed(instruction, operands);
    case 'arity-is':
      return arityOf(first, census) === role.count || hasArity(first, role.count, facts) ? first : undefined;
    case 'map':
      return role.verb === 'has' && hasKey(role.domain, operands, facts, census) ? truthNode(true) : undefined;
    case 'record': {
      if (role.verb !== 'get' || origin?.kind !== 'record' || origin.verb !== 'new') return undefined;
      return census.objects.get(role.domain)?.isWritten === false ? first.operands[Number(second.constant)] : undefined;
    }
    default:
      return undefined;
  }
}

/** Whether a map has been found to have a key, on the way here, and cannot have lost it. */
function hasKey(domain: Letter, [map, key]: readonly Node[], facts: Facts, census: Census): boolean {
  if (census.objects.get(domain)?.losesKeys !== false) return false;
  return facts
    .computedFrom(map)
    .some((test) => isKeyTest(test.instruction) && isSame(test.operands[1], key) && facts.truthOf(test));
}

/** A cheaper instruction for the same: one that does not test for a key again, or that takes in its operand's. */
export function reduced(
  instruction: Instruction,
  operands: Node[],
  facts: Facts,
  census: Census,
): [Instruction, Node[]] {
  if (instruction.op !== 'heap') return [instruction, operands];
  const { operation } = instruction;
  const { role } = operation;
  if (role?.kind === 'map' && operation.faults && hasKey(role.domain, operands, facts, census))
    return [{ ...instruction, operation: { ...operation, faults: false } }, operands];
  const inner = operatorOf(operands[0]?.instruction);
  const both = inner && operation.after?.(inner);
  return both ? [{ op: 'heap', operation: both }, operands[0].operands.slice()] : [instruction, operands];
}
