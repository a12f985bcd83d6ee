// A branch that only chooses between two integers becomes one instruction, which no processor has to predict.
import { integers, truths } from '../../theories/terms/domain';
import { piece } from '../backends/c/context';
import { preamble } from '../backends/c/runtime';
import { smallIntegers } from '../backends/js/prelude';
import { callOf, type HeapOperation } from '../heap-code';
import { domainOfConstant, isSame, operatorOf, type Block, type Graph, type Node } from './graph';
import { release } from './prune';

/** A function, since an operand may read input, and so must be computed even if it is not chosen. */
const cSelect = piece(preamble)`
static inline Z selected(Z test, Z a, Z b) { return test ? a : b; }`;

/** A C compiler knows when a conditional move pays. A JavaScript engine never uses one, so there it is done by a mask. */
const select: HeapOperation = {
  name: 'select',
  sort: { source: truths.letter + integers.letter.repeat(2), target: integers.letter },
  run: (_, test: bigint, a: bigint, b: bigint) => (test === 0n ? b : a),
  js: ({ need }, test, a, b) => {
    need(smallIntegers);
    const narrow = `so_far.all_small === true && (${a} | 0) === ${a} && (${b} | 0) === ${b}`;
    return `(${narrow} ? ${b} ^ ((${a} ^ ${b}) & -(${test} | 0)) : ${test} ? ${a} : ${b})`;
  },
  c: callOf('selected', cSelect),
};

/** A value has no domain of its own here, so only what makes it or compares it can tell. */
function isInteger(value: Node, test: Node): boolean {
  if ((domainOfConstant(value) ?? operatorOf(value.instruction)?.target) === integers.letter) return true;
  return operatorOf(test.instruction)?.source[test.operands.indexOf(value)] === integers.letter;
}

/** Gives the ways of the branch that it has replaced. */
function replaceBranch(block: Block): readonly Block[] {
  if (block.exit.kind !== 'branch') return [];
  const { operands, ways } = block.exit;
  const [test] = operands;
  const [a, b] = ways.map(({ nodes, exit }) => (nodes.length === 0 && exit.kind === 'jump' ? exit : undefined));
  if (a === undefined || a.to !== b?.to || operatorOf(test.instruction) === undefined) return [];
  const places = [...a.operands.keys()].filter((i) => !isSame(a.operands[i], b.operands[i]));
  const choices = [a.operands[places[0]], b.operands[places[0]]];
  if (places.length !== 1 || !choices.every((value) => isInteger(value, test))) return [];
  const chosen = block.add({ op: 'heap', operation: select }, [test, ...choices]);
  chosen.uses = 1;
  release(b.operands.filter((_, i) => i !== places[0]));
  block.exit = { ...a, operands: a.operands.with(places[0], chosen) };
  return ways;
}

export function withSelects(graph: Graph): Graph {
  const dropped = new Set(graph.blocks.flatMap(replaceBranch));
  return dropped.size === 0 ? graph : { ...graph, blocks: graph.blocks.filter((block) => !dropped.has(block)) };
}
