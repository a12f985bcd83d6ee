import type { Shown } from '../implementations/backends/shown';
import { entry, lazy } from '../theories/collections';
import { rename } from '../theories/names/rename';
import { isHidden, type Action } from '../theories/terms/action';
import type { Staged } from '../theories/terms/stages';
import { subjectsIn } from '../theories/terms/subjects';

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
}

/** Which parts of memory a run prints at its end. */
export interface Show {
  readonly store?: boolean;
  readonly arrays?: boolean;
}

interface CheckedForms {
  readonly action: () => Staged<'S', 'checked'>;
  readonly code: () => Staged<'stack', 'checked'>;
}

export function programFrom({ action, code }: CheckedForms, show: Show, huge = false): Program {
  const [resolved, derived] = [lazy(() => rename(action())), lazy(() => rename(code()))];
  const first = huge ? derived() : resolved();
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
      target: first.target,
      cells: show.store ? named('cell') : [],
      arrays: show.arrays ? named('array') : [],
      settable: named,
    },
    huge,
  };
}
