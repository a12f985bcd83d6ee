// Simplifies a program with heap values as a whole, after closure conversion. It takes as many steps as before, and a
// call that was last in its routine still takes no space.
import { entry, present } from '../../theories/collections';
import { componentsOf } from '../../theories/components';
import { isHidden } from '../../theories/terms/action';
import { integers } from '../../theories/terms/domain';
import { isNote, needsNote } from '../stack/callers';
import { isAccess, routineOf } from '../stack/code';
import { soleUsers, type Body, type Drafting } from '../stack/draft';
import { escapeFlag } from '../stack/unwinding';
import { censusOf } from './census';
import { approximate } from './flow';
import { blankNode, constantNode, forEachUse, type Graph, type Graphs, type Node } from './graph';
import { fixKeys } from './keys';
import { lift } from './lift';
import { lower } from './lower';
import { prune } from './prune';
import { rewrite } from './rewrite';
import { unwrapped } from './unwrap';

/** One round may inline what shows a key, the next the closure that is found there, and the last tidies. */
const mostRounds = 3;

/** The global variables that only the main program names, with their first values. */
function adoptedByMain(bodies: readonly Body[], isVisible: (cell: number) => boolean): Map<number, Node> {
  const [users, adopted] = [soleUsers(bodies.entries()), new Map<number, Node>()];
  for (const it of bodies[0].code) {
    if (!isAccess(it) || users.get(it.cell) !== 0 || isVisible(it.cell)) continue;
    if (it.declares) adopted.set(it.cell, blankNode());
    else if (!adopted.has(it.cell)) adopted.set(it.cell, constantNode(integers.letter, 0n));
  }
  return adopted;
}

const mentions = new WeakMap<Graph, readonly number[]>();

function routinesIn(graph: Graph): readonly number[] {
  return entry(mentions, graph, () => {
    const routines = new Set<number | undefined>();
    forEachUse(graph, (instruction) => routines.add(routineOf(instruction)));
    return [...routines].filter((routine) => routine !== undefined);
  });
}

function reachableGraphs(graphOf: (routine: number) => Graph): Map<number, Graph> {
  const graphs = new Map<number, Graph>();
  const named = (routine: number): readonly number[] => routinesIn(entry(graphs, routine, () => graphOf(routine)));
  const order = componentsOf([0], named).flatMap((component) => component.reverse());
  return new Map(order.map((routine) => [routine, present(graphs.get(routine))]));
}

function dropNeedlessNotes(graphs: Graphs): void {
  let isNeeded = false;
  for (const graph of graphs.values()) forEachUse(graph, (instruction) => (isNeeded ||= needsNote(instruction)));
  if (isNeeded) return;
  for (const { blocks } of graphs.values())
    for (const block of blocks) block.nodes = block.nodes.filter(({ instruction }) => !isNote(instruction));
}

/** A routine that cannot be reached is left with no code. */
export function simplify(written: readonly Body[], drafting: Drafting): Body[] {
  const { names } = drafting.cells;
  const [isVisible, flag] = [(cell: number): boolean => !isHidden(names[cell]), names.indexOf(escapeFlag)];
  const bodies = unwrapped(written);
  const adopted = adoptedByMain(bodies, isVisible);
  let graphs = reachableGraphs((routine) =>
    prune(lift(bodies[routine], routine, routine === 0 ? adopted : new Map(), flag)),
  );
  const open = new Set(graphs.keys());
  for (let round = 0; round < mostRounds && open.size > 0; round++) {
    const program = { graphs, census: censusOf(graphs), isVisible };
    approximate(graphs, program.census);
    for (const routine of graphs.keys()) {
      if (!open.has(routine)) continue;
      const { graph, isPromising } = rewrite(routine, program);
      graphs.set(routine, prune(graph));
      if (!isPromising) open.delete(routine);
    }
    graphs = reachableGraphs((routine) => present(program.graphs.get(routine)));
    for (const routine of open) if (!graphs.has(routine)) open.delete(routine);
  }
  dropNeedlessNotes(graphs);
  fixKeys(graphs, censusOf(graphs));
  return bodies.map((body, routine) => {
    const graph = graphs.get(routine);
    return graph ? lower(graph, drafting) : { ...body, code: [], declared: [] };
  });
}
