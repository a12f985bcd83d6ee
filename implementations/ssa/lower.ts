// From a graph back to stack code. A value stays on the stack if its one use comes next, and is otherwise kept in a cell.
import { entry, present, range } from '../../theories/collections';
import { isCall, type Instruction } from '../stack/code';
import { drop, type Body, type Drafting } from '../stack/draft';
import { allocate } from './allocate';
import { forEachUse, roleOf, valuesOf, type Block, type Graph, type Node } from './graph';

/** The references that are only read and written where they were made. Each is just a cell. */
function localReferences(graph: Graph): Set<Node> {
  const accesses = new Map<Node, number>();
  forEachUse(graph, (instruction, [object]) => {
    const [role, origin] = [roleOf(instruction), roleOf(object?.instruction)];
    if (role?.kind === 'ref' && role.verb !== 'new' && origin?.kind === 'ref' && origin.verb === 'new')
      accesses.set(object, (accesses.get(object) ?? 0) + 1);
  });
  return new Set([...accesses].filter(([{ uses }, count]) => uses === count).map(([object]) => object));
}

function stackedValues({ blocks }: Graph, references: ReadonlySet<Node>): Set<Node> {
  const stacked = new Set<Node>();
  for (const { nodes, exit } of blocks) {
    nodes.forEach((node, i) => {
      const { operands } = nodes[i + 1] ?? exit;
      if (node.uses === 1 && operands.includes(node) && !references.has(node)) stacked.add(node);
    });
  }
  return stacked;
}

class GraphLowering {
  readonly code: Instruction[] = [];
  readonly cells = new Map<number, number>();
  private readonly references: ReadonlySet<Node>;
  private readonly stacked: ReadonlySet<Node>;
  private readonly places: ReadonlyMap<Node, number>;
  private readonly labels = new Map<Block, number>();
  readonly exit: number;

  constructor(
    graph: Graph,
    private readonly drafting: Drafting,
  ) {
    this.references = localReferences(graph);
    this.stacked = stackedValues(graph, this.references);
    this.places = allocate(graph.blocks, (value) => value.uses > 0 && !this.stacked.has(value));
    this.exit = drafting.label();
  }

  private cellOf(value: Node): number {
    const { cells } = this.drafting;
    return entry(this.cells, present(this.places.get(value)), () => cells.variantOf(cells.of('v#')));
  }

  private labelOf(block: Block): number {
    return entry(this.labels, block, () => this.drafting.label());
  }

  private push(operands: readonly Node[]): void {
    const waiting = operands.findIndex((operand) => this.stacked.has(operand));
    operands.forEach((it, i) => {
      if (i !== waiting) this.code.push(it.block ? { op: 'load', cell: this.cellOf(it) } : present(it.instruction));
    });
    if (waiting > 0) {
      const order = range(operands.length).map((i) => (i < waiting ? i + 1 : i === waiting ? 0 : i));
      this.code.push({ op: 'shuffle', takes: operands.length, order });
    }
  }

  keep(values: readonly Node[]): void {
    for (const value of values.toReversed()) {
      if (this.places.has(value)) this.code.push({ op: 'store', cell: this.cellOf(value) });
      else if (!this.stacked.has(value)) this.code.push(...drop(1));
    }
  }

  private emit(instruction: Instruction): void {
    const isLabelled = isCall(instruction) || instruction.op === 'loop';
    this.code.push(isLabelled ? { ...instruction, label: this.drafting.label() } : instruction);
  }

  private node(node: Node): void {
    const [instruction, [first, second]] = [present(node.instruction), node.operands];
    if (this.references.has(node)) this.push([first]);
    else if (this.references.has(first)) {
      this.push([second ?? first]);
      if (second !== undefined) this.keep([first]);
    } else {
      this.push(node.operands);
      this.emit(instruction);
    }
    this.keep(valuesOf(node));
  }

  block(block: Block): void {
    const [{ code, drafting }, { exit }] = [this, block];
    code.push({ op: 'label', label: this.labelOf(block) });
    if (block.isLoop) {
      this.labels.set(block, drafting.label());
      code.push({ op: 'loop', label: this.labelOf(block), uncounted: true });
    }
    for (const node of block.nodes) this.node(node);
    if (exit.kind === 'jump') {
      const { parameters } = exit.to;
      const moved = range(parameters.length).filter((i) => exit.operands[i] !== parameters[i]);
      this.push(moved.map((i) => exit.operands[i]));
      this.keep(moved.map((i) => parameters[i]));
      return void code.push({ op: 'jump', label: this.labelOf(exit.to) });
    }
    this.push(exit.operands);
    if ('instruction' in exit) this.emit(exit.instruction);
    if (exit.kind === 'branch') code.push({ op: 'unless', label: this.labelOf(exit.ways[1]) });
    if (exit.kind !== 'fault')
      code.push({ op: 'jump', label: exit.kind === 'branch' ? this.labelOf(exit.ways[0]) : this.exit });
  }
}

/** A way that only faults comes straight after its branch, so that a series of checks does not nest. */
function withFaultsFirst(blocks: readonly Block[]): Block[] {
  const ordered = new Set<Block>();
  for (const block of blocks) {
    ordered.add(block);
    if (block.exit.kind === 'branch')
      for (const way of block.exit.ways) if (way.exit.kind === 'fault') ordered.add(way);
  }
  return [...ordered];
}

export function lower(graph: Graph, drafting: Drafting): Body {
  const [{ name, sort, head }, blocks] = [graph, withFaultsFirst(graph.blocks)];
  const lowering = new GraphLowering({ ...graph, blocks }, drafting);
  const { code, cells, exit } = lowering;
  if (head !== undefined) code.push(head);
  lowering.keep(blocks[0].parameters);
  for (const block of blocks) lowering.block(block);
  code.push({ op: 'label', label: exit });
  return { name, sort, code, declared: [...cells.values()] };
}
