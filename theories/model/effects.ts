// What an operation can do, read off its meaning. A meaning cannot look inside a value, so one dry run shows it all.
import { entry, range } from '../collections';
import type { Operation, Operator } from '../terms/action';
import type { Continuation, State } from '../terms/meaning';

export type Access = 'contents' | 'assign' | 'element' | 'store';

export interface Effects {
  /** What it does to the cell or the array that it is about. */
  readonly accesses: readonly Access[];
  /** Whether it reads input, writes output or touches the heap; and the messages with which it may fault on the way. */
  readonly transfers: boolean;
  readonly faults: readonly string[];
  /** Whether its one access is all that it does: on its inputs as they come, and giving just what that gives. */
  readonly onlyAccess: boolean;
  readonly next: Continuation<unknown>['kind'];
}

function dryRun(action: Operation): Effects {
  const { operator, source, operands } = action;
  const inputs = range(source.length).map((i) => `input ${i}`);
  const accesses: Access[] = [];
  const faults: string[] = [];
  let [transfers, direct] = [false, true];
  const other = (): string => 'other';
  const observe = (): string => ((transfers = true), other());
  const access =
    (kind: Access) =>
    (...given: string[]): string => {
      direct &&= given.join() === inputs.join();
      return (accesses.push(kind), kind);
    };
  const state: State<string> = {
    constant: other,
    apply: other,
    require: (_, message) => void faults.push(message),
    read: observe,
    write: observe,
    writeText: observe,
    heap: () => ({
      create: observe,
      get: observe,
      set: observe,
      declare: observe,
      isDefined: observe,
      lookUp: observe,
      rebind: observe,
    }),
    contents: access('contents'),
    assign: access('assign'),
    element: access('element'),
    store: access('store'),
  };
  const next = operator.meaning(state, inputs, operands, action);
  const { kind, values } = next;
  if (next.kind === 'quantify') faults.push(next.text);
  const read = accesses.filter((name) => name === 'contents' || name === 'element');
  const quiet = !transfers && faults.length === 0 && kind === 'give';
  const onlyAccess = quiet && accesses.length === 1 && direct && values.join() === read.join();
  return { accesses, transfers, faults, onlyAccess, next: kind };
}

const known = new Map<Operator, Effects>();

export function effectsOf(action: Operation): Effects {
  if (typeof action.operator.sort === 'function') return dryRun(action);
  return entry(known, action.operator, () => dryRun(action));
}
