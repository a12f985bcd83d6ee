// From stack code to a graph. The stack and the routine's own cells become values, and a label where they differ gets
// parameters. What can be folded without knowing the rest of the program is folded at once.
import { entry, present } from '../../theories/collections';
import { effectOf, isCall, isJump, type Instruction, type InstructionOf } from '../stack/code';
import type { Body } from '../stack/draft';
import { tailCallsIn } from '../stack/tail-position';
import { censusOf } from './census';
import { blankNode, floating, valuesOf, type Block, type Call, type Graph, type Node } from './graph';
import { GraphWriter, type Arrival } from './writer';

/** A way to a label that has not been reached yet. Its values are the stack. */
interface Edge extends Arrival {
  /** The length of the trail when it set out. */
  readonly time: number;
}

class Lifting {
  readonly writer = new GraphWriter(censusOf(new Map()));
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
    this.stack = Array.from(body.sort.source, () => this.writer.block.addParameter());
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
      else if (!this.writer.isOpen) continue;
      else if (instruction.op === 'loop') this.loop(instruction, i);
      else if (isCall(instruction) && tails.has(i)) this.tailCall(instruction);
      else this.instruction(instruction);
    }
    if (this.writer.isOpen) this.writer.end({ kind: 'return', operands: this.stack });
  }

  private take(count: number): Node[] {
    return this.stack.splice(this.stack.length - count);
  }

  private set(cell: number, value: Node | undefined): void {
    if (value === this.variables.get(cell)) return;
    if (present(this.stores.get(cell)) > 1) this.trail.push([cell, this.variables.get(cell)]);
    this.variables.set(cell, value);
  }

  private instruction(instruction: Instruction): void {
    if (instruction.op === 'jump') return this.jump(instruction.label);
    const operands = this.take(effectOf(instruction)[0]);
    if (instruction.op === 'shuffle') return instruction.order.forEach((place) => this.stack.push(operands[place]));
    if (instruction.op === 'load' && this.variables.has(instruction.cell))
      return void this.stack.push(this.variables.get(instruction.cell) ?? blankNode());
    if (instruction.op === 'store' && this.variables.has(instruction.cell))
      return this.set(instruction.cell, operands[0]);
    if (instruction.op === 'unless') return this.branch(operands[0], instruction.label);
    if (instruction.op === 'fault') return this.writer.end({ kind: 'fault', operands, instruction });
    const known = floating(instruction) ?? this.writer.known(instruction, operands);
    if (known !== undefined) this.stack.push(known);
    else this.stack.push(...valuesOf(this.writer.add(instruction, operands)));
  }

  private branch(test: Node, label: number): void {
    const truth = this.writer.facts.truthOf(test);
    if (truth !== undefined) return truth ? undefined : this.jump(label);
    const ways = this.writer.branch(test);
    this.depart(label, ways[1]);
    this.writer.join([ways[0]]);
  }

  private tailCall(instruction: Call): void {
    this.writer.end({ kind: 'tail', instruction, operands: this.take(instruction.sort.source.length) });
  }

  private depart(label: number, { from }: Arrival): void {
    entry(this.edges, label, () => []).push({ from, values: this.stack.slice(), time: this.trail.length });
  }

  private jump(label: number): void {
    const { code, sort } = this.body;
    if (this.routine !== 0 && label === (code[0] as InstructionOf<'loop'>).label)
      return this.tailCall({ op: 'call', routine: this.routine, sort, label });
    const loop = this.loops.get(label);
    if (loop === undefined) this.depart(label, this.writer.suspend([]));
    else this.writer.end({ kind: 'jump', to: loop.head, operands: this.carried(loop.cells) });
  }

  /** Goes on with some values as the stack, and after those the values of some variables. */
  private resume(values: readonly Node[], cells: readonly number[]): void {
    this.stack = values.slice(0, values.length - cells.length);
    cells.forEach((cell, i) => this.set(cell, values[this.stack.length + i]));
  }

  private carried(cells: readonly number[]): Node[] {
    return [...this.stack, ...cells.map((cell) => this.variables.get(cell) ?? blankNode())];
  }

  private loop(step: InstructionOf<'label' | 'loop'>, index: number): void {
    const assigned = new Set<number>();
    // A loop reaches to the end of any that starts inside it.
    for (let i = index, end = index; i <= end; i++) {
      const it = this.body.code[i];
      if (it.op === 'loop') end = Math.max(end, this.lastJumps.get(it.label) ?? 0);
      if (it.op === 'store' && this.variables.get(it.cell) !== undefined) assigned.add(it.cell);
    }
    const cells = [...assigned];
    this.resume(this.writer.join([this.writer.suspend(this.carried(cells))], true), cells);
    this.loops.set(step.label, { head: this.writer.block, cells });
    this.writer.add(step, []);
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
    if (this.writer.isOpen) this.depart(label, this.writer.suspend([]));
    const [changes, cells] = [this.changes(edges), new Array<number>()];
    // A variable that is not defined on every edge is out of scope.
    changes.forEach((values, cell) => (values.includes(undefined) ? this.set(cell, undefined) : cells.push(cell)));
    const arrivals = edges.map(({ from, values }, i) => ({
      from,
      values: values.concat(cells.map((cell) => present(changes.get(cell)?.[i]))),
    }));
    this.resume(this.writer.join(arrivals), cells);
  }
}

/** `adopted` has cells that the routine alone names although it does not declare them, with their first values. */
export function lift(body: Body, routine: number, adopted: ReadonlyMap<number, Node>, escapeFlag: number): Graph {
  const variables = new Map<number, Node | undefined>(adopted);
  for (const cell of body.declared) variables.set(cell, undefined);
  const lifting = new Lifting(body, routine, variables);
  lifting.run(routine === 0 ? new Map() : tailCallsIn(body, escapeFlag, ['call', 'enact']));
  const head = routine === 0 ? undefined : (body.code[0] as InstructionOf<'loop'>);
  return { name: body.name, sort: body.sort, head, blocks: lifting.writer.blocks };
}
