// A routine in static single assignment form: blocks with parameters, in the order of the stack code that they came from.
import { texts } from '../../theories/extensions/texts';
import { isDataOperator, type DataOperator } from '../../theories/terms/constructors';
import { onHeap, truths, type Constructor, type Datum, type Letter } from '../../theories/terms/domain';
import type { Sort } from '../../theories/terms/sort';
import { valueOperators, type ValueOperator, type ValueOperatorName } from '../../theories/terms/value-operators';
import type { HeapRole } from '../heap-code';
import { representationOf } from '../installed';
import { effectOf, isCall, type Instruction, type InstructionOf } from '../stack/code';
import { constantOf } from '../stack/constants';

/** What a value can be, in any run. */
export type Approximation =
  | { readonly kind: 'nothing' | 'anything' }
  | { readonly kind: 'constant'; readonly node: Node }
  | { readonly kind: 'closure'; readonly routine: number }
  | { readonly kind: 'data'; readonly cases: readonly PossibleCase[] };

export interface PossibleCase {
  readonly maker: Constructor;
  readonly fields: readonly Approximation[];
}

export const nothing: Approximation = { kind: 'nothing' };
export const anything: Approximation = { kind: 'anything' };

const none: readonly never[] = [];

/** An instruction with its operands, and also its result if it has just one. A parameter has no instruction. */
export class Node {
  uses = 0;
  approximation = anything;
  /** Absent for a constant or a blank, which is pushed wherever it is used. */
  block: Block | undefined = undefined;
  /** What stands for it in the next version of its routine. */
  image: Node | undefined = undefined;
  /** The results of a call that has several. */
  results: readonly Node[] = none;

  constructor(
    public instruction: Instruction | undefined,
    readonly operands: Node[] = [],
    readonly constant: Datum | undefined = undefined,
  ) {}
}

export type Call = InstructionOf<'call' | 'enact'>;

/** The two blocks of a branch have no other way in. Only a jump hands values on. */
export type Exit = { operands: Node[] } & (
  | { readonly kind: 'jump'; readonly to: Block }
  | { readonly kind: 'branch'; readonly ways: readonly [ifTrue: Block, ifFalse: Block] }
  | { readonly kind: 'return' }
  | { readonly kind: 'tail'; readonly instruction: Call }
  | { readonly kind: 'fault'; readonly instruction: InstructionOf<'fault'> }
);

const unfinished: Exit = { kind: 'return', operands: [] };

export class Block {
  parameters: Node[] = [];
  nodes: Node[] = [];
  exit = unfinished;
  /** Whether it is the head of a loop. Any other block comes after all that lead to it. */
  isLoop = false;
  /** Whether it only computes where to go next, and nothing that it makes is used elsewhere. */
  isTransparent = false;

  addParameter(): Node {
    const parameter = new Node(undefined);
    parameter.block = this;
    this.parameters.push(parameter);
    return parameter;
  }

  add(instruction: Instruction, operands: Node[]): Node {
    const node = new Node(instruction, operands);
    node.block = this;
    if (isCall(instruction) && instruction.sort.target.length > 1)
      node.results = Array.from(instruction.sort.target, () => Object.assign(new Node(undefined), { block: this }));
    this.nodes.push(node);
    return node;
  }
}

export interface Graph {
  readonly name: string;
  readonly sort: Sort;
  /** The `loop` that counts a call as a step. The main program has none. */
  readonly head: InstructionOf<'loop'> | undefined;
  /** The parameters of the first are the routine's. */
  readonly blocks: readonly Block[];
}

/** The routines that can be reached, each after those that it calls or closes, as far as recursion allows. */
export type Graphs = ReadonlyMap<number, Graph>;

export function valuesOf(node: Node): readonly Node[] {
  const gives = node.instruction === undefined ? 1 : effectOf(node.instruction)[1];
  return gives === 1 ? [node] : node.results;
}

export function roleOf(instruction: Instruction | undefined): HeapRole | undefined {
  return instruction?.op === 'heap' ? instruction.operation.role : undefined;
}

export function operatorOf(instruction: Instruction | undefined): ValueOperator | undefined {
  if (instruction?.op === 'compute') return instruction.operator;
  const role = roleOf(instruction);
  return role?.kind === 'value' ? role.operator : undefined;
}

/** An instruction holds a copy of its operator, so the two are compared by what they compute. */
export function isOperator(operator: ValueOperator | undefined, name: ValueOperatorName): boolean {
  return operator?.compute === valueOperators[name].compute;
}

export function dataOperatorOf({ instruction }: Node): DataOperator | undefined {
  const operator = operatorOf(instruction);
  return isDataOperator(operator) ? operator : undefined;
}

/** The node for an instruction that only pushes a constant or a blank. */
export function floating(instruction: Instruction): Node | undefined {
  if (instruction.op === 'push') {
    const { domain, word } = instruction;
    return new Node(instruction, [], onHeap(domain) ? undefined : representationOf(domain).decode(word));
  }
  const constant = instruction.op === 'heap' ? instruction.operation.constant : undefined;
  return constant === undefined ? undefined : new Node(instruction, [], constant);
}

export const constantNode = (domain: Letter, datum: Datum): Node => new Node(constantOf(domain, datum), [], datum);

export const truthNode = (truth: boolean): Node => constantNode(truths.letter, truth);

export const blankNode = (): Node => new Node({ op: 'push', word: 0n, domain: texts.letter });

export const isBlank = ({ instruction, constant }: Node): boolean =>
  instruction?.op === 'push' && constant === undefined;

export function domainOfConstant({ instruction, constant }: Node): Letter | undefined {
  if (constant === undefined) return undefined;
  return instruction?.op === 'heap' ? instruction.operation.sort.target : (instruction as InstructionOf<'push'>).domain;
}

export function isSame(a: Node, b: Node): boolean {
  return a === b || (a.constant !== undefined && Object.is(a.constant, b.constant));
}

/** Whether a node may go if its result is not used. */
export function isIdle({ instruction }: Node): boolean {
  if (instruction?.op !== 'heap') return instruction?.op === 'compute' || instruction?.op === 'load';
  const { role, faults, sort } = instruction.operation;
  return role !== undefined && !faults && sort.target !== '';
}

/** Every instruction of a routine, with its operands. */
export function forEachUse(
  { blocks }: Graph,
  visit: (instruction: Instruction, operands: readonly Node[]) => void,
): void {
  for (const { nodes, exit } of blocks) {
    for (const { instruction, operands } of nodes) if (instruction !== undefined) visit(instruction, operands);
    if ('instruction' in exit) visit(exit.instruction, exit.operands);
  }
}

/** For the head of each loop, the index of the last block that jumps to it. */
export function loopEnds(blocks: readonly Block[]): Map<Block, number> {
  const ends = new Map<Block, number>();
  blocks.forEach(({ exit }, i) => exit.kind === 'jump' && exit.to.isLoop && ends.set(exit.to, i));
  return ends;
}
