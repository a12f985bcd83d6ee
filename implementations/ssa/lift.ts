// From stack code to a graph. The stack and the routine's own cells become values, and a label where they differ gets
// parameters.
import { entry, last, present } from '../../theories/collections';
import { effectOf, isCall, isJump, type Instruction, type InstructionOf } from '../stack/code';
import type { Body } from '../stack/draft';
import { tailCallsIn } from '../stack/tail-position';
import { blankNode, Block, floating, isSame, valuesOf, type Call, type Graph, type Node } from './graph';

/** A way to a label that has not been reached yet. */
interface Edge {
  readonly from: Block;
  /** Whether `from` is a way of a branch, which is laid out only at the label. */
  readonly isBranch: boolean;
  readonly stack: readonly Node[];
  /** The length of the trail when it set out. */
  readonly time: number;
}

class Lifting {
  readonly blocks: Block[] = [];
  private block: Block | undefined;
  private stack: Node[];
  private readonly edges = new Map<number, Edge[]>();
  private readonly loops = new Map<number, { readonly head: Block; readonly cells: readonly number[] }>();
  /** Each change to a variable that is stored more than once, with the value before it. */
  private readonly trail: (readonly [cell: number, before: Node | undefined])[] = [];
  private readonly stores = new Map<number, number>();
  /** For each label, the index of the last jump to it. */
  private readonly lastJumps = new Map<number, number>();

  constructor(
    private readonly body: Body,
    private readonly routine: number,
    /** The cells that become values, with what each holds if that is defined. */
    private readonly variables: Map<number, Node | undefined>,
  ) {
    const first = this.start(new Block());
    this.stack = Array.from(body.sort.source, () => first.addParameter());
    variables.forEach((value, cell) => this.stores.set(cell, value === undefined ? 0 : 1));
    body.code.forEach((it, i) => {
      if (it.op === 'store') this.stores.set(it.cell, (this.stores.get(it.cell) ?? 0) + 1);
      if (isJump(it)) this.lastJumps.set(it.label, i);
    });
  }

  run(tails: ReadonlyMap<number, unknown>): void {
    const { code } = this.body;
    for (let i = this.routine === 0 ? 0 : 1; i < code.length; i++) {
      const instruction = code[i];
      if (instruction.op === 'label') this.arrive(instruction.label);
      else if (this.block === undefined) continue;
      else if (instruction.op === 'loop') this.loop(instruction, i, this.block);
      else if (isCall(instruction) && tails.has(i)) this.tailCall(instruction, this.block);
      else this.instruction(instruction, this.block);
    }
    if (this.block !== undefined) this.block.exit = { kind: 'return', operands: this.stack };
  }

  private start(block: Block): Block {
    this.blocks.push(block);
    return (this.block = block);
  }

  private take(count: number): Node[] {
    return this.stack.splice(this.stack.length - count);
  }

  private set(cell: number, value: Node | undefined): void {
    if (present(this.stores.get(cell)) > 1) this.trail.push([cell, this.variables.get(cell)]);
    this.variables.set(cell, value);
  }

  private instruction(instruction: Instruction, block: Block): void {
    if (instruction.op === 'jump') return this.jump(instruction.label, block);
    const operands = this.take(effectOf(instruction)[0]);
    if (instruction.op === 'shuffle') return instruction.order.forEach((place) => this.stack.push(operands[place]));
    if (instruction.op === 'load' && this.variables.has(instruction.cell))
      return void this.stack.push(this.variables.get(instruction.cell) ?? blankNode());
    if (instruction.op === 'store' && this.variables.has(instruction.cell))
      return this.set(instruction.cell, operands[0]);
    if (instruction.op === 'unless') {
      const ways = [new Block(), new Block()] as const;
      block.exit = { kind: 'branch', operands, ways };
      this.depart(instruction.label, ways[1], true);
      return void this.start(ways[0]);
    }
    if (instruction.op === 'fault') {
      block.exit = { kind: 'fault', operands, instruction };
      return void (this.block = undefined);
    }
    for (const value of valuesOf(floating(instruction) ?? block.add(instruction, operands))) this.stack.push(value);
  }

  private tailCall(instruction: Call, block: Block): void {
    block.exit = { kind: 'tail', instruction, operands: this.take(instruction.sort.source.length) };
    this.block = undefined;
  }

  private depart(label: number, from: Block, isBranch: boolean): void {
    entry(this.edges, label, () => []).push({ from, isBranch, stack: this.stack.slice(), time: this.trail.length });
  }

  private jump(label: number, block: Block): void {
    const [{ code, sort }, loop] = [this.body, this.loops.get(label)];
    if (this.routine !== 0 && label === (code[0] as InstructionOf<'loop'>).label)
      return this.tailCall({ op: 'call', routine: this.routine, sort, label }, block);
    if (loop === undefined) this.depart(label, block, false);
    else block.exit = { kind: 'jump', to: loop.head, operands: this.carried(loop.cells) };
    this.block = undefined;
  }

  private carried(cells: readonly number[]): Node[] {
    return [...this.stack, ...cells.map((cell) => this.variables.get(cell) ?? blankNode())];
  }

  private loop(step: InstructionOf<'label' | 'loop'>, index: number, block: Block): void {
    const [head, assigned] = [new Block(), new Set<number>()];
    // A loop reaches to the end of any that starts inside it.
    for (let i = index, end = index; i <= end; i++) {
      const it = this.body.code[i];
      if (it.op === 'loop') end = Math.max(end, this.lastJumps.get(it.label) ?? 0);
      if (it.op === 'store' && this.variables.get(it.cell) !== undefined) assigned.add(it.cell);
    }
    const cells = [...assigned];
    block.exit = { kind: 'jump', to: head, operands: this.carried(cells) };
    this.loops.set(step.label, { head, cells });
    this.start(head).isLoop = true;
    this.stack = this.stack.map(() => head.addParameter());
    for (const cell of cells) this.set(cell, head.addParameter());
    head.add(step, []);
  }

  /** What each variable that has changed since the first edge set out held on each edge. */
  private changes(edges: readonly Edge[]): Map<number, (Node | undefined)[]> {
    const changes = new Map<number, (Node | undefined)[]>();
    for (let [time, i] = [this.trail.length - 1, edges.length - 1]; time >= edges[0].time; time--) {
      const [cell, before] = this.trail[time];
      while (edges[i].time > time) i--;
      entry(changes, cell, () => edges.map(() => this.variables.get(cell))).fill(before, 0, i + 1);
    }
    return changes;
  }

  private arrive(label: number): void {
    const edges = this.edges.get(label);
    if (edges === undefined) return;
    if (this.block !== undefined) this.depart(label, this.block, false);
    for (const { from, isBranch } of edges) if (isBranch) this.start(from);
    const isAlone = edges.length === 1 && edges[0].from === last(this.blocks);
    const block = isAlone ? (this.block = edges[0].from) : this.start(new Block());
    const handed = edges.map((): Node[] => []);
    const merged = (values: readonly Node[]): Node => {
      if (values.every((value) => isSame(value, values[0]))) return values[0];
      values.forEach((value, i) => handed[i].push(value));
      return block.addParameter();
    };
    this.stack = edges[0].stack.map((_, slot) => merged(edges.map(({ stack }) => stack[slot])));
    // A variable that is not defined on every edge is out of scope.
    for (const [cell, values] of this.changes(edges)) {
      const value = values.every((it) => it !== undefined) ? merged(values) : undefined;
      if (value !== this.variables.get(cell)) this.set(cell, value);
    }
    if (!isAlone) edges.forEach(({ from }, i) => (from.exit = { kind: 'jump', to: block, operands: handed[i] }));
  }
}

/** `adopted` has cells that the routine alone names although it does not declare them, with their first values. */
export function lift(body: Body, routine: number, adopted: ReadonlyMap<number, Node>, escapeFlag: number): Graph {
  const variables = new Map<number, Node | undefined>(adopted);
  for (const cell of body.declared) variables.set(cell, undefined);
  const lifting = new Lifting(body, routine, variables);
  lifting.run(routine === 0 ? new Map() : tailCallsIn(body, escapeFlag, ['call', 'enact']));
  const head = routine === 0 ? undefined : (body.code[0] as InstructionOf<'loop'>);
  return { name: body.name, sort: body.sort, head, blocks: lifting.blocks };
}
