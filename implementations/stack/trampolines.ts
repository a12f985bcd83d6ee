// A routine that would enact a closure last of all leaves word of that call, and returns. The nearest caller that has
// more to do then makes the call. So tail calls take no space. While the stack is shallow, they are made at once.
import { concatMap, entry, present, range, reachable } from '../../theories/collections';
import type { Domains, Sort } from '../../theories/terms/sort';
import { isShallow } from '../extensions/closures';
import { blanks, isCall, setting, type Instruction, type InstructionOf } from './code';
import { drop, type Body, type Drafting } from './draft';
import { when } from './snippets';
import { tailCallsIn } from './tail-position';
import { escapeFlag } from './unwinding';

class PendingCalls {
  /** For each target, the sources of the calls that may be left, and the number of the routine that makes them. */
  private readonly kinds = new Map<Domains, { readonly sources: Domains[]; readonly routine: number }>();

  constructor(
    sorts: readonly Sort[],
    firstRoutine: number,
    private readonly drafting: Drafting,
  ) {
    for (const { source, target } of sorts) {
      const { sources } = entry(this.kinds, target, () => ({ sources: [], routine: firstRoutine + this.kinds.size }));
      if (!sources.includes(source)) sources.push(source);
    }
  }

  leaving(call: InstructionOf<'enact'>, exit: number): Instruction[] {
    const [{ source, target }, deep] = [call.sort, this.drafting.label()];
    const kind = present(this.kinds.get(target)).sources.indexOf(source) + 1;
    return [
      { op: 'heap', operation: isShallow },
      { op: 'unless', label: deep },
      call,
      { op: 'jump', label: exit },
      { op: 'label', label: deep },
      ...this.arguments('store', source),
      ...setting(this.flag(), kind),
      ...blanks(target),
    ];
  }

  /** What follows a call with these results. */
  settling({ sort: { target }, at }: InstructionOf<'call' | 'enact'>): Instruction[] {
    const routine = this.kinds.get(target)?.routine;
    if (routine === undefined) return [];
    const call: Instruction = { op: 'call', routine, sort: { source: '', target }, label: this.drafting.label(), at };
    return this.ifPending([...drop(target.length), call]);
  }

  bodies(): Body[] {
    const { drafting } = this;
    return [...this.kinds].map(([target, { sources }]) => {
      const [head, exit] = [drafting.label(), drafting.label()];
      const calls = sources.flatMap((source, i) => {
        const call: Instruction[] = [
          ...setting(this.flag(), 0),
          ...this.arguments('load', source).reverse(),
          { op: 'enact', sort: { source, target }, label: drafting.label() },
          ...this.ifPending([...drop(target.length), { op: 'jump', label: head }]),
          { op: 'jump', label: exit },
        ];
        return i === sources.length - 1 ? call : when({ op: 'load', cell: this.flag() }, 'eq', i + 1, call, drafting);
      });
      const code: Instruction[] = [
        { op: 'loop', label: head, uncounted: true },
        ...calls,
        { op: 'label', label: exit },
      ];
      return { name: 'pending', sort: { source: '', target }, code, declared: [] };
    });
  }

  private flag(): number {
    return this.drafting.cells.of('#pending');
  }

  private arguments(op: 'load' | 'store', { length }: Domains): Instruction[] {
    return range(length).map((i) => ({ op, cell: this.drafting.cells.of(`#pending-value${i + 1}`) }));
  }

  private ifPending(code: readonly Instruction[]): Instruction[] {
    return when({ op: 'load', cell: this.flag() }, 'ne', 0, code, this.drafting);
  }
}

/** The tail calls of procedures must lead round in no circle. */
export function withTrampolines(bodies: readonly Body[], drafting: Drafting): Body[] {
  const flag = drafting.cells.names.indexOf(escapeFlag);
  const tails = bodies.map((body, routine) =>
    tailCallsIn(routine === 0 ? { ...body, code: [] } : body, flag, ['call', 'enact']),
  );
  const calls = tails.flatMap((own, routine) =>
    [...own.keys()].map((i) => ({ routine, call: bodies[routine].code[i] as InstructionOf<'call' | 'enact'> })),
  );
  const enacts = calls.filter(({ call }) => call.op === 'enact');
  if (enacts.length === 0) return [...bodies];
  const pending = new PendingCalls(
    enacts.map(({ call }) => call.sort),
    bodies.length,
    drafting,
  );
  const callers = bodies.map((): number[] => []);
  for (const { routine, call } of calls) if (call.op === 'call') callers[call.routine].push(routine);
  const leaveWord = reachable(
    enacts.map(({ routine }) => routine),
    (routine) => callers[routine],
  );

  const rewritten = bodies.map((body, routine): Body => {
    if (!body.code.some(isCall)) return body;
    const exit = drafting.label();
    const code = concatMap(body.code, (call, i): Instruction[] => {
      if (!isCall(call) || (call.op === 'call' && !leaveWord.has(call.routine))) return [call];
      const clearing = tails[routine].get(i);
      if (clearing === undefined) return [call, ...pending.settling(call)];
      return [...clearing, ...(call.op === 'call' ? [call] : pending.leaving(call, exit)), { op: 'jump', label: exit }];
    });
    return { ...body, code: [...code, { op: 'label', label: exit }] };
  });
  return [...rewritten, ...pending.bodies()];
}
