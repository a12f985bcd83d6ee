// How a group of checks joins the engine: a suite lists claims, and each claim can be asked for its finding.
import type { Language } from '../semantics/language';
import type { Span } from '../theories/text/source';
import type { Solver } from './solver/solver';

/** `proved` is for all stores, values and actions. `tested` means that enough conclusive runs agreed. */
export type Verdict = 'proved' | 'tested' | 'refuted' | 'undecided';

/** What became of the generated instances. */
export interface Counts {
  /** Both sides ended, and agreed. */
  readonly agreed: number;
  /** Some side ran out of steps, so nothing was learnt. */
  readonly unfinished: number;
  /** The conditions were not met. */
  readonly discarded: number;
}

export interface Counterexample {
  /** The instance, in the notation. For a law over actions it reads back as a law, which fails again. */
  readonly instance: string;
  /** What each of the user's names stands for, then the store and the inputs. */
  readonly where: readonly (readonly [name: string, text: string])[];
  /** What each side did. */
  readonly left: string;
  readonly right: string;
  readonly seed: number;
  /** Whether it is a whole program, whose sides are the static one and the dynamic one. */
  readonly isProgram?: boolean;
}

export interface Finding {
  readonly verdict: Verdict;
  /** One line: what a proof covers, or why there is no verdict. */
  readonly detail?: string;
  readonly counts?: Counts;
  readonly counterexample?: Counterexample;
  /** The proof, line by line, if it was to be explained. */
  readonly proof?: readonly string[];
  /** Where a law with no well-sorted instance goes wrong. Its verdict is `refuted`, and `detail` says why. */
  readonly illSorted?: Span;
}

export interface Settings {
  /** Whether to try for a proof, and not only to test. */
  readonly prove: boolean;
  readonly explain?: boolean;
  /** The same seed must give the same finding. */
  readonly seed: number;
  /** How many instances to test. */
  readonly runs: number;
  /** It starts at the first question, and the engine closes it. */
  readonly solver: Solver;
  /** Is told how far a long check has come. */
  readonly progress?: (stage: string) => void;
}

export interface Claim {
  /** Unique within its suite. */
  readonly name: string;
  /** The part of its suite that it is reported under, if the suite has several. */
  readonly part?: Suite;
  readonly check: (settings: Settings) => Finding | Promise<Finding>;
}

export interface Suite {
  /** What follows `semimp check`, in any letter case. */
  readonly name: string;
  /** The heading of its part of the report. */
  readonly title: string;
  readonly claims: () => readonly Claim[];
  /** The language that it certifies, if it is a certificate. */
  readonly language?: Language;
}
