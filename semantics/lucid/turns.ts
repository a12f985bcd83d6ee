// Several inputs take their words in the order of demand, so the operands of `and` and `or` may not run side by side.
// In every reading they then take turns, the left one first, and each round of turns is twice as long as the last.
import { inputsOf, type Flat } from './flat';

export function sharesInput(flat: Flat): boolean {
  return inputsOf(flat).length > 1;
}

/** In beats. A beat is one moment of a search, or one value of a variable. */
export const firstTurn = 2 ** 18;
