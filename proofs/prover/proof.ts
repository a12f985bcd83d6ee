// A proof, as a value. It says how two runs were followed in lockstep, and why each pair of endings agrees.
import type { Aliasing } from './aliasing';
import type { Configuration, Control, Location } from './configuration';
import type { Goal } from './goal';
import type { Equality, Oracle } from './oracle';
import type { Path, Term } from './terms';

/** What both runs have when they meet: the same values, and the same in each location. */
export interface Agreement {
  readonly values: readonly Equality[];
  readonly state: readonly (readonly [Location, Equality])[];
}

export type Inference =
  /** Both give values, escape or fault. */
  | { readonly rule: 'end'; readonly control: Control; readonly agreement: Agreement }
  /** Both come to one unknown action, or to the edge of a scope for which one may declare. */
  | { readonly rule: 'meet'; readonly control: Control; readonly agreement: Agreement }
  /** The solver shows that no run takes the decisions. */
  | { readonly rule: 'impossible' }
  /** These sides go into the body of a `fix` or of a procedure. */
  | { readonly rule: 'unfold'; readonly sides: readonly [left: boolean, right: boolean] }
  /** Fixed-point induction: the runs are assumed equal from here, with any values for the `general` terms of which what is `given` holds. */
  | {
      readonly rule: 'induction';
      readonly depth: number;
      readonly general: readonly Term[];
      readonly given: readonly Term[];
    }
  /** Both have gone round since the induction at this depth, and are an instance of what it assumed. */
  | { readonly rule: 'hypothesis'; readonly depth: number }
  /** Two recursions are equal by themselves, and so are as good as one unknown action. */
  | { readonly rule: 'congruence' };

export interface Justification {
  readonly inference: Inference;
  readonly premises: readonly Proof[];
}

export interface ProofCase extends Justification {
  /** The tests that lead to it, in order. */
  readonly decisions: readonly NonNullable<Path>[];
}

/** Stands for every escape that neither side is ready to catch. */
export const anyChannel = 'any other';

/** Which pair of runs a premise is about, where an inference has several. */
export type Topic =
  | { readonly kind: 'results'; readonly values: readonly Term[] }
  | { readonly kind: 'escape'; readonly channel: string; readonly values: readonly Term[] }
  | { readonly kind: 'procedure' | 'call'; readonly name: string }
  | { readonly kind: 'recursion' };

/** That two runs end alike, however their tests come out. */
export interface Proof {
  readonly topic?: Topic;
  /** The state from which the left run starts. */
  readonly start: Configuration['state'];
  readonly cases: readonly ProofCase[];
}

export interface GoalProof {
  readonly goal: Goal;
  /** One for each way in which the goal's names can coincide. */
  readonly parts: readonly { readonly aliasing: Aliasing; readonly proofs: readonly Proof[] }[];
}

/** The prover asks whether a case can arise only once it is stuck there. This cuts such cases off where they begin. */
export async function pruned({ goal, parts }: GoalProof, oracle: Oracle): Promise<GoalProof> {
  const pending: [from: Proof, to: ProofCase[]][] = [];
  const copy = (proof: Proof): Proof => {
    const cases: ProofCase[] = [];
    pending.push([proof, cases]);
    return { ...proof, cases };
  };
  const copies = parts.map(({ aliasing, proofs }) => ({ aliasing, proofs: proofs.map(copy) }));
  for (const [{ cases }, kept] of pending) {
    for (const { decisions, inference, premises } of cases) {
      if (await oracle.impossible(decisions.at(-1)))
        kept.push({ decisions, inference: { rule: 'impossible' }, premises: [] });
      else kept.push({ decisions, inference, premises: premises.map(copy) });
    }
  }
  return { goal, parts: copies };
}
