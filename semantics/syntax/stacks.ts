// Generalised LR parsing, after Tomita: all possible stacks run side by side, sharing what they have in common.
// It takes linear time wherever the text has one reading, however the phrases nest.
import type { ParserState } from './automaton';
import type { Branch, Tree } from './forest';
import type { Lexeme } from './lexer';
import type { Production } from './production';

export interface Vertex {
  readonly state: ParserState;
  readonly edges: Edge[];
}

interface Edge {
  readonly tree: Tree;
  readonly below: Vertex;
}

/** Two show an ambiguity; the rest allow for those that differ only in their brackets. */
const mostDerivations = 8;

export class Stacks {
  /** How many reductions have been made, and the branches that got more than one derivation. */
  work = 0;
  readonly forks: Branch[] = [];
  private branches = new Map<number, { branch: Branch; bases: Vertex[] }>();
  private readonly pending: [Vertex, Edge][] = [];
  private reduced: Vertex[] = [];

  constructor(
    public tops: readonly Vertex[],
    private readonly symbols: number,
  ) {}

  /** The tops of the stacks that can go on with a lexeme, once it is on them. The stacks themselves stay as they are. */
  shifted(lexeme: Lexeme): Vertex[] {
    let from = this.tops;
    if (from.length === 1) {
      const top = this.determined(from[0], lexeme.letter);
      if (top.state.reductions(lexeme.letter).length === 0) {
        const state = top.state.after(lexeme.letter);
        return state === undefined ? [] : [{ state, edges: [{ tree: lexeme, below: top }] }];
      }
      from = [top];
    }
    // A map that is cleared instead keeps each lexeme's garbage alive until a full collection.
    this.branches = new Map();
    this.reduced = [];
    for (const top of from) for (const edge of top.edges) this.pending.push([top, edge]);
    for (let next = this.pending.pop(); next !== undefined; next = this.pending.pop()) {
      const [{ state }, edge] = next;
      for (const production of state.reductions(lexeme.letter))
        this.pop(production, edge, new Array(production.body.length), production.body.length);
    }
    const tops: Vertex[] = [];
    for (const below of from.concat(this.reduced)) {
      const state = below.state.after(lexeme.letter);
      if (state !== undefined) joined(state, { tree: lexeme, below }, tops);
    }
    return tops;
  }

  /** The tree just beneath the last lexeme, if all stacks have it. */
  agreed(): Tree | undefined {
    const { edges } = this.tops[0];
    return this.tops.length === 1 && edges.length === 1 && edges[0].below.edges.length === 1
      ? edges[0].below.edges[0].tree
      : undefined;
  }

  /** What one of the stacks holds, from the top. */
  trees(): Tree[] {
    const trees: Tree[] = [];
    for (let [edge] = this.tops[0].edges; edge !== undefined; [edge] = edge.below.edges) trees.push(edge.tree);
    return trees;
  }

  /** Most of a text leaves the parser no choice, and there it reduces as a plain LR parser does. */
  private determined(start: Vertex, letter: number): Vertex {
    // The count stops a circle of productions that each have one symbol.
    for (let top = start, count = 0; ; count++) {
      const reductions = top.state.reductions(letter);
      if (reductions.length !== 1 || count > this.symbols || top.state.after(letter) !== undefined) return top;
      const production = reductions[0];
      const parts = new Array<Tree>(production.body.length);
      let below = top;
      for (let i = parts.length - 1; i >= 0; i--) {
        if (below.edges.length !== 1) return top;
        ({ tree: parts[i], below } = below.edges[0]);
      }
      const state = below.state.after(production.head);
      if (state === undefined) return top;
      this.work++;
      top = { state, edges: [{ tree: branchOf(production, parts), below }] };
    }
  }

  private pop(production: Production, { tree, below }: Edge, parts: Tree[], left: number): void {
    parts[left - 1] = tree;
    if (left === 1) return this.reduce(production, parts, below);
    for (const edge of below.edges)
      this.pop(production, edge, below.edges.length === 1 ? parts : parts.slice(), left - 1);
  }

  private reduce(production: Production, parts: readonly Tree[], below: Vertex): void {
    this.work++;
    const { start, order } = parts[0];
    const key = (order ?? start) * this.symbols + production.head;
    let known = this.branches.get(key);
    if (known === undefined) {
      known = { branch: branchOf(production, parts), bases: [] };
      this.branches.set(key, known);
    } else {
      const { derivations } = known.branch;
      const same = derivations.some(
        (other) => other.production === production && other.parts.every((part, i) => part === parts[i]),
      );
      if (!same && derivations.length < mostDerivations && derivations.push({ production, parts }) === 2)
        this.forks.push(known.branch);
    }
    const state = below.state.after(production.head);
    if (state === undefined || known.bases.includes(below)) return;
    known.bases.push(below);
    const edge = { tree: known.branch, below };
    this.pending.push([joined(state, edge, this.reduced), edge]);
  }
}

function branchOf(production: Production, parts: readonly Tree[]): Branch {
  const { start, order } = parts[0];
  return { start, end: parts[parts.length - 1].end, order, derivations: [{ production, parts }], phrase: undefined };
}

/** The vertex for a state among these, with one more edge. */
function joined(state: ParserState, edge: Edge, vertices: Vertex[]): Vertex {
  for (const vertex of vertices) {
    if (vertex.state !== state) continue;
    vertex.edges.push(edge);
    return vertex;
  }
  vertices.push({ state, edges: [edge] });
  return vertices[vertices.length - 1];
}
