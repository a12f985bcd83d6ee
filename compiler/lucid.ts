// Lucid as a source of programs: by Hoffmann's schedule where there is one, and by its definition otherwise.
import { bundledDefinition, loadLanguage } from '../semantics/load';
import type { Flat } from '../semantics/lucid/flat';
import { flatten } from '../semantics/lucid/flatten';
import { phraseOf } from '../semantics/lucid/phrases';
import { scheduledAction } from '../semantics/lucid/schedule/compile';
import { planOf, type Plan } from '../semantics/lucid/schedule/plan';
import { parseProgram } from '../semantics/lucid/syntax/parse';
import type { LucidProgram, Times } from '../semantics/lucid/syntax/tree';
import { lazy } from '../theories/collections';
import { attempt, orThrow } from '../theories/text/diagnostic';
import type { Source } from '../theories/text/source';
import { phraseProgram, programOf } from './pipeline';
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

export const lucidDefinition = lazy(() => loadLanguage(bundledDefinition('lucid')));

/** The program by the definition. Unless `remembering`, each of its operators has its own equation. */
export function demandedProgram({ tree, times }: Lucid, remembering?: boolean): Program {
  return orThrow(phraseProgram(lucidDefinition(), phraseOf(lucidDefinition(), tree, times, remembering)));
}

export function lucidProgram(lucid: Lucid, strategy?: LucidOptions['strategy']): Program {
  const scheduled = (plan: Plan): Program => orThrow(programOf(scheduledAction(plan, lucid.times)));
  if (strategy === 'schedule') return scheduled(planOf(lucid.flat));
  const plan = strategy === 'demand' ? undefined : attempt(() => planOf(lucid.flat));
  if (plan?._tag !== 'Right') return demandedProgram(lucid);
  return scheduled(plan.right);
}
