// One step of a comparison, from an obligation to those that remain.
import { streams, type Configuration } from './configuration';
import { both, type Obligation } from './hypothesis';
import type { Inference, Justification, ProofCase } from './proof';
import type { Path } from './terms';

export const outputs = both(() => [streams.output]);
export const waits = ({ control }: Configuration): boolean => control.kind === 'enter';
export const ended = ({ control: { kind } }: Configuration): boolean =>
  kind === 'give' || kind === 'escape' || kind === 'fault';

/** A step of a proof, with the premises that are proved already and those that are still to be. */
export interface Reduction extends Justification {
  readonly remaining?: readonly Obligation[];
}

export const directly = (inference: Inference, ...remaining: Obligation[]): Reduction => ({
  inference,
  premises: [],
  remaining,
});

export function decisionsSince(start: Path, end: Path): ProofCase['decisions'] {
  const decisions = [];
  for (let path = end; path !== start && path !== undefined; path = path.earlier) decisions.push(path);
  return decisions.reverse();
}
