// What is known at the block that is being written: all that was computed or tested in the blocks that dominate it.
import { entry, present } from '../../theories/collections';
import { constructorsOf } from '../../theories/terms/constructors';
import type { Constructor } from '../../theories/terms/domain';
import type { Instruction } from '../stack/code';
import { Block, dataOperatorOf, isOperator, isSame, operatorOf, type Node } from './graph';

/** How many entries of a list are searched, from the latest, so that the work stays linear. */
const lookback = 16;

type Memory = { readonly cell: number; readonly value: Node; readonly earlier: Memory } | undefined;

export class DominatedBlock extends Block {
  readonly depth: number;
  /** The values that cells are known to hold. */
  memory: Memory = undefined;

  constructor(readonly dominator: DominatedBlock | undefined) {
    super();
    this.depth = dominator === undefined ? 0 : dominator.depth + 1;
  }

  recall(cell: number): Node | undefined {
    for (let [it, i] = [this.memory, 0]; it !== undefined && i < lookback; it = it.earlier, i++)
      if (it.cell === cell) return it.value;
    return undefined;
  }
}

export function commonDominator(first: DominatedBlock, second: DominatedBlock): DominatedBlock {
  let [a, b] = [first, second];
  while (a !== b) {
    if (a.depth > b.depth) a = present(a.dominator);
    else b = present(b.dominator);
  }
  return a;
}

const isNegation = ({ instruction }: Node): boolean => isOperator(operatorOf(instruction), 'not');

const isAlike = (a: Instruction | undefined, b: Instruction): boolean =>
  a?.op === 'heap'
    ? b.op === 'heap' && a.operation === b.operation
    : a?.op === 'compute' && b.op === 'compute' && a.operator === b.operator;

export class Facts {
  /** The dominators of the block in hand, by depth. */
  private readonly path: DominatedBlock[] = [];
  /** The informative nodes, by their first operand that is no constant. */
  private readonly computed = new Map<Node | undefined, Node[]>();
  private readonly branches = new Map<Node, (readonly [ifTrue: DominatedBlock, ifFalse: DominatedBlock])[]>();

  enter(block: DominatedBlock): void {
    this.path.length = Math.min(this.path.length, block.depth + 1);
    const missing: DominatedBlock[] = [];
    for (let it: DominatedBlock | undefined = block; it && this.path[it.depth] !== it; it = it.dominator)
      missing.push(it);
    for (const it of missing.reverse()) this.path[it.depth] = it;
  }

  dominates(block: Block | undefined): boolean {
    return block instanceof DominatedBlock && this.path[block.depth] === block;
  }

  addComputed(node: Node): void {
    const key = node.operands.find(({ block }) => block !== undefined);
    const nodes = entry(this.computed, key, () => []);
    if (nodes.push(node) > lookback) nodes.shift();
  }

  computedFrom(value: Node): readonly Node[] {
    return this.computed.get(value) ?? [];
  }

  findComputed(instruction: Instruction, operands: readonly Node[]): Node | undefined {
    return this.computed
      .get(operands.find(({ block }) => block !== undefined))
      ?.findLast(
        (node) =>
          isAlike(node.instruction, instruction) &&
          this.dominates(node.block) &&
          node.operands.every((operand, i) => isSame(operand, operands[i])),
      );
  }

  addBranch(test: Node, [ifTrue, ifFalse]: readonly [DominatedBlock, DominatedBlock]): void {
    const branches = entry(this.branches, test, () => []);
    if (branches.push([ifTrue, ifFalse]) > lookback) branches.shift();
    if (isNegation(test)) this.addBranch(test.operands[0], [ifFalse, ifTrue]);
  }

  truthOf(test: Node): boolean | undefined {
    if (test.constant !== undefined) return Boolean(test.constant);
    const ways = this.branches.get(test)?.find(([a, b]) => this.dominates(a) || this.dominates(b));
    return ways && this.dominates(ways[0]);
  }

  /** The constructors that a value of the same type as this one can still have. */
  makersOf(value: Node, { domain }: Constructor): readonly Constructor[] {
    const { approximation } = value;
    let makers = approximation.kind === 'data' ? approximation.cases.map(({ maker }) => maker) : constructorsOf(domain);
    for (const node of this.computedFrom(value)) {
      const test = dataOperatorOf(node);
      const truth = test?.role === 'test' ? this.truthOf(node) : undefined;
      if (truth !== undefined) makers = makers.filter((maker) => (maker === test?.maker) === truth);
    }
    return makers;
  }
}
