// Lucid as a source of programs: by Hoffmann's schedule where there is one, and by demand otherwise.
import { deriveAction, type DerivedEquation } from '../implementations/derive';
import { demandAction } from '../semantics/lucid/demand/compile';
import { constructs } from '../semantics/lucid/demand/constructs';
import type { Flat } from '../semantics/lucid/flat';
import { flatten } from '../semantics/lucid/flatten';
import { scheduledAction } from '../semantics/lucid/schedule/compile';
import { planOf } from '../semantics/lucid/schedule/plan';
import { parseProgram } from '../semantics/lucid/syntax/parse';
import type { LucidProgram, Times } from '../semantics/lucid/syntax/tree';
import { attempt, orThrow } from '../theories/text/diagnostic';
import type { Source } from '../theories/text/source';
import { programOf } from './pipeline';
import type { Program } from './program';

export interface LucidOptions {
  /** By default, the schedule if the program has one. */
  readonly strategy?: 'schedule' | 'demand';
  /** Print the first so many values, whatever the spelling. */
  readonly take?: number;
}

/** A program whose names have been checked, and the times at which to print it. */
export interface Lucid {
  readonly tree: LucidProgram;
  readonly flat: Flat;
  readonly times: Times;
}

export function readLucid(source: Source, take?: number): Lucid {
  const tree = parseProgram(source);
  return { tree, flat: flatten(tree), times: take === undefined ? tree.times : { from: 0n, count: BigInt(take) } };
}

export function lucidProgram({ flat, times }: Lucid, strategy?: LucidOptions['strategy']): Program {
  if (strategy === 'schedule') return orThrow(programOf(scheduledAction(planOf(flat), times)));
  const plan = strategy === 'demand' ? undefined : attempt(() => planOf(flat));
  return orThrow(programOf(plan?._tag === 'Right' ? scheduledAction(plan.right, times) : demandAction(flat, times)));
}

/** The compiler that the demand equations give. */
export function deriveLucid(): DerivedEquation[] {
  return constructs().map((construct) => ({ ...construct, code: deriveAction(construct.meaning) }));
}
