// The implementations that take some theories down to S, in the order in which they apply.
import { entry } from '../collections';
import type { Operator } from '../terms/action';
import { reject } from '../text/diagnostic';
import { lineOf, usable, type Implementation, type WrittenTheory } from './theory';

export interface Link {
  readonly theory: WrittenTheory;
  /** Absent if the theory only has laws and named actions. */
  readonly implementation?: Implementation;
  /** Whether it is one of the theories that were asked for, and not a copy that an implementation has to itself. */
  readonly shared: boolean;
  /** A copy has operators of its own, so that no other user of the theory can reach its state. */
  readonly operators: ReadonlyMap<Operator, Operator>;
}

/** Is asked only of a theory that has operators or implementations. It may give none for one that has no operators. */
export type Choose = (theory: WrittenTheory, implementations: readonly Implementation[]) => Implementation | undefined;

/** One copy of each of some theories. */
interface Copies {
  readonly shared: boolean;
  readonly links: Map<WrittenTheory, Link>;
  readonly operators: Map<Operator, Operator>;
}

export function chainOf(theories: readonly WrittenTheory[], choose: Choose, first?: Implementation): Link[] {
  const finished: Link[] = [];

  function add(theory: WrittenTheory, copies: Copies, given?: Implementation): void {
    if (copies.links.has(theory)) return;
    const options = usable(theory);
    const implementation = given ?? (options.length + theory.declared.length > 0 ? choose(theory, options) : undefined);
    const line = lineOf([theory]);
    const declared = line.flatMap((each) => each.declared);
    const operators = new Map<Operator, Operator>(
      declared.map((operator) => [
        operator,
        entry(copies.operators, operator, () => (copies.shared ? operator : { ...operator })),
      ]),
    );
    const link = { theory, implementation, shared: copies.shared, operators };
    for (const each of [theory, ...(implementation?.covers ?? [])]) {
      const rival = copies.links.get(each)?.implementation;
      if (rival !== undefined)
        reject(`${rival.name} and ${implementation?.name} both implement ${each.name}`, implementation?.at);
      copies.links.set(each, link);
    }
    const into = implementation?.into;
    for (const base of line) add(base, copies, base === into?.theory ? into.by : undefined);

    if (into !== undefined) {
      const own = {
        shared: false,
        links: new Map([...copies.links].filter(([each]) => line.includes(each))),
        operators,
      };
      add(into.theory, own, into.by);
    }
    finished.push(link);
  }

  const copies: Copies = { shared: true, links: new Map(), operators: new Map() };
  for (const theory of lineOf(theories)) add(theory, copies, theory === theories[0] ? first : undefined);
  return finished.reverse();
}
