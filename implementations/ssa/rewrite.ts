// One round of simplification: copies a routine, folding as it goes. A jump goes straight to where its values will
// lead it, data of one known constructor passes between blocks as its field, and calls become direct or are inlined.
import { entry, last, present } from '../../theories/collections';
import type { Origin } from '../../theories/terms/action';
import { operatorsOf } from '../../theories/terms/constructors';
import { heapOperationOf } from '../installed';
import { needsNote } from '../stack/callers';
import { isCall, type Instruction } from '../stack/code';
import type { Census } from './census';
import { constantFor, reduced, routineIn } from './fold';
import { blankNode, loopEnds, valuesOf, type Block, type Call, type Graph, type Graphs, type Node } from './graph';
import { callsItselfLast, isLeaf, isWorthInlining } from './inlining';
import { GraphWriter, type Arrival } from './writer';

/** How many blocks a jump is led through, and how many inlined routines may lie within one another. */
const [mostThreaded, deepestInlining] = [12, 4];

/** The copy of one graph: the routine itself, or one that is inlined. */
interface Activation {
  readonly routine: number;
  readonly arrivals: Map<Block, Arrival[]>;
  /** The copies of the loops that have been entered. */
  readonly heads: Map<Block, Block>;
  /** Where its returns gather, unless they are the new routine's own. */
  readonly returns: Arrival[] | undefined;
  /** Whether a catch around it awaits an escape. */
  readonly guarded: boolean;
  /** Where its faults are shown, if it is a procedure of the definition's own and that can be told beforehand. */
  readonly caller?: Origin;
  /** Where an inlined routine goes when it calls itself last. */
  readonly start?: Block;
}

export interface WholeProgram {
  readonly graphs: Graphs;
  readonly census: Census;
  /** Whether what a cell holds at the end of the run can be seen. */
  readonly isVisible: (cell: number) => boolean;
}

const imageOf = (node: Node): Node => (node.block === undefined ? node : present(node.image));

/** If a parameter is always made by one constructor of one field: the instructions that make it and take it apart. */
function wrapperOf({ approximation }: Node): { make: Instruction; field: Instruction } | undefined {
  if (approximation.kind !== 'data' || approximation.cases.length > 1) return undefined;
  const { make, fields } = operatorsOf(approximation.cases[0].maker);
  if (fields.length !== 1) return undefined;
  return {
    make: { op: 'heap', operation: heapOperationOf(make) },
    field: { op: 'heap', operation: heapOperationOf(fields[0]) },
  };
}

function located<Own extends Instruction>(instruction: Own, { caller }: Activation): Own {
  return caller && needsNote(instruction) ? { ...instruction, at: caller } : instruction;
}

class Rewriting {
  readonly writer: GraphWriter;
  isPromising = false;
  private readonly active: number[] = [];
  /** Whether the code in hand may be run more than once. */
  private isRepeated: boolean;

  constructor(
    private readonly program: WholeProgram,
    routine: number,
  ) {
    this.isRepeated = routine !== 0;
    this.writer = new GraphWriter(program.census);
  }

  copy({ blocks }: Graph, given: readonly Node[], own: Omit<Activation, 'arrivals' | 'heads'>): void {
    const activation: Activation = { ...own, arrivals: new Map(), heads: new Map() };
    const ends = loopEnds(blocks);
    const outside = this.isRepeated;
    let end = -1;
    this.active.push(own.routine);
    blocks[0].parameters.forEach((parameter, i) => (parameter.image = given[i]));
    blocks.forEach((block, i) => {
      end = Math.max(end, ends.get(block) ?? end);
      this.isRepeated = block.exit.kind !== 'fault' && (outside || own.start !== undefined || i <= end);
      if (i > 0 && !this.enter(block, activation)) return;
      for (let j = 0; j < block.nodes.length && this.writer.isOpen; j++) this.node(block.nodes[j], activation);
      if (this.writer.isOpen) this.exit(block, activation);
    });
    this.active.pop();
    this.isRepeated = outside;
  }

  private enter(block: Block, { arrivals, heads }: Activation): boolean {
    const own = arrivals.get(block);
    if (own === undefined) return false;
    const values = this.writer.join(own, block.isLoop);
    if (block.isLoop) heads.set(block, this.writer.block);
    block.parameters.forEach((parameter, i) => {
      const [wrapper, { approximation }] = [wrapperOf(parameter), parameter];
      this.isPromising ||= wrapper !== undefined && this.isRepeated;
      if (own.length > 1 && values[i].block === this.writer.block && !wrapper) values[i].approximation = approximation;
      const known = approximation.kind === 'nothing' ? blankNode() : constantFor(approximation);
      parameter.image = known ?? (wrapper ? this.writer.value(wrapper.make, [values[i]]) : values[i]);
    });
    return true;
  }

  private node(node: Node, activation: Activation): void {
    const { writer, program } = this;
    const [instruction, operands] = [located(present(node.instruction), activation), node.operands.map(imageOf)];
    if (isCall(instruction)) {
      const results = this.call(this.direct(instruction, operands, activation), operands);
      return valuesOf(node).forEach((result, i) => (result.image = results[i]));
    }
    if (instruction.op === 'store' && !program.isVisible(instruction.cell))
      if (program.census.cells.get(instruction.cell)?.loads === 0) return;
    const known = writer.known(instruction, operands);
    if (known !== undefined) return void (node.image = known);
    const copy = writer.add(...reduced(instruction, operands, writer.facts, program.census));
    copy.approximation = node.approximation;
    node.image = constantFor(node.approximation) ?? this.closureFor(copy) ?? copy;
  }

  /** A closure that holds nothing need not be fetched from anywhere. */
  private closureFor(node: Node): Node | undefined {
    const closing = this.program.census.closings.get(routineIn(node) ?? 0);
    return closing?.operation.sort.source === '' && closing !== node.instruction
      ? this.writer.add(closing, [])
      : undefined;
  }

  private direct(call: Call, operands: readonly Node[], activation: Activation): Call {
    const guarded = call.guarded || activation.guarded;
    const routine = call.op === 'enact' ? routineIn(last(operands)) : undefined;
    const sort = routine === undefined ? undefined : this.program.graphs.get(routine)?.sort;
    if (routine === undefined || sort?.source.length !== operands.length) return { ...call, guarded };
    this.isPromising ||= this.isRepeated;
    return { op: 'call', routine, sort, label: call.label, at: call.at, guarded };
  }

  /** Gives false if the call is to stay. */
  private inline(call: Call, operands: readonly Node[], returns: Arrival[] | undefined): boolean {
    if (call.op !== 'call' || this.active.includes(call.routine) || this.active.length > deepestInlining) return false;
    const [{ writer }, { graphs, census }, { routine, guarded = false }] = [this, this.program, call];
    const callee = present(graphs.get(routine));
    const [isRepeated, isSole] = [this.isRepeated, census.calls.get(routine) === 1];
    if (!isWorthInlining(callee, { routine, operands, isRepeated, isSole, hostSize: writer.size })) return false;
    this.isPromising = true;
    const isHelper = call.at && !call.at.inHelper && callee.head?.at?.inHelper;
    const caller = isHelper && isLeaf(callee) ? call.at : undefined;
    const loops = callsItselfLast(callee, routine);
    const given = loops ? writer.join([writer.suspend(operands)], true) : operands;
    writer.add(present(callee.head), []);
    this.copy(callee, given, { routine, returns, guarded, caller, start: loops ? writer.block : undefined });
    return true;
  }

  private call(call: Call, operands: Node[]): readonly Node[] {
    const returns: Arrival[] = [];
    if (!this.inline(call, operands, returns)) return valuesOf(this.writer.add(call, operands));
    return returns.length === 0 ? [] : this.writer.join(returns);
  }

  private exit({ exit }: Block, activation: Activation): void {
    const [{ writer }, { returns, start }, operands] = [this, activation, exit.operands.map(imageOf)];
    switch (exit.kind) {
      case 'jump':
        return this.jump(exit.to, operands, activation);
      case 'branch': {
        const truth = writer.facts.truthOf(operands[0]);
        if (truth !== undefined) return this.jump(exit.ways[truth ? 0 : 1], [], activation);
        return writer
          .branch(operands[0])
          .forEach((way, i) => entry(activation.arrivals, exit.ways[i], () => []).push(way));
      }
      case 'return':
        return returns ? void returns.push(writer.suspend(operands)) : writer.end({ kind: 'return', operands });
      case 'fault':
        return writer.end({ kind: 'fault', instruction: located(exit.instruction, activation), operands });
      case 'tail': {
        const instruction = this.direct(exit.instruction, operands, activation);
        if (start && instruction.op === 'call' && instruction.routine === activation.routine)
          return writer.end({ kind: 'jump', to: start, operands });
        if (this.inline(instruction, operands, returns)) return;
        if (returns === undefined) return writer.end({ kind: 'tail', instruction, operands });
        return void returns.push(writer.suspend(valuesOf(writer.add(instruction, operands))));
      }
    }
  }

  /** Where a transparent block leads with these values, if that takes no code. */
  private onward({ parameters, nodes, exit }: Block, values: readonly Node[]): [Block, Node[]] | undefined {
    parameters.forEach((parameter, i) => (parameter.image = values[i]));
    for (const node of nodes) {
      node.image = this.writer.known(present(node.instruction), node.operands.map(imageOf));
      if (node.image === undefined) return undefined;
    }
    if (exit.kind === 'jump') return [exit.to, exit.operands.map(imageOf)];
    const truth = this.writer.facts.truthOf(imageOf(exit.operands[0]));
    return exit.kind === 'branch' && truth !== undefined ? [exit.ways[truth ? 0 : 1], []] : undefined;
  }

  private jump(target: Block, given: Node[], { arrivals, heads }: Activation): void {
    let [to, values] = [target, given];
    for (let i = 0; i < mostThreaded && to.isTransparent; i++) {
      const next = this.onward(to, values);
      if (next === undefined) break;
      [to, values] = next;
    }
    const operands = to.parameters.map((parameter, i) => {
      const wrapper = wrapperOf(parameter);
      return wrapper ? this.writer.value(wrapper.field, [values[i]]) : values[i];
    });
    const head = heads.get(to);
    if (head === undefined) entry(arrivals, to, () => []).push(this.writer.suspend(operands));
    else this.writer.end({ kind: 'jump', to: head, operands });
  }
}

/** The result `isPromising` if it has changed in a way that may give another round more to do. */
export function rewrite(routine: number, program: WholeProgram): { graph: Graph; isPromising: boolean } {
  const [graph, rewriting] = [present(program.graphs.get(routine)), new Rewriting(program, routine)];
  const given = graph.blocks[0].parameters.map(() => rewriting.writer.block.addParameter());
  if (program.census.closings.has(routine)) last(given).approximation = { kind: 'closure', routine };
  rewriting.copy(graph, given, { routine, returns: undefined, guarded: false });
  return { graph: { ...graph, blocks: rewriting.writer.blocks }, isPromising: rewriting.isPromising };
}
