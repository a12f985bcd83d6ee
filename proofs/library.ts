// The checker as functions. Whatever can be rejected gives an `Either`.
import type { Either } from 'fp-ts/Either';
import * as t from 'io-ts';
import { finderBy } from '../compiler/library';
import { decoded, Whole } from '../compiler/options';
import type { Language } from '../semantics/language';
import { readTheories } from '../theories/abstract/library';
import { outOfSteps } from '../theories/limits';
import type { Action } from '../theories/terms/action';
import type { Datum } from '../theories/terms/domain';
import { attempt, attemptLater, fault, orThrow, type Diagnostic } from '../theories/text/diagnostic';
import { sourceOf } from '../theories/text/source';
import { describedAlgebra, type Algebra, type AlgebraDescription, type Operators } from './algebras/algebra';
import { checkSuites, type CheckOptions, type CheckReport } from './check';
import type { Suite } from './suite';
import { runnerSuite } from './suites/implementation';
import { languageSuite, lawsSuite } from './suites/laws';

/** A refuted law is a finding. Only a law that is not well formed is an error. */
export function check(suites: readonly Suite[], options: CheckOptions = {}): Promise<Either<Diagnostic, CheckReport>> {
  return attemptLater(() => {
    orThrow(decoded(t.type({ seed: Whole, runs: Whole }), options));
    return checkSuites(suites, options);
  });
}

/** The text of a `.laws` file. `find` gives the text of a theory that it names, unless that is bundled. */
export function parseLaws(
  text: string,
  { file = 'laws', find }: { readonly file?: string; readonly find?: (name: string) => string | undefined } = {},
): Either<Diagnostic, Suite> {
  return attempt(() => lawsSuite(readTheories(sourceOf(file, text), finderBy(find))));
}

/** The certificate of a language's compiler, and its laws. */
export function certificateSuite(language: Language): Suite {
  return languageSuite(language);
}

export function defineAlgebra<const O extends Operators>(
  description: AlgebraDescription<O>,
): Either<Diagnostic, Algebra<O>> {
  return attempt(() => describedAlgebra(description));
}

export interface RunStart {
  /** In the order consumed. */
  readonly values: readonly Datum[];
  /** A cell that is not listed holds 0. */
  readonly store: ReadonlyMap<string, bigint>;
  /** The model needs far fewer entries into a `fix` than this, so a run may be given up after so many. */
  readonly steps: number;
}

export type RunEnd =
  | { readonly kind: 'done'; readonly values: readonly Datum[]; readonly store: ReadonlyMap<string, bigint> }
  | { readonly kind: 'fault'; readonly message: string }
  | { readonly kind: 'unfinished' };

/** A way to run the closed actions of S. */
export interface Implementation {
  readonly name: string;
  readonly run: (action: Action, start: RunStart) => RunEnd;
}

/** That an implementation agrees with the model, and respects each equation of S. */
export function implementationSuite({ name, run }: Implementation): Suite {
  return runnerSuite(name, (action, { values = [], store, steps = Infinity }) => {
    const end = run(action, { values: [...values], store: new Map(store), steps });
    if (end.kind === 'fault') fault(end.message);
    return end.kind === 'done' ? { values: end.values, store: end.store, arrays: () => new Map() } : outOfSteps(steps);
  });
}
