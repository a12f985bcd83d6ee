// Gives each value a numbered place by linear scan. Few places mean small frames, and so deep recursion on an engine's stack.
import { entry, last, present } from '../../theories/collections';
import { nestProperly } from '../backends/loops';
import { valuesOf, type Block, type Node } from './graph';

interface Lifetime {
  readonly start: number;
  end: number;
}

/** For the time of each loop's head, that of its last jump back. Each node and each exit takes one unit of time. */
function loopTimes(blocks: readonly Block[]): Map<number, number> {
  const [heads, ends] = [new Map<Block, number>(), new Map<number, number>()];
  let time = 0;
  for (const block of blocks) {
    if (block.isLoop) heads.set(block, time + 1);
    time += block.nodes.length + 1;
    const head = block.exit.kind === 'jump' ? heads.get(block.exit.to) : undefined;
    if (head !== undefined) ends.set(head, time + 1);
  }
  nestProperly(ends);
  return ends;
}

/** In the order of their starts. */
function lifetimesOf(blocks: readonly Block[], needsPlace: (value: Node) => boolean): Map<Node, Lifetime> {
  const [lifetimes, ends] = [new Map<Node, Lifetime>(), loopTimes(blocks)];
  const loops: Lifetime[] = [];
  let time = 0;
  const use = (value: Node): void => {
    const lifetime = lifetimes.get(value);
    // A value from before a loop is needed in every round.
    if (lifetime) lifetime.end = Math.max(lifetime.end, loops.find(({ start }) => start > lifetime.start)?.end ?? time);
  };
  const define = (value: Node): void => {
    if (needsPlace(value)) entry(lifetimes, value, () => ({ start: time, end: time + 1 }));
  };
  const step = (operands: readonly Node[]): void => {
    time++;
    while (loops.length > 0 && last(loops).end <= time) loops.pop();
    if (ends.has(time)) loops.push({ start: time, end: present(ends.get(time)) });
    operands.forEach(use);
  };
  blocks[0].parameters.forEach(define);
  for (const { nodes, exit } of blocks) {
    for (const node of nodes) {
      step(node.operands);
      valuesOf(node).forEach(define);
    }
    step(exit.operands);
    if (exit.kind !== 'jump') continue;
    exit.to.parameters.forEach(define);
    exit.to.parameters.forEach(use);
  }
  return lifetimes;
}

export function allocate(blocks: readonly Block[], needsPlace: (value: Node) => boolean): Map<Node, number> {
  const [places, freed] = [new Map<Node, number>(), new Map<number, number[]>()];
  const free: number[] = [];
  let [time, count] = [0, 0];
  for (const [value, { start, end }] of lifetimesOf(blocks, needsPlace)) {
    for (; time <= start; time++) for (const place of freed.get(time) ?? []) free.push(place);
    const place = free.pop() ?? count++;
    places.set(value, place);
    entry(freed, end, () => []).push(place);
  }
  return places;
}
