// text --parse--> phrase --sem--> action of S --optimise--> --imp--> Tx' --eliminate--> --flatten--> stack code
import type { Shown } from '../implementations/backends/shown';
import { eliminate } from '../implementations/eliminate';
import { imp } from '../implementations/imp';
import { optimise } from '../implementations/optimiser';
import type { Observer } from '../implementations/rewrite';
import type { StackProgram } from '../implementations/stack/code';
import { flatten } from '../implementations/stack/flatten';
import { tidy } from '../implementations/tidy';
import type { Language } from '../semantics/language';
import { programMeaning } from '../semantics/sem';
import { lazy } from '../theories/collections';
import { nameErrors } from '../theories/names/check';
import { rename, resolve } from '../theories/names/resolve';
import { rejectAll } from '../theories/text/diagnostic';
import { isHidden, type Action } from '../theories/terms/action';
import { subjectsIn } from '../theories/terms/subjects';
import type { Source } from '../theories/text/source';
import { sizeOf } from '../theories/traverse';

export interface Program {
  /** What it means, in S. Its names have been checked. */
  readonly action: Action;
  /** The same, with a name of its own for each declaration. */
  readonly resolved: Action;
  /** Its variable-free code in Tx', by the derived equations, and resolved likewise. */
  readonly derived: () => Action;
  readonly shown: Shown;
  /** Whether optimising it would take many seconds, so that this is done only on request. */
  readonly huge: boolean;
}

/** In phrases; it is some 15,000 statements. */
const hugeSize = 100_000;

/** The right side of a derived equation, from that of a semantic equation. */
export function deriveAction(rightSide: Action, observe?: Observer): Action {
  return tidy(eliminate(imp(rightSide, observe), observe), observe);
}

interface Show {
  readonly store?: boolean;
  readonly arrays?: boolean;
}

function shownIn(resolved: Action, show: Show): Shown {
  const named = (kind: 'cell' | 'array'): string[] =>
    [...subjectsIn(resolved, kind)].filter((name) => !isHidden(name)).sort();
  return { cells: show.store ? named('cell') : [], arrays: show.arrays ? named('array') : [], settable: named };
}

/** A closed action as a program. */
export function programOf(action: Action, show: Show = {}): Program {
  const resolved = resolve(action);
  return { action, resolved, derived: () => eliminate(imp(resolved)), shown: shownIn(resolved, show), huge: false };
}

export function readProgram(language: Language, source: Source): Program {
  const phrase = language.parse(source);
  const show = { store: language.options.has('show store'), arrays: language.options.has('show arrays') };
  const huge = sizeOf(phrase) > hugeSize;
  const first = programMeaning(language, phrase, huge ? deriveAction : undefined);
  rejectAll([...first.errors, ...nameErrors(first.action)]);
  const action = lazy(() => (huge ? programMeaning(language, phrase) : first).action);
  const resolved = lazy(() => rename(action()));
  const derived = lazy(() => rename((huge ? first : programMeaning(language, phrase, deriveAction)).action));
  return {
    get action() {
      return action();
    },
    get resolved() {
      return resolved();
    },
    derived,
    // Either form checks the names and knows the cells, so only the one that will be compiled is made.
    shown: shownIn(huge ? derived() : resolved(), show),
    huge,
  };
}

/** Code that is to run under a limit on steps is `metered`: it takes just as many as the model. */
export function stackCode(program: Program, optimised = !program.huge, metered = false): StackProgram {
  return flatten(
    optimised ? rename(eliminate(imp(optimise(program.resolved, metered)))) : program.derived(),
    optimised,
  );
}
