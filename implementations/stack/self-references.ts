// A recursive function is written as a variable that is declared, and then at once assigned a closure that names it. If
// nothing else assigns it, it needs no box: it is declared with that closure, whose routine finds it in its own argument.
import { concatMap } from '../../theories/collections';
import { isDataOperator } from '../../theories/terms/constructors';
import type { Instruction } from './code';
import { drop, type Body } from './draft';

export interface SelfReference {
  readonly cell: number;
  /** What makes the variable's value of the closure. */
  readonly wrapping: readonly Instruction[];
}

function isWrapper(instruction: Instruction | undefined): boolean {
  const role = instruction?.op === 'heap' ? instruction.operation.role : undefined;
  const operator = role?.kind === 'value' ? role.operator : undefined;
  return isDataOperator(operator) && operator.role === 'make' && operator.source.length === 1;
}

/** `selves` is by the routine of the closure. */
export function withSelfReferences(bodies: readonly Body[]): { bodies: Body[]; selves: Map<number, SelfReference> } {
  const [stores, selves] = [new Map<number, number>(), new Map<number, SelfReference>()];
  for (const { code } of bodies)
    for (const it of code) if (it.op === 'store') stores.set(it.cell, (stores.get(it.cell) ?? 0) + 1);

  const rewritten = bodies.map((body): Body => {
    const [{ code }, replacements] = [body, new Map<number, Instruction[]>()];
    code.forEach((declaration, i) => {
      if (declaration.op !== 'store' || !declaration.declares || stores.get(declaration.cell) !== 2) return;
      let start = i + 1;
      while (code[start].op === 'shuffle') start++;
      let end = start + 1;
      while (isWrapper(code[end])) end++;
      const [closing, assignment] = [code[start], code.at(end)];
      if (closing.op !== 'heap' || closing.routine === undefined) return;
      if (assignment?.op !== 'store' || assignment.cell !== declaration.cell) return;
      selves.set(closing.routine, { cell: declaration.cell, wrapping: code.slice(start + 1, end) });
      replacements.set(i, drop(1)).set(end, [declaration]);
    });
    return replacements.size === 0 ? body : { ...body, code: concatMap(code, (it, i) => replacements.get(i) ?? [it]) };
  });
  return { bodies: rewritten, selves };
}
