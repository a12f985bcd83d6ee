// Simplifies a program with heap values as a whole, after closure conversion. It takes as many steps as before, and a
// call that was last in its routine still takes no space.
import { present } from '../../theories/collections';
import { componentsOf } from '../../theories/components';
import { isHidden } from '../../theories/terms/action';
import { integers } from '../../theories/terms/domain';
import { isAccess, routineOf } from '../stack/code';
import { soleUsers, type Body, type Drafting } from '../stack/draft';
import { escapeFlag } from '../stack/unwinding';
import { censusOf } from './census';
import { approximate } from './flow';
import { blankNode, constantNode, forEachUse, type Graph, type Node } from './graph';
import { fixKeys } from './keys';
import { lift } from './lift';
import { lower } from './lower';
import { prune } from './prune';
import { rewrite } from './rewrite';

/** The first round inlines what shows the keys, the next makes calls direct and inlines those, and the last tidies. */
const rounds = 3;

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

function reachableGraphs(graphOf: (routine: number) => Graph): Map<number, Graph> {
  const graphs = new Map<number, Graph>();
  const named = (routine: number): number[] => {
    const [graph, others] = [graphOf(routine), new Set<number | undefined>()];
    graphs.set(routine, graph);
    forEachUse(graph, (instruction) => others.add(routineOf(instruction)));
    return [...others].filter((other) => other !== undefined);
  };
  const order = componentsOf([0], named).flatMap((component) => component.reverse());
  return new Map(order.map((routine) => [routine, present(graphs.get(routine))]));
}

/** A routine that cannot be reached is left with no code. */
export function simplify(bodies: readonly Body[], drafting: Drafting): Body[] {
  const { names } = drafting.cells;
  const [isVisible, flag] = [(cell: number): boolean => !isHidden(names[cell]), names.indexOf(escapeFlag)];
  const adopted = adoptedByMain(bodies, isVisible);
  let graphs = reachableGraphs((routine) =>
    prune(lift(bodies[routine], routine, routine === 0 ? adopted : new Map(), flag)),
  );
  for (let round = 0; round < rounds; round++) {
    const [current, census] = [graphs, censusOf(graphs)];
    if (round > 0) approximate(current, census);
    for (const routine of current.keys())
      current.set(routine, prune(rewrite(routine, { graphs: current, census, isVisible })));
    graphs = reachableGraphs((routine) => present(current.get(routine)));
  }
  fixKeys(graphs, censusOf(graphs));
  return bodies.map((body, routine) => {
    const graph = graphs.get(routine);
    return graph ? lower(graph, drafting) : { ...body, code: [], declared: [] };
  });
}
