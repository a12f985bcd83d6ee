// A program of 100,000 statements is a tree that deep, so nothing recurses over terms on the native stack for long.

type Children<Node> = (node: Node) => readonly Node[];
type Combine<Node, Result> = (node: Node, results: Result[]) => Result;

/** Native calls are much quicker, and most subtrees are no deeper than this. */
const shallow = 32;
const small = 256;

function foldShallow<Node, Result>(
  node: Node,
  children: Children<Node>,
  combine: Combine<Node, Result>,
  room: number,
): Result {
  const list = children(node);
  if (list.length === 0) return combine(node, []);
  const results = new Array<Result>(list.length);
  for (let i = 0; i < list.length; i++) {
    results[i] = room > 0 ? foldShallow(list[i], children, combine, room - 1) : foldDeep(list[i], children, combine);
  }
  return combine(node, results);
}

function foldDeep<Node, Result>(root: Node, children: Children<Node>, combine: Combine<Node, Result>): Result {
  // Parallel stacks, so that the way down to a node costs no objects.
  const [nodes, lists, starts] = [[root], [children(root)], [0]];
  const results: Result[] = [];
  for (let top = 0; top >= 0;) {
    const list = lists[top];
    const done = results.length - starts[top];
    if (done < list.length) {
      // A term that knows itself to be small cannot be deep.
      const { size = Infinity } = list[done] as { readonly size?: number };
      if (size <= small) {
        results.push(foldShallow(list[done], children, combine, small));
        continue;
      }
      nodes[++top] = list[done];
      lists[top] = children(list[done]);
      starts[top] = results.length;
      continue;
    }
    const own = new Array<Result>(done);
    for (let i = done - 1; i >= 0; i--) own[i] = results.pop() as Result;
    results.push(combine(nodes[top--], own));
  }
  return results[0];
}

/** Combines a tree from the leaves up, left to right. */
export function fold<Node, Result>(root: Node, children: Children<Node>, combine: Combine<Node, Result>): Result {
  return foldShallow(root, children, combine, shallow);
}

/** A recursive function written as a generator: `yield f(x)` stands for the recursive call `f(x)`. */
export type Recursive<Result> = Generator<Recursive<Result>, Result, Result>;

/** Runs a recursion on the heap. It serves where `fold` does not: when context flows down the tree. */
export function recurse<Result>(root: Recursive<Result>): Result {
  const calls = [root];
  let step = root.next();
  for (;;) {
    if (step.done) {
      calls.pop();
      if (calls.length === 0) return step.value;
      step = calls[calls.length - 1].next(step.value);
    } else {
      calls.push(step.value);
      step = step.value.next();
    }
  }
}

/** Visits each node before its children, left to right. `enter` returns the children to go on with. */
export function visit<Node>(root: Node, enter: (node: Node) => readonly Node[]): void {
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    const children = enter(node);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
}

/** The children of any term that keeps them in `operands`. */
export function operandsOf<Node>(node: { readonly operands: readonly Node[] }): readonly Node[] {
  return node.operands;
}

interface Nested<Node> {
  readonly operands: readonly Node[];
}

/** A term and all its parts, each before its operands. */
export function partsOf<Node extends Nested<Node>>(root: Node): Node[] {
  const parts: Node[] = [];
  visit(root, (node) => (parts.push(node), node.operands));
  return parts;
}

export function sizeOf<Node extends Nested<Node>>(root: Node): number {
  let size = 0;
  visit(root, (node) => (size++, node.operands));
  return size;
}

export function hasPart<Node extends Nested<Node>>(root: Node, test: (part: Node) => boolean): boolean {
  let found = false;
  visit(root, (part) => {
    found ||= test(part);
    return found ? [] : part.operands;
  });
  return found;
}
