// Approximates each value of the whole program: which constructors it can have, and which closure or constant it is.
// Values are followed through blocks, variables, closures and the constant keys of maps, but not into or out of calls.
import { entry, last, present } from '../../theories/collections';
import type { Constructed } from '../../theories/terms/constructors';
import { elementOf, structureOf, type Constructor, type Letter } from '../../theories/terms/domain';
import type { Census } from './census';
import {
  anything,
  constantNode,
  dataOperatorOf,
  domainOfConstant,
  isSame,
  nothing,
  roleOf,
  truthNode,
  type Approximation,
  type Block,
  type PossibleCase,
  type Graphs,
  type Node,
} from './graph';

/** Each sweep over the program follows values one more step against the order of the code. */
const mostSweeps = 12;

const [yes, no] = [true, false].map((truth): Approximation => ({ kind: 'constant', node: truthNode(truth) }));

function withCase(cases: readonly PossibleCase[], added: PossibleCase): readonly PossibleCase[] {
  const i = cases.findIndex(({ maker }) => maker === added.maker);
  if (i < 0) return [...cases, added];
  const fields = cases[i].fields.map((field, j) => joined(field, added.fields[j]));
  return fields.every((field, j) => field === cases[i].fields[j]) ? cases : cases.with(i, { ...added, fields });
}

/** It is `a` itself if `b` adds nothing. */
function joined(a: Approximation, b: Approximation): Approximation {
  if (a === b || a.kind === 'anything' || b.kind === 'nothing') return a;
  if (a.kind === 'nothing') return b;
  if (a.kind === 'constant' && b.kind === 'constant' && isSame(a.node, b.node)) return a;
  if (a.kind === 'closure' && b.kind === 'closure' && a.routine === b.routine) return a;
  if (a.kind !== 'data' || b.kind !== 'data') return anything;
  const cases = b.cases.reduce(withCase, a.cases);
  return cases === a.cases ? a : { kind: 'data', cases };
}

/** Of data within data only the constructors are kept, so that there are few approximations. */
function made(maker: Constructor, fields: readonly Approximation[]): Approximation {
  const outlined = (field: Approximation): Approximation =>
    field.kind === 'data'
      ? { kind: 'data', cases: field.cases.map((it) => ({ ...it, fields: it.fields.map(() => anything) })) }
      : field;
  return { kind: 'data', cases: [{ maker, fields: fields.map(outlined) }] };
}

function ofConstant(node: Node): Approximation {
  if (node.constant === undefined) return nothing;
  if (!structureOf(domainOfConstant(node), 'data')) return { kind: 'constant', node };
  const { maker, fields } = elementOf<Constructed>(node.constant);
  return made(
    maker,
    fields.map((field, i) => ofConstant(constantNode(maker.fields[i], field))),
  );
}

function approximationOf(node: Node): Approximation {
  if (node.block === undefined && node.approximation === anything) node.approximation = ofConstant(node);
  return node.approximation;
}

/** Somewhere that values are kept, and that the analysis follows them through. */
interface Slot {
  approximation: Approximation;
  /** The latest sweep that has read it. */
  sweep: number;
}

class FlowAnalysis {
  private readonly reached = new Set<Block>();
  /** By cell and 0, by the routine of a closure and a place in it, or by a domain of maps and a key. */
  private readonly slots = new Map<number | Letter, Map<unknown, Slot>>();
  private sweeps = 0;
  private isStale = true;

  constructor(
    private readonly graphs: Graphs,
    private readonly census: Census,
  ) {}

  run(): void {
    this.reset(nothing);
    const order = [...this.graphs].reverse();
    for (; this.isStale && this.sweeps < mostSweeps; this.sweeps++) {
      this.isStale = false;
      for (const [routine, { blocks }] of order) {
        const { parameters } = blocks[0];
        for (const parameter of parameters) parameter.approximation = anything;
        if (this.census.closings.has(routine)) last(parameters).approximation = { kind: 'closure', routine };
        this.reached.add(blocks[0]);
        for (const block of blocks) if (this.reached.has(block)) this.block(block);
      }
    }
    if (this.isStale) this.reset(anything);
  }

  private reset(approximation: Approximation): void {
    for (const { blocks } of this.graphs.values()) {
      for (const { parameters, nodes } of blocks) {
        for (const node of parameters) node.approximation = approximation;
        for (const node of nodes) node.approximation = approximation;
      }
    }
  }

  private block({ nodes, exit }: Block): void {
    for (const node of nodes) node.approximation = this.evaluated(node);
    if (exit.kind === 'branch') {
      const test = approximationOf(exit.operands[0]);
      if (test.kind === 'constant') this.reached.add(exit.ways[test.node.constant ? 0 : 1]);
      else if (test.kind !== 'nothing') exit.ways.forEach((way) => this.reached.add(way));
    }
    if (exit.kind !== 'jump') return;
    const isBack = exit.to.isLoop && this.reached.has(exit.to);
    this.reached.add(exit.to);
    exit.to.parameters.forEach((parameter, i) => {
      const approximation = joined(parameter.approximation, approximationOf(exit.operands[i]));
      this.isStale ||= isBack && approximation !== parameter.approximation;
      parameter.approximation = approximation;
    });
  }

  private slot(owner: number | Letter, place: unknown): Slot {
    const own = entry(this.slots, owner, () => new Map<unknown, Slot>());
    return entry(own, place, () => ({ approximation: nothing, sweep: -1 }));
  }

  private read(slot: Slot): Approximation {
    slot.sweep = this.sweeps;
    return slot.approximation;
  }

  private write(slot: Slot, value: Node): Approximation {
    const approximation = joined(slot.approximation, approximationOf(value));
    this.isStale ||= slot.sweep === this.sweeps && approximation !== slot.approximation;
    slot.approximation = approximation;
    return anything;
  }

  private evaluated(node: Node): Approximation {
    const [instruction, { operands }] = [present(node.instruction), node];
    if (instruction.op === 'store') return this.write(this.slot('cells', instruction.cell), operands[0]);
    if (instruction.op === 'load')
      return this.census.cells.get(instruction.cell)?.isDeclared
        ? this.read(this.slot('cells', instruction.cell))
        : anything;
    if (instruction.op !== 'heap') return anything;
    const [{ routine }, role] = [instruction, roleOf(instruction)];
    if (routine !== undefined) {
      operands.forEach((operand, i) => this.write(this.slot(routine, i), operand));
      return { kind: 'closure', routine };
    }
    switch (role?.kind) {
      case 'value':
        return this.computed(node);
      case 'arity-is':
        return approximationOf(operands[0]);
      case 'captured': {
        const closure = approximationOf(operands[0]);
        if (closure.kind === 'closure') return this.read(this.slot(closure.routine, role.index));
        return closure.kind === 'nothing' ? nothing : anything;
      }
      case 'map': {
        if (role.verb === 'new' || !this.census.objects.get(role.domain)?.hasFixedKeys) return anything;
        const slot = this.slot(role.domain, operands[1].constant);
        if (role.verb === 'set') return this.write(slot, operands[2]);
        return role.verb === 'get' ? this.read(slot) : this.read(slot).kind === 'nothing' ? no : anything;
      }
      default:
        return anything;
    }
  }

  private computed(node: Node): Approximation {
    const operator = dataOperatorOf(node);
    if (operator === undefined) return anything;
    const { maker, role } = operator;
    if (role === 'make') return made(maker, node.operands.map(approximationOf));
    const value = approximationOf(node.operands[0]);
    if (value.kind !== 'data') return value.kind === 'nothing' ? nothing : anything;
    const own = value.cases.find((it) => it.maker === maker);
    if (role !== 'test') return own?.fields[role] ?? nothing;
    return own === undefined ? no : value.cases.length === 1 ? yes : anything;
  }
}

export function approximate(graphs: Graphs, census: Census): void {
  new FlowAnalysis(graphs, census).run();
}
