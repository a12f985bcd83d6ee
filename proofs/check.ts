import { withSolver } from './solver/solver';
import type { Finding, Suite } from './suite';

/** One claim's finding, under its suite and its own name. */
export interface Entry extends Finding {
  readonly suite: string;
  readonly name: string;
}

export interface CheckReport {
  readonly seed: number;
  readonly laws: readonly Entry[];
}

export interface Progress {
  readonly suite: Suite;
  readonly name: string;
  readonly done: number;
  readonly total: number;
  /** How far the claim in hand has come. */
  readonly stage: string;
}

export interface CheckOptions {
  readonly prove?: boolean;
  /** Whether a proved law's finding is to have its proof, for a person to read. */
  readonly explain?: boolean;
  readonly seed?: number;
  /** Instances to test for each claim. */
  readonly runs?: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly onEntry?: (entry: Entry, suite: Suite) => void;
}

export const defaults = { seed: 1980, runs: 400 } as const;

/** Each claim starts from the seed itself, so that its finding does not depend on what else is checked. */
export async function checkSuites(suites: readonly Suite[], options: CheckOptions = {}): Promise<CheckReport> {
  const { prove = false, explain, seed = defaults.seed, runs = defaults.runs, onProgress, onEntry } = options;
  const claims = suites.flatMap((suite) => suite.claims().map((claim) => ({ suite: claim.part ?? suite, claim })));
  return withSolver(async (solver) => {
    const laws: Entry[] = [];
    for (const { suite, claim } of claims) {
      const progress = (stage: string): void =>
        onProgress?.({ suite, name: claim.name, done: laws.length, total: claims.length, stage });
      progress('starting');
      const finding = await claim.check({ prove, explain, seed, runs, solver, progress });
      const entry = { suite: suite.name, name: claim.name, ...finding };
      laws.push(entry);
      onEntry?.(entry, suite);
    }
    return { seed, laws };
  });
}
