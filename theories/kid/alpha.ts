// α-equivalence (Definition 3.6). Blocks are unordered, so it is an isomorphism of graphs. Most of one follows from the
// results; what they do not reach is paired by search, among nodes whose neighbours look alike.
import { entry, present } from '../collections';
import { canonical } from './sweep';
import { atomKey, eachBlock, isVariable, type Atom, type Block, type Statement } from './term';

interface Node {
  label: string;
  edges: Node[];
  colour: number;
  partner?: Node;
}

const refinements = 8;

const mix = (hash: number, more: number): number => (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + more) | 0;

/** The outermost block comes first. */
function graphOf(term: Block): Node[] {
  const nodes = new Map<Block | Statement | Atom, Node>();
  const nodeOf = (item: Block | Statement | Atom, label = ''): Node =>
    entry(nodes, item, () => ({ label, edges: [], colour: 0 }));
  const atomNode = (atom: Atom): Node => nodeOf(atom, isVariable(atom) ? `free ${atom.name}` : atomKey(atom));
  const define = (node: Node, label: string, edges: Node[]): Node => Object.assign(node, { label, edges });

  eachBlock(term, (current, owner) => {
    const { parameters, results, statements } = current;
    const around = nodeOf(current);
    const edges = [...parameters, ...results].map(atomNode).concat(owner ? [nodeOf(owner)] : []);
    define(around, `block ${parameters.length} ${statements.length}`, edges);
    for (const parameter of parameters) define(nodeOf(parameter), 'bound', [around]);
    for (const statement of statements) {
      const { form, targets, atoms, blocks, annotations: { inline, peel, unroll, label } = {} } = statement;
      const parts = [around, ...[...targets, ...atoms].map(atomNode), ...blocks.map((inner) => nodeOf(inner))];
      const node = define(nodeOf(statement), [form, targets.length, inline, peel || '', unroll, label].join(), parts);
      for (const target of targets) define(nodeOf(target), 'bound', [node]);
    }
  });

  const all = [...nodes.values()];
  for (const node of all) node.colour = [...node.label].reduce((hash, letter) => mix(hash, letter.charCodeAt(0)), 1);
  for (let round = 0; round < refinements; round++) {
    const next = new Map(all.map((node) => [node, node.edges.reduce((hash, to) => mix(hash, to.colour), node.colour)]));
    for (const node of all) {
      node.edges.forEach((to, i) => next.set(to, (present(next.get(to)) + mix(mix(node.colour, i), 1)) | 0));
    }
    next.forEach((colour, node) => (node.colour = colour));
  }
  return all;
}

/** Pairs two nodes and all that they lead to. The trail records the pairs, so that they can be undone. */
function pair(first: Node, second: Node, trail: Node[]): boolean {
  const pending = [[first, second]];
  for (const [a, b] of pending) {
    if (a.partner === b) continue;
    if (a.partner || b.partner || a.colour !== b.colour || a.label !== b.label) return false;
    if (a.edges.length !== b.edges.length) return false;
    [a.partner, b.partner] = [b, a];
    trail.push(a, b);
    a.edges.forEach((to, i) => pending.push([to, b.edges[i]]));
  }
  return true;
}

export function alphaEquivalent(first: Block, second: Block): boolean {
  const [left, right] = [first, second].map((term) => graphOf(canonical(term)));
  const palette = (nodes: Node[]): string =>
    Int32Array.from(nodes, ({ colour }) => colour)
      .sort()
      .join();
  const trail: Node[] = [];
  if (palette(left) !== palette(right) || !pair(left[0], right[0], trail)) return false;

  const alike = new Map<number, Node[]>();
  for (const node of right) if (!node.partner) entry(alike, node.colour, () => []).push(node);
  const choices: { readonly position: number; readonly mark: number; tried: number }[] = [];
  for (let position = 0; position < left.length; position++) {
    if (left[position].partner) continue;
    choices.push({ position, mark: trail.length, tried: 0 });
    for (let paired = false; !paired;) {
      const choice = choices.at(-1);
      if (choice === undefined) return false;
      for (const node of trail.splice(choice.mark)) node.partner = undefined;
      position = choice.position;
      const candidate = alike.get(left[position].colour)?.[choice.tried++];
      if (candidate === undefined) choices.pop();
      else paired = pair(left[position], candidate, trail);
    }
  }
  return true;
}
