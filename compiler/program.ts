import type { Shown } from '../implementations/backends/shown';
import { heapPartOf } from '../theories/bundled';
import { entry, lazy } from '../theories/collections';
import { texts } from '../theories/extensions/texts';
import type { Outcome, Setup } from '../theories/model/run';
import { rename } from '../theories/names/rename';
import { isHidden, type Action } from '../theories/terms/action';
import { onHeap } from '../theories/terms/domain';
import type { Staged } from '../theories/terms/stages';
import { subjectsIn } from '../theories/terms/subjects';
import { Diagnostic, reject } from '../theories/text/diagnostic';

/** A program without errors. Each of its forms is made when it is first wanted. */
export interface Program {
  /** What it means, in S. */
  readonly action: Action;
  readonly resolved: Staged<'S', 'unique'>;
  /** Its code by the derived equations. */
  readonly derived: () => Staged<'stack', 'unique'>;
  readonly shown: Shown;
  /** Whether optimising it would take many seconds, so that this is done only on request. */
  readonly huge: boolean;
  /** Whether it has heap values, which neither the optimiser nor WebAssembly can take. */
  readonly heap: boolean;
  /** What its language's static side has to say of it. */
  readonly warnings?: readonly Diagnostic[];
  /** If a run ends so only because of what this form of the program assumes, a more general one. */
  readonly fallback?: (ending: Diagnostic) => Program | undefined;
  /** Runs it without any code, and fails unless that soon ends well. */
  readonly briefly?: (setup: Setup) => Outcome;
  /** Another form, without heap values. */
  readonly onWords?: () => Program | undefined;
}

/** Which parts of memory a run prints at its end. */
export interface Show {
  readonly store?: boolean;
  readonly arrays?: boolean;
}

interface CheckedForms {
  readonly action: () => Staged<'S', 'checked'>;
  readonly code: () => Staged<'stack', 'checked'>;
  /** Whether the code has been made already, and not the action. */
  readonly early?: boolean;
}

export function programFrom({ action, code, early }: CheckedForms, show: Show, huge = false): Program {
  const [resolved, derived] = [lazy(() => rename(action())), lazy(() => rename(code()))];
  const first = early ? derived() : resolved();
  const heap = heapPartOf(first) !== undefined;
  const names = new Map<string, string[]>();
  const named = (kind: 'cell' | 'array'): string[] =>
    entry(names, kind, () => [...subjectsIn(first, kind)].filter((name) => !isHidden(name)).sort());
  return {
    get action() {
      return action();
    },
    get resolved() {
      return resolved();
    },
    derived,
    shown: {
      target: onHeap(first.target) ? texts.letter.repeat(first.target.length) : first.target,
      cells: show.store ? named('cell') : [],
      arrays: show.arrays ? named('array') : [],
      settable: named,
    },
    huge,
    heap,
  };
}

/** Rejects a program with heap values, and points to the first. */
export function firstOrder(program: Program, what: string, advice: string): Program {
  const plain = program.heap ? program.onWords?.() : program;
  if (plain !== undefined) return plain;
  const why = 'this program has heap values: reals, texts, data, objects, closures or their variables';
  return reject(`${what} only integers and truth values, but ${why}`, heapPartOf(program.action)?.at, advice);
}

export const noCollector = 'our WebAssembly has no collector';

export const forWasm = (program: Program): Program =>
  firstOrder(program, `${noCollector}, so it holds`, 'Use js, which is the default for such a program, or c.');
