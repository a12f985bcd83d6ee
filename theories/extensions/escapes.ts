// Leaving an action early: break, continue, return, exceptions and faults.
import { S } from '../s';
import { plainName, subjectOf, type Action, type Operation, type Operator } from '../terms/action';
import { noNames, union } from '../terms/names';
import { command, showDomains, showSort } from '../terms/sort';
import { Diagnostic, reject } from '../text/diagnostic';
import { theory } from '../theory';
import { visit } from '../traverse';

/** An escape and a catch meet if they agree on the label and on the domains of the values carried. */
export function channelOf(action: Operation): string {
  return `${action.annotation.source} ${subjectOf(action)}`;
}

export function uncaught(action: Operation): string {
  return `nothing catches this ${plainName(subjectOf(action))}`;
}

/** An action that never gives a result can have any target, so its annotation is its sort. */
const anySort = {
  arity: 0,
  annotation: () => command,
  sort: (_, annotation) => annotation,
} satisfies Partial<Operator<0>>;

/** Carries the values that it consumes to the nearest running `catch`, out of procedures too. */
export const throwTo: Operator<0> = {
  ...anySort,
  name: 'throw',
  subject: 'label',
  meaning: (_, values) => ({ kind: 'escape', values }),
};

/** A `throw` that must stand inside its `catch`, in the same procedure. That is checked before the program runs. */
export const escapeTo: Operator<0> = { ...throwTo, name: 'escape' };

/**
 * `catch(k, A1, A2)` performs A1, and hands an escape to A2. The annotation's source is what the escape carries: by
 * default all that A2 consumes. Any more that A2 consumes is set aside at the start, after A1's source.
 */
export const catching: Operator<2> = {
  name: 'catch',
  subject: 'label',
  arity: 2,
  annotation: ([, handler]) => ({ source: handler.source, target: handler.target }),
  sort: ([body, handler], { source: carried, target }) => {
    if (body.target !== handler.target || target !== body.target) {
      reject(
        `ill-sorted: the body of this catch has sort ${showSort(body)}, but its handler has ${showSort({ ...handler, target })}`,
        undefined,
        ...(handler.kind === 'skip' && body.target.length === 1
          ? [`To give the value that the escape carries, make the handler v: ${showDomains(body.target)}. v!`]
          : []),
      );
    }
    if (!handler.source.startsWith(carried)) {
      reject(`ill-sorted: the escape carries ${showDomains(carried)}, but the handler has sort ${showSort(handler)}`);
    }
    return { source: body.source + handler.source.slice(carried.length), target };
  },
  meaning: (_, inputs, [{ source }]) => ({
    kind: 'guard',
    values: inputs.slice(0, source.length),
    setAside: inputs.slice(source.length),
  }),
};

/** Ends the run. The message is the text followed by the values consumed. Nothing catches a fault. */
export const faulting: Operator<0> = {
  ...anySort,
  name: 'fault',
  subject: 'text',
  meaning: (_, values) => ({ kind: 'fault', values }),
};

/** The message of a fault that a definition's static side is meant to rule out. */
export const impossibly = (what: string): string => `impossible: ${what}`;

export const isImpossible = (failure: Diagnostic | undefined): boolean =>
  failure?.kind === 'fault' && failure.message.startsWith(impossibly(''));

/** The channels on which an escape may leave the procedure that it stands in, or the program. */
export function thrownChannels(program: Action): Set<string> {
  const channels = new Set<string>();
  const regions = [{ root: program, caught: noNames }];
  for (const { root, caught } of regions) {
    visit(root, (action) => {
      if (action.kind !== 'operation') return action.operands;
      const { operator, operands } = action;
      if ((operator === throwTo || operator === escapeTo) && !caught.has(channelOf(action)))
        channels.add(channelOf(action));
      if (operator !== catching && operator.opens !== 'routine') return operands;
      const inner = operator === catching ? union(caught, new Set([channelOf(action)])) : noNames;
      regions.push({ root: operands[0], caught: inner });
      return operands.slice(1);
    });
  }
  return channels;
}

const laws = `
law catch-skip:   catch(Id, skip, A) = skip                                when source A = ()
law catch-value:  catch(Id, V!, A) = V!
law catch-throw:  catch(Id, throw(Id)[source A -> target A], A) = A
law catch-other:  catch(Id, throw(Id')[() -> target A], A) = throw(Id')[() -> target A]   when Id ne Id'
law rethrow:      catch(Id, A, throw(Id)[() -> target A]) = A
law throw-skips:  throw(Id) ; A = throw(Id)[source A -> target A]          when source A = ()
law catch-update: catch(Id, V! >- update(Id') ; A1, A2) = V! >- update(Id') ; catch(Id, A1, A2)
law fault-skips:  fault(Id) ; A = fault(Id)[() -> target A]                when source A = ()
law fault-passes: catch(Id, fault(Id')[() -> target A], A) = fault(Id')[() -> target A]
`;

export const Escapes = theory('Escapes', S, { catching, throwTo, escapeTo, faulting }, laws);
