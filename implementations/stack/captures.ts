// Closure conversion. A routine is handed each cell of another's that it needs: in its closure, or as an argument.
// A cell that is handed on and also assigned is kept in a box. Any other is simply copied.
import { concatMap, entry, present, range } from '../../theories/collections';
import { integers } from '../../theories/terms/domain';
import { Sort } from '../../theories/terms/sort';
import { captured, closing } from '../extensions/closures';
import { boxes } from '../extensions/references';
import {
  addressesIn,
  duplicate,
  exchange,
  isAccess,
  isJump,
  routineOf,
  type Instruction,
  type InstructionOf,
} from './code';
import { drop, type Body, type Drafting } from './draft';
import { withSelfReferences, type SelfReference } from './self-references';

/** For each routine, the cells of other routines that it names, or that a routine which it calls or closes needs. */
function freeCells(bodies: readonly Body[], selves: ReadonlyMap<number, SelfReference>): number[][] {
  const owners = new Map(bodies.flatMap(({ declared }, routine) => declared.map((cell) => [cell, routine] as const)));
  const free = bodies.map(() => new Set<number>());
  const users = bodies.map(() => new Set<number>());
  const pending: (readonly [routine: number, cell: number])[] = [];
  bodies.forEach(({ code }, routine) => {
    for (const instruction of code) {
      if (isAccess(instruction) && owners.has(instruction.cell)) pending.push([routine, instruction.cell]);
      const callee = routineOf(instruction);
      if (callee !== undefined) users[callee].add(routine);
    }
  });
  for (const [routine, cell] of pending) {
    if (owners.get(cell) === routine || selves.get(routine)?.cell === cell || free[routine].has(cell)) continue;
    free[routine].add(cell);
    for (const user of users[routine]) pending.push([user, cell]);
  }
  return free.map((cells) => [...cells]);
}

/** Takes the closure from the top of the stack, and leaves there the first `count` of the values that it holds. */
function unpacking(count: number, cells: readonly number[]): Instruction[] {
  const part = (i: number): Instruction[] => [duplicate, { op: 'heap', operation: captured(i) }];
  return [
    ...cells.flatMap((cell, i): Instruction[] => [...part(count + i), { op: 'store', cell }]),
    ...range(count).flatMap((i) => [...part(i), exchange]),
    ...drop(1),
  ];
}

function throughBox({ op, cell, declares, at }: InstructionOf<'load' | 'store'>): Instruction[] {
  if (declares)
    return [
      { op: 'heap', operation: boxes.make },
      { op, cell, at },
    ];
  const box: Instruction = { op: 'load', cell, at };
  return op === 'load'
    ? [box, { op: 'heap', operation: boxes.get, at }]
    : [box, exchange, { op: 'heap', operation: boxes.set, at }];
}

const words = ({ length }: readonly number[]): string => integers.letter.repeat(length);

/** What the main program declares outside its loops exists just once, so it can stay in one fixed place. */
function withFixedCells(main: Body, others: readonly Body[]): Body {
  const shared = new Set<number>();
  for (const { code } of others) for (const it of code) if (isAccess(it)) shared.add(it.cell);
  const [addresses, fixed] = [addressesIn(main.code), new Set<number>()];
  for (let [i, head] = [main.code.length - 1, Infinity]; i >= 0; i--) {
    const it = main.code[i];
    if (isJump(it)) head = Math.min(head, present(addresses.get(it.label)));
    if (it.op === 'store' && it.declares && i < head && shared.has(it.cell)) fixed.add(it.cell);
  }
  return { ...main, declared: main.declared.filter((cell) => !fixed.has(cell)) };
}

export function withoutFreeCells(written: readonly Body[], { cells }: Drafting): Body[] {
  const {
    bodies: [main, ...others],
    selves,
  } = withSelfReferences(written);
  const bodies = [withFixedCells(main, others), ...others];
  const free = freeCells(bodies, selves);
  const [handed, boxed, closures] = [new Set(free.flat()), new Set<number>(), new Map<number, Sort>()];
  for (const { code } of bodies) {
    for (const it of code) {
      if (it.op === 'store' && !it.declares && handed.has(it.cell)) boxed.add(it.cell);
      if (it.op === 'heap' && it.routine !== undefined) closures.set(it.routine, it.operation.sort);
    }
  }
  const sorts = bodies.map(({ sort: { source, target } }, routine) => {
    const closure = closures.get(routine);
    return {
      source: closure ? closure.target + source.slice(closure.source.length) : words(free[routine]) + source,
      target,
    };
  });

  return bodies.map((body, routine) => {
    const copies = new Map<number, number>();
    const own = free[routine].map((cell) => entry(copies, cell, () => cells.variantOf(cell)));
    const self = selves.get(routine);
    if (self) copies.set(self.cell, cells.variantOf(self.cell));
    const handing = (callee: number): Instruction[] =>
      free[callee].map((cell) => ({ op: 'load', cell: copies.get(cell) ?? cell }));
    const [head] = body.code;
    const code = concatMap(body.code, (it): Instruction[] => {
      if (isAccess(it)) {
        if (!handed.has(it.cell) && !copies.has(it.cell)) return [it];
        const access = { ...it, cell: copies.get(it.cell) ?? it.cell };
        return boxed.has(it.cell) ? throughBox(access) : [access];
      }
      if (it.op === 'call') return [...handing(it.routine), { ...it, sort: sorts[it.routine] }];
      if (it.op === 'jump' && head.op === 'loop' && it.label === head.label) return [...handing(routine), it];
      if (it.op !== 'heap' || it.routine === undefined) return [it];
      const { source, target } = present(closures.get(it.routine));
      const operation = closing(
        { source: source + words(free[it.routine]), target },
        sorts[it.routine].source.length - 1,
      );
      return [...handing(it.routine), { ...it, operation }];
    });
    const closure = closures.get(routine);
    const naming: Instruction[] = self
      ? [duplicate, ...self.wrapping, { op: 'store', cell: present(copies.get(self.cell)) }]
      : [];
    const opening = closure
      ? [...naming, ...unpacking(closure.source.length, own)]
      : own.toReversed().map((cell): Instruction => ({ op: 'store', cell }));
    return {
      name: body.name,
      sort: sorts[routine],
      code: [code[0]].concat(opening, code.slice(1)),
      declared: [...body.declared, ...copies.values()],
    };
  });
}
