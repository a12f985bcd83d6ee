// An escape that leaves its routine is an ordinary return with a flag set, and callers test the flag.
// So no back end knows of escapes.
import { entry, lazy, range, reachable } from '../../theories/collections';
import { blanks, setting, type Instruction, type InstructionOf } from './code';
import { Callee, drop, Numbering, type Drafting, type Handler, type Position } from './draft';
import { when } from './snippets';

export const escapeFlag = '#escape';
const origin = '#escape-origin';
const payload = (i: number): string => `#escape-value${i + 1}`;

/** The channels on which an escape may come out of each callee that has any. */
function escapesFrom(routines: readonly Callee[]): Map<Callee, Set<string>> {
  const [callers, throwers] = [new Map<Callee, Callee[]>(), new Map<string, Callee[]>()];
  for (const routine of reachable(routines, ({ callees }) => callees)) {
    for (const callee of routine.callees) entry(callers, callee, () => []).push(routine);
    for (const channel of routine.throws) entry(throwers, channel, () => []).push(routine);
  }
  const thrown = new Map<Callee, Set<string>>();
  for (const [channel, sources] of throwers)
    for (const routine of reachable(sources, (callee) => callers.get(callee) ?? []))
      entry(thrown, routine, () => new Set()).add(channel);
  return thrown;
}

export class Unwinding {
  private readonly channels = new Numbering();
  private readonly carried = new Map<string, number>();
  /** The fault to report if nothing catches the escape, for each place that one can start from. */
  private readonly origins: Instruction[] = [];
  private readonly thrownBy = lazy(() => escapesFrom(this.routines));
  private uncaught: number | undefined;

  constructor(
    private readonly drafting: Pick<Drafting, 'cells' | 'label'>,
    private readonly routines: readonly Callee[],
  ) {}

  start(channel: string, uncaught: Instruction, carried: number, position: Position): Instruction[] {
    if (position.draft.index === 0) return [uncaught];
    position.draft.throws.add(channel);
    this.carried.set(channel, carried);
    return [
      ...range(carried).map((i) => this.access('store', payload(i))),
      ...this.set(escapeFlag, this.code(channel)),
      ...this.set(origin, this.origins.push(uncaught)),
      ...this.leave(position.base, position),
    ];
  }

  /** A call with what follows it. The callee's results mean nothing if the flag is set. */
  call(call: InstructionOf<'call' | 'enact'>, callee: Callee, position: Position): Instruction[] {
    if (this.origins.length === 0) return [call];
    const thrown = this.thrownBy().get(callee);
    if (thrown === undefined) return [call];

    const height = position.base + call.sort.target.length;
    const handlers = new Map<string, Handler>();
    for (let binding = position.handlers; binding !== undefined; binding = binding.outer) {
      if (thrown.has(binding.name) && !handlers.has(binding.name)) handlers.set(binding.name, binding.item);
    }
    const catches = [...handlers].flatMap(([channel, { base, label }]) => {
      const loads = range(this.carried.get(channel) ?? 0).map((i) => this.access('load', payload(i)));
      const caught = [...drop(height - base), ...loads.reverse(), ...this.set(escapeFlag, 0)];
      return this.when(escapeFlag, 'eq', this.code(channel), [...caught, { op: 'jump', label }]);
    });
    const test = this.when(escapeFlag, 'ne', 0, [...catches, ...this.leave(height, position)]);
    return [{ ...call, guarded: catches.length > 0 }, ...test];
  }

  /** The end of the main program, where an escape that nothing caught becomes a fault. */
  reportUncaught(exit: number): Instruction[] {
    if (this.uncaught === undefined) return [];
    const others = this.origins.slice(1).flatMap((fault, i) => this.when(origin, 'eq', i + 2, [fault]));
    return [{ op: 'jump', label: exit }, { op: 'label', label: this.uncaught }, ...others, this.origins[0]];
  }

  private leave(height: number, { draft }: Position): Instruction[] {
    if (draft.index === 0) return [...drop(height), { op: 'jump', label: (this.uncaught ??= this.drafting.label()) }];
    return [...drop(height), ...blanks(draft.sort.target), { op: 'jump', label: draft.exit }];
  }

  private code(channel: string): number {
    return this.channels.of(channel) + 1;
  }

  private access(op: 'load' | 'store', cell: string): Instruction {
    return { op, cell: this.drafting.cells.of(cell) };
  }

  private set(cell: string, value: number): Instruction[] {
    return setting(this.drafting.cells.of(cell), value);
  }

  private when(cell: string, relation: 'eq' | 'ne', value: number, code: Instruction[]): Instruction[] {
    return when(this.access('load', cell), relation, value, code, this.drafting);
  }
}
