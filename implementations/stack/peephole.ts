// Local clean-up of one routine's code. None of it changes what a run does, or how many steps it takes.
import { entry, last } from '../../theories/collections';
import { isTest } from '../../theories/terms/value-operators';
import { addressesIn, fallsThrough, isCall, isJump, type Instruction } from './code';
import { composed, trimmed } from './shuffles';

type Pass = (code: readonly Instruction[], newLabel: () => number) => Instruction[];

const mergeShuffles: Pass = (code) => {
  const merged: Instruction[] = [];
  for (const instruction of code) {
    if (instruction.op !== 'shuffle') {
      merged.push(instruction);
      continue;
    }
    const previous: Instruction | undefined = last(merged);
    const shuffle = trimmed(previous?.op === 'shuffle' ? (merged.pop(), composed(previous, instruction)) : instruction);
    if (shuffle.takes > 0) merged.push(shuffle);
  }
  return merged;
};

const lookahead = 16;

/** Where control goes from a `push`, if nothing but a branch ever sees the value: how `and`, `or` and `not` become jumps. */
function decided(code: readonly Instruction[], start: number, addresses: Map<number, number>): number | undefined {
  const stack: bigint[] = [];
  for (let i = start, seen = 0; seen < lookahead; seen++) {
    const instruction = code[i++];
    if (instruction.op === 'push') stack.push(instruction.word);
    else if (instruction.op === 'jump') i = addresses.get(instruction.label) ?? i;
    else if (instruction.op === 'unless' && stack.length === 1) return stack[0] ? i : addresses.get(instruction.label);
    else if (instruction.op === 'compute' && isTest(instruction.operator)) {
      const { length } = instruction.operator.source;
      if (stack.length < length) return undefined;
      const [a, b] = stack.splice(-length);
      stack.push(instruction.operator.run(a, b));
    } else if (instruction.op !== 'label') return undefined;
  }
  return undefined;
}

const threadJumps: Pass = (code, newLabel) => {
  const addresses = addressesIn(code);
  const added = new Map<number, number>();
  // Labels are followed from the last to the first, so that a chain of jumps costs no more than its length.
  const final = new Map<number, number>();
  for (let i = code.length - 2; i >= 0; i--) {
    const [instruction, next] = [code[i], code[i + 1]];
    if (instruction.op === 'label' && (next.op === 'label' || next.op === 'jump')) {
      final.set(instruction.label, final.get(next.label) ?? next.label);
    }
  }
  const threaded = code.map((instruction, i): Instruction => {
    if (isJump(instruction)) {
      const label = final.get(instruction.label);
      return label === undefined ? instruction : { ...instruction, label };
    }
    const goal = instruction.op === 'push' ? decided(code, i, addresses) : undefined;
    if (goal === undefined) return instruction;
    const there = code[goal];
    // A jump back to a loop must name the loop itself; falling into one from above needs a label before it.
    if (there.op === 'label' || (there.op === 'loop' && goal < i))
      return { op: 'jump', label: final.get(there.label) ?? there.label };
    return { op: 'jump', label: entry(added, goal, newLabel) };
  });
  if (added.size === 0) return threaded;
  const labelled: Instruction[] = [];
  threaded.forEach((instruction, i) => {
    const label = added.get(i);
    if (label !== undefined) labelled.push({ op: 'label', label });
    labelled.push(instruction);
  });
  return labelled;
};

/** Drops what cannot be reached, jumps to the next instruction, and labels that nothing jumps to. */
const sweep: Pass = (code) => {
  const uses = new Map<number, number>();
  const use = (label: number, change: number): void => void uses.set(label, (uses.get(label) ?? 0) + change);
  const kept: Instruction[] = [];
  let alive = true;
  for (const instruction of code) {
    if (instruction.op === 'label') {
      const previous: Instruction | undefined = last(kept);
      if (previous?.op === 'jump' && previous.label === instruction.label) {
        kept.pop();
        use(instruction.label, -1);
        alive = true;
      }
      if (!uses.get(instruction.label)) continue;
      alive = true;
    }
    if (!alive) continue;
    kept.push(instruction);
    if (isJump(instruction)) use(instruction.label, 1);
    alive = fallsThrough(instruction);
  }
  return kept;
};

/** Drops the store of a constant that is overwritten before anything can see it, such as the 0 of a parameter. */
const dropDeadStores: Pass = (code) => {
  const kept: Instruction[] = [];
  const overwritten = new Set<number>();
  for (let i = code.length - 1; i >= 0; i--) {
    const instruction = code[i];
    if (instruction.op === 'store' && overwritten.has(instruction.cell) && code[i - 1]?.op === 'push') {
      i--;
      continue;
    }
    if (instruction.op === 'store') overwritten.add(instruction.cell);
    else if (instruction.op === 'load') overwritten.delete(instruction.cell);
    else if (overwritten.size > 0 && (isJump(instruction) || isCall(instruction))) overwritten.clear();
    kept.push(instruction);
  }
  return kept.reverse();
};

export function peephole(code: readonly Instruction[], newLabel: () => number): readonly Instruction[] {
  const passes = [mergeShuffles, threadJumps, sweep, threadJumps, sweep, mergeShuffles, dropDeadStores];
  return passes.reduce((improved, pass) => pass(improved, newLabel), code);
}
