// Writes a new graph block by block, and leaves out each instruction whose result is at hand.
import { last, present } from '../../theories/collections';
import { isCall, type Instruction } from '../stack/code';
import type { Census } from './census';
import { commonDominator, DominatedBlock, Facts } from './facts';
import { folded, isInformative } from './fold';
import { isSame, type Block, type Exit, type Node } from './graph';

/** A block whose exit is still to be written, and the values that it hands on. */
export interface Arrival {
  readonly from: DominatedBlock;
  readonly values: readonly Node[];
}

export class GraphWriter {
  readonly blocks: Block[] = [];
  readonly facts = new Facts();
  /** The nodes so far. */
  size = 0;
  private current: DominatedBlock | undefined;
  private readonly placed = new Set<Block>();
  /** The latest store to each cell that is only ever given one constant. */
  private readonly settled = new Map<number, Node>();

  constructor(private readonly census: Census) {
    this.enter(new DominatedBlock(undefined));
  }

  /** False after an exit, until the next block is entered. */
  get isOpen(): boolean {
    return this.current !== undefined;
  }

  get block(): DominatedBlock {
    return present(this.current);
  }

  private place(block: DominatedBlock): void {
    if (!this.placed.has(block)) this.blocks.push(block);
    this.placed.add(block);
  }

  private enter(block: DominatedBlock): void {
    this.place(block);
    this.facts.enter((this.current = block));
  }

  /** The value of an instruction, if it needs no code. */
  known(instruction: Instruction, operands: readonly Node[]): Node | undefined {
    if (instruction.op !== 'load') return folded(instruction, operands, this.facts, this.census);
    const store = this.settled.get(instruction.cell);
    return store && this.facts.dominates(store.block) ? store.operands[0] : this.block.recall(instruction.cell);
  }

  add(instruction: Instruction, operands: Node[]): Node {
    const { block } = this;
    const node = block.add(instruction, operands);
    this.size++;
    if (instruction.op === 'load' || instruction.op === 'store') {
      const [{ cell }, [value = node]] = [instruction, operands];
      block.memory = { cell, value, earlier: block.memory };
      if (instruction.op === 'store' && this.census.cells.get(cell)?.isSettled) this.settled.set(cell, node);
    } else if (isCall(instruction)) block.memory = undefined;
    else if (isInformative(instruction)) this.facts.addComputed(node);
    return node;
  }

  value(instruction: Instruction, operands: Node[]): Node {
    return this.known(instruction, operands) ?? this.add(instruction, operands);
  }

  end(exit: Exit): void {
    this.block.exit = exit;
    this.current = undefined;
  }

  /** Leaves the block in hand, to be given its exit by `join`. */
  suspend(values: readonly Node[]): Arrival {
    const from = this.block;
    this.current = undefined;
    return { from, values };
  }

  branch(test: Node): readonly Arrival[] {
    const { block } = this;
    const ways = [new DominatedBlock(block), new DominatedBlock(block)] as const;
    for (const way of ways) way.memory = block.memory;
    this.facts.addBranch(test, ways);
    this.end({ kind: 'branch', operands: [test], ways });
    return ways.map((from) => ({ from, values: [] }));
  }

  /** Goes on where some arrivals meet, and gives the values there. A loop has a parameter for each. */
  join(arrivals: readonly Arrival[], isLoop = false): readonly Node[] {
    const { from: latest, values } = last(arrivals);
    // To go on in an earlier block could put what follows a loop in the middle of it.
    const isAdjacent = latest === last(this.blocks) || !this.placed.has(latest);
    if (arrivals.length === 1 && !isLoop && isAdjacent) return (this.enter(latest), values);
    const to = new DominatedBlock(arrivals.reduceRight((block, { from }) => commonDominator(block, from), latest));
    const differ = values.map((value, i) => isLoop || arrivals.some((other) => !isSame(other.values[i], value)));
    for (const { from, values: own } of arrivals) {
      this.place(from);
      from.exit = { kind: 'jump', to, operands: own.filter((_, i) => differ[i]) };
    }
    to.isLoop = isLoop;
    if (arrivals.length === 1 && !isLoop) to.memory = latest.memory;
    this.enter(to);
    return values.map((value, i) => (differ[i] ? to.addParameter() : value));
  }
}
