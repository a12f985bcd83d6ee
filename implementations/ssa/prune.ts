// Counts the uses of each value, and drops what is not needed. A value that only feeds itself round a loop stays, so a
// program that grows something for ever still meets its limit.
import { entry, present } from '../../theories/collections';
import { isCall } from '../stack/code';
import { isIdle, isSame, type Block, type Exit, type Graph, type Node } from './graph';

const mostTransparent = 6;

function resolved(node: Node): Node {
  let found = node;
  while (found.image !== undefined) found = found.image;
  return found;
}

/** Lets a parameter that is only ever given one value, besides itself, stand for that value. */
function forwardParameters(block: Block, jumps: readonly Exit[]): void {
  block.parameters.forEach((parameter, i) => {
    if (parameter.image !== undefined) return;
    const given = jumps.map(({ operands }) => resolved(operands[i])).filter((value) => value !== parameter);
    if (given.every((value) => isSame(value, given[0]))) parameter.image = given[0];
  });
}

function countUses(operands: Node[]): void {
  for (let i = 0; i < operands.length; i++) (operands[i] = resolved(operands[i])).uses++;
}

export function release(operands: readonly Node[]): void {
  for (const operand of operands) operand.uses--;
}

function dropParameters(block: Block, jumps: readonly Exit[], isWanted: (parameter: Node) => boolean): void {
  if (block.parameters.every(isWanted)) return;
  const wanted = block.parameters.map(isWanted);
  for (const jump of jumps) {
    release(jump.operands.filter((_, i) => !wanted[i]));
    jump.operands = jump.operands.filter((_, i) => wanted[i]);
  }
  block.parameters = block.parameters.filter((_, i) => wanted[i]);
}

/** Drops idle nodes without a use, and each store that a later one overwrites before anything can see it. */
function dropNodes(block: Block): void {
  const kept: Node[] = [];
  const overwriting = new Map<number, Node>();
  for (let i = block.nodes.length - 1; i >= 0; i--) {
    const node = block.nodes[i];
    const instruction = present(node.instruction);
    const later = instruction.op === 'store' ? overwriting.get(instruction.cell) : undefined;
    if (later !== undefined || (node.uses === 0 && isIdle(node))) {
      release(node.operands);
      if (later && instruction.op === 'store' && instruction.declares) later.instruction = instruction;
      continue;
    }
    if (instruction.op === 'store') overwriting.set(instruction.cell, node);
    else if (instruction.op === 'load') overwriting.delete(instruction.cell);
    else if (isCall(instruction) && overwriting.size > 0) overwriting.clear();
    kept.push(node);
  }
  if (kept.length < block.nodes.length) block.nodes = kept.reverse();
}

/** Turns a branch whose ways do the same into a jump, and gives those ways. */
function dropBranch(block: Block): readonly Block[] {
  const { exit } = block;
  if (exit.kind !== 'branch') return [];
  const [{ exit: a, nodes }, { exit: b, nodes: others }] = exit.ways;
  if (a.kind !== 'jump' || b.kind !== 'jump' || a.to !== b.to || nodes.length + others.length > 0) return [];
  if (!a.operands.every((value, i) => isSame(value, b.operands[i]))) return [];
  release([...exit.operands, ...b.operands.splice(0)]);
  block.exit = a;
  return exit.ways;
}

function isTransparent({ parameters, nodes, exit, isLoop }: Block): boolean {
  if (isLoop || nodes.length > mostTransparent || (exit.kind !== 'jump' && exit.kind !== 'branch')) return false;
  const [own, users] = [parameters.concat(nodes), [...nodes, exit]];
  const here = users.reduce((sum, { operands }) => sum + operands.filter((it) => own.includes(it)).length, 0);
  return nodes.every(isIdle) && here === own.reduce((sum, { uses }) => sum + uses, 0);
}

/** For a graph that has just been made. */
export function prune(graph: Graph): Graph {
  const { blocks } = graph;
  const jumps = new Map<Block, Exit[]>();
  for (const { exit } of blocks) if (exit.kind === 'jump') entry(jumps, exit.to, () => []).push(exit);
  jumps.forEach(({ length }, block) => (block.isLoop &&= length > 1));
  // Backwards for the loops within loops, and forwards for those that follow one another.
  const joins = blocks.filter((block) => jumps.has(block) && block.parameters.length > 0);
  for (const block of [...joins.toReversed(), ...joins]) forwardParameters(block, present(jumps.get(block)));
  for (const { nodes, exit } of blocks) {
    for (const { operands } of nodes) countUses(operands);
    countUses(exit.operands);
  }
  for (const block of joins) dropParameters(block, present(jumps.get(block)), ({ image }) => image === undefined);

  const dropped = new Set<Block>();
  for (let i = blocks.length - 1; i >= 0; i--) {
    const block = blocks[i];
    for (const way of dropBranch(block)) dropped.add(way);
    dropNodes(block);
    const incoming = jumps.get(block);
    if (incoming !== undefined) dropParameters(block, incoming, ({ uses }) => uses > 0);
  }
  for (const block of blocks) block.isTransparent = block.parameters.length < 16 && isTransparent(block);
  return { ...graph, blocks: dropped.size === 0 ? blocks : blocks.filter((block) => !dropped.has(block)) };
}
