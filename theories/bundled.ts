import { Arrays } from './extensions/arrays';
import { Assertions } from './extensions/assertions';
import { Closures } from './extensions/closures';
import { Data, DataOnLists } from './extensions/data';
import { Escapes } from './extensions/escapes';
import { IO } from './extensions/io';
import { Reals } from './extensions/reals';
import { References } from './extensions/references';
import { Scope } from './extensions/scope';
import { Statics } from './extensions/statics';
import { Texts } from './extensions/texts';
import { Variables } from './extensions/variables';
import { S } from './s';
import type { Signature } from './signature';
import { T, Tx, TxPrime } from './t';
import { Action } from './terms/action';
import { onHeap } from './terms/domain';
import { combine, type Theory } from './theory';
import { hasPart, visit } from './traverse';

const extensions: readonly Theory[] = [IO, Arrays, Escapes, Scope, Assertions];

export const theories: readonly Theory[] = [S, T, Tx, TxPrime, ...extensions];

/** A definition has these only if it `uses` them, and a user's theory of the same name goes first. */
export const heapTheories: readonly Theory[] = [Reals, Texts, Data, References, Variables, Closures, Statics];

/** A theory with its laws. Those of Data need a type to be stated for. */
export const statedAs = (theory: Theory): Theory => (theory === Data ? DataOnLists() : theory);

/** What a definition may use: S with every extension. */
export const semanticSignature: Signature = combine('S', [S, ...extensions]);

/** What `imp` maps it into. */
export const stackSignature: Signature = combine("Tx'", [TxPrime, ...extensions]);

const heapOperators = new Set<unknown>(heapTheories.flatMap(({ own }) => Object.values(own)));

/** The first part of an action that makes or uses a heap value, if there is one. Without one, it is first order. */
export function heapPartOf(root: Action): Action | undefined {
  let found = onHeap(root.source) ? root : undefined;
  visit(root, (action) => {
    if (found !== undefined) return [];
    const uses =
      action.kind === 'produce'
        ? hasPart(action.value, ({ domain }) => onHeap(domain))
        : action.kind === 'compute'
          ? onHeap(action.source + action.target)
          : action.kind === 'operation' &&
            (heapOperators.has(action.operator) || onHeap(action.source + action.target));
    if (uses) found = action;
    return action.operands;
  });
  return found;
}
