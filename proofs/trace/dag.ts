// Expressions that share their parts. As trees they can be exponentially large, so each part is visited once.
import { levels } from '../../theories/terms/value-operators';

/** Every node that the roots reach, each once, and after its operands. */
export function bottomUp<Node>(roots: readonly Node[], operandsOf: (node: Node) => readonly Node[]): Node[] {
  const order: Node[] = [];
  const done = new Map<Node, boolean>();
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const node = pending[pending.length - 1];
    const state = done.get(node);
    done.set(node, state !== undefined);
    if (state !== undefined) pending.pop();
    if (state === false) order.push(node);
    if (state !== undefined) continue;
    for (const operand of operandsOf(node).toReversed()) if (!done.has(operand)) pending.push(operand);
  }
  return order;
}

/** Those of the nodes that are an operand more than once. */
export function sharedAmong<Node>(nodes: readonly Node[], operandsOf: (node: Node) => readonly Node[]): Set<Node> {
  const [used, shared] = [new Set<Node>(), new Set<Node>()];
  for (const node of nodes) for (const operand of operandsOf(node)) (used.has(operand) ? shared : used).add(operand);
  return shared;
}

/** Text, and how tightly it binds. */
export interface Printed {
  readonly text: string;
  readonly level: number;
}

export function word(text: string): Printed {
  return { text, level: text.startsWith('-') ? levels.prefix : levels.atom };
}

export function atLevel(level: number, printed: Printed): string {
  return printed.level < level ? `(${printed.text})` : printed.text;
}

/** A prefix operator, or an infix one that groups to the left. */
export function application(sign: string, level: number, operands: readonly Printed[]): Printed {
  const [left, right] = operands;
  if (level === levels.atom)
    return word(operands.length === 0 ? sign : `${sign}(${operands.map(({ text }) => text).join(', ')})`);
  if (right !== undefined) return { text: `${atLevel(level, left)} ${sign} ${atLevel(level + 1, right)}`, level };
  return { text: sign === '-' ? `-${atLevel(levels.atom, left)}` : `${sign} ${atLevel(level, left)}`, level };
}
