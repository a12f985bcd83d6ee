// Puts the code of a routine in place of its calls. Stack code addresses values from the top, so it fits anywhere; and
// the routine's `loop` comes along, so the run takes as many steps as before.
import { entry, range } from '../../theories/collections';
import type { Instruction } from './code';
import { privacyIn, type Body, type Drafting } from './draft';

/** In instructions: a routine that is worth copying to every call, or to its only call; and one that may take in more. */
const [smallRoutine, largestRoutine, largestHost] = [80, 400, 3000];

function copied(callee: Body, drafting: Drafting): Body {
  const cells = new Map(callee.declared.map((cell) => [cell, drafting.cells.variantOf(cell)]));
  const labels = new Map<number, number>();
  const code = callee.code.map((instruction): Instruction => {
    if ('cell' in instruction) return { ...instruction, cell: cells.get(instruction.cell) ?? instruction.cell };
    return 'label' in instruction
      ? { ...instruction, label: entry(labels, instruction.label, () => drafting.label()) }
      : instruction;
  });
  return { ...callee, code, declared: [...cells.values()] };
}

export function inline(bodies: readonly Body[], drafting: Drafting): Body[] {
  const isPrivate = privacyIn(bodies);
  const sites = new Map<number, number>();
  for (const { code } of bodies) {
    for (const call of code) if (call.op === 'call') sites.set(call.routine, (sites.get(call.routine) ?? 0) + 1);
  }
  const movable = bodies.map(({ declared }, routine) => declared.every((cell) => isPrivate(cell, routine)));

  // Routines mostly come after those that they call, so in this order a callee has taken in its own callees already.
  const result = [...bodies];
  for (const host of [...range(bodies.length).slice(1), 0]) {
    let { length } = result[host].code;
    const declared = [...result[host].declared];
    const code = result[host].code.flatMap((call) => {
      if (call.op !== 'call' || !movable[call.routine]) return call;
      const callee = result[call.routine];
      const tooLarge = callee.code.length > (sites.get(call.routine) === 1 ? largestRoutine : smallRoutine);
      if (tooLarge || length + callee.code.length > largestHost) return call;
      const copy = copied(callee, drafting);
      length += copy.code.length;
      for (const cell of copy.declared) declared.push(cell);
      return copy.code;
    });
    result[host] = { ...result[host], code, declared };
  }
  return result;
}
