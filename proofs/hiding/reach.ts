// Whether a run could plausibly reach a hidden state that is too far away for a test to reach.
import type { Lowering } from '../../theories/abstract/lowering';
import { semanticSignature } from '../../theories/bundled';
import { runModel } from '../../theories/model/scott';
import type { Action } from '../../theories/terms/action';
import { pass, producing } from '../../theories/terms/build';
import { integers, type Letter } from '../../theories/terms/domain';
import { integer, zero, type Value } from '../../theories/terms/value';
import { ifPossible } from '../../theories/text/possible';
import { Choices } from '../generators/choices';
import { plainest } from '../generators/pieces';
import { useOf } from '../generators/uses';

type Store = ReadonlyMap<string, bigint>;

/** Tests would have reached a hidden state with no larger numbers than this, if anything could. */
export const small = 4;

const steps = 1000;

/** Each operator, with one integer for all that it takes, and with each name that the cell may be made from. */
function usesWith(n: bigint, cell: string, { operators, lower }: Lowering): Action[] {
  const value = (domain: Letter): Value => (domain === integers.letter ? integer(n) : zero(domain));
  // A generated name is one letter, at either end of a joined one.
  const pieces = new Set(cell.split('#').flatMap((piece) => (piece === '' ? [] : [piece, piece.slice(-1)])));
  return operators.flatMap((operator) =>
    (operator.parameters.some((name) => name.startsWith('Id')) ? [...pieces] : ['']).map((name) => {
      const use = useOf(operator, semanticSignature, new Choices([]), { action: plainest, value, name: () => name });
      return lower(pass(producing(Array.from(use.source, value)), use));
    }),
  );
}

/** Whether each large cell gets its value from some operator's argument, or by the same step that takes it from 0. */
export function isPlausible(state: Store, lowering: Lowering): boolean {
  return [...state].every(([cell, wanted]) => {
    const after = (use: Action, from: bigint): bigint | undefined =>
      ifPossible(() => runModel(use, { store: new Map(state).set(cell, from), steps }).store.get(cell));
    const leadsThere = (use: Action): boolean => {
      const step = after(use, 0n) ?? 0n;
      return step !== 0n && wanted % step === 0n && wanted / step > 0n && after(use, wanted - step) === wanted;
    };
    return (
      (-small <= wanted && wanted <= small) ||
      [1n, -1n, wanted].some((n) => usesWith(n, cell, lowering).some(leadsThere))
    );
  });
}
