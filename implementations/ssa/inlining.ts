// Which calls are worth replacing by a copy of their routine.
import { entry, last } from '../../theories/collections';
import { isDataOperator } from '../../theories/terms/constructors';
import { isNote } from '../stack/callers';
import { isCall, routineOf } from '../stack/code';
import { dataOperatorOf, forEachUse, operatorOf, roleOf, type Graph, type Node } from './graph';

/** In nodes and branches: the largest routine that is copied, for each reason that there can be. */
const largest = { anywhere: 4, repeated: 24, specialised: 80, absorbed: 400 };

/** A routine that has grown to this size takes in no more, since an engine gives up optimising a long function. */
const largestHost = 1500;

interface Measures {
  readonly size: number;
  /** Whether it calls nothing, nor has taken in a call of one of the definition's own procedures. */
  readonly isLeaf: boolean;
  /** The routines that it calls other than last. */
  readonly callees: ReadonlySet<number>;
  /** The places of the parameters that are keys of maps, and of those that are matched or enacted. */
  readonly keys: ReadonlySet<number>;
  readonly inspected: ReadonlySet<number>;
}

const measures = new WeakMap<Graph, Measures>();

function measured(graph: Graph): Measures {
  const { parameters } = graph.blocks[0];
  const [callees, keys, inspected] = [new Set<number>(), new Set<number>(), new Set<number>()];
  let size = graph.blocks.filter(({ exit }) => exit.kind === 'branch').length;
  let isLeaf = true;
  forEachUse(graph, (it, operands) => {
    isLeaf &&= !isCall(it) && !isNote(it);
    const operator = operatorOf(it);
    const data = isDataOperator(operator) ? operator : undefined;
    if (data?.role === 'test' || it.op === 'enact') inspected.add(parameters.indexOf(last(operands)));
    if (roleOf(it)?.kind === 'map') keys.add(parameters.indexOf(operands[1]));
    // To wrap or unwrap one field mostly costs nothing at run time, nor does a step or a note.
    const isSlight = (data?.maker.fields.length === 1 && data.role !== 'test') || it.op === 'loop' || isNote(it);
    size += isSlight ? 0.25 : 1;
  });
  for (const { nodes } of graph.blocks)
    for (const { instruction } of nodes) if (instruction?.op === 'call') callees.add(instruction.routine);
  return { size, isLeaf, callees, keys, inspected };
}

export const isLeaf = (graph: Graph): boolean => entry(measures, graph, () => measured(graph)).isLeaf;

export function callsItselfLast({ blocks }: Graph, routine: number): boolean {
  return blocks.some(({ exit }) => exit.kind === 'tail' && routineOf(exit.instruction) === routine);
}

export interface CallSite {
  readonly routine: number;
  readonly operands: readonly Node[];
  /** Whether it may be reached more than once. */
  readonly isRepeated: boolean;
  /** Whether no other routine has another call of the same routine. */
  readonly isSole: boolean;
  readonly hostSize: number;
}

const isKnown = (node: Node): boolean =>
  node.constant !== undefined ||
  node.approximation.kind !== 'anything' ||
  dataOperatorOf(node)?.role === 'make' ||
  roleOf(node.instruction)?.kind === 'close';

/** A closure or a box that is made for a call may never need to be made, once the routine is in its caller. */
function isEnvironment({ instruction, operands }: Node): boolean {
  const role = roleOf(instruction);
  return role?.kind === 'close' ? operands.length > 0 : role?.kind === 'ref' && role.verb === 'new';
}

export function isWorthInlining(callee: Graph, site: CallSite): boolean {
  const { size, callees, keys, inspected } = entry(measures, callee, () => measured(callee));
  const { routine, operands, isRepeated, isSole, hostSize } = site;
  if (callees.has(routine)) return false;
  if (size <= largest.anywhere) return true;
  // One key that is not a constant would cost every map of its domain its fixed layout.
  if (operands.some(({ constant }, i) => constant !== undefined && keys.has(i))) return size <= largest.specialised;
  if (!isRepeated || hostSize > largestHost) return false;
  if (isSole && operands.some(isEnvironment)) return size <= largest.absorbed;
  const isSpecialised = operands.some((operand, i) => inspected.has(i) && isKnown(operand));
  return size <= (isSpecialised ? largest.specialised : largest.repeated);
}
