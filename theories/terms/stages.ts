// What the passes know of an action. These marks exist only in types: a pass says which stage it takes and which it
// gives, so that no two compose in the wrong order. An action that no pass has seen has no mark, and fits any stage.
import type { Action } from './action';

declare const theory: unique symbol;
declare const names: unique symbol;

/** Whether its names may be misused; have been checked; or have been given one declaration each. */
export type NameStage = 'unchecked' | 'checked' | 'unique';

/** `stack` is Tx' without value variables. */
export type TheoryStage = 'S' | "Tx'" | 'stack';

export type Staged<Theory extends TheoryStage, Names extends NameStage = NameStage> = Action & {
  readonly [theory]?: Theory;
  readonly [names]?: Names;
};
