// Lucid as a source of programs: by Hoffmann's schedule where there is one, and by its definition otherwise.
import { bundledDefinition, loadLanguage } from '../semantics/load';
import type { Flat } from '../semantics/lucid/flat';
import { hasData, inputsOf } from '../semantics/lucid/flat';
import { flatten } from '../semantics/lucid/flatten';
import { phraseOf } from '../semantics/lucid/phrases';
import { recurrencesIn } from '../semantics/lucid/recurrence';
import { scheduledAction } from '../semantics/lucid/schedule/compile';
import { planOf, type Plan } from '../semantics/lucid/schedule/plan';
import { parseProgram } from '../semantics/lucid/syntax/parse';
import type { LucidProgram, Times } from '../semantics/lucid/syntax/tree';
import { Expression } from '../semantics/lucid/syntax/tree';
import { beyondSchedule } from '../semantics/lucid/undefined';
import { lazy } from '../theories/collections';
import { limitMessages } from '../theories/limits';
import { attempt, Diagnostic, orThrow } from '../theories/text/diagnostic';
import type { Source } from '../theories/text/source';
import { hasPart } from '../theories/traverse';
import { beyondWords, withoutHeap } from '../theories/words/lower';
import { briefProgram } from './brief';
import { programOf } from './pipeline';
import type { Program } from './program';

export interface LucidOptions {
  /** By default, the schedule if the program has one. */
  readonly strategy?: 'schedule' | 'demand';
  /** Print the first so many values, whatever the spelling. */
  readonly take?: number;
  /** Print `?` for an error, as pLucid does, and go on. */
  readonly keepGoing?: boolean;
}

/** A program whose names have been checked, and the times at which to print it. */
export interface Lucid {
  readonly tree: LucidProgram;
  readonly flat: Flat;
  readonly times: Times;
}

function showingErrors(output: Expression): Expression {
  const { at } = output;
  const printed: Expression = { kind: 'name', name: 'the output', operands: [], at };
  const test: Expression = { kind: 'operation', operator: 'iserror', operands: [printed], at };
  const mark: Expression = { kind: 'constant', item: { kind: 'word', text: '?' }, operands: [], at };
  const subject: Expression = { kind: 'operation', operator: 'if', operands: [test, mark, printed], at };
  return {
    kind: 'where',
    definitions: [{ name: printed.name, at, parameters: [], current: false, body: output }],
    operands: [subject],
    at,
  };
}

export function readLucid(source: Source, { take, keepGoing }: LucidOptions = {}): Lucid {
  const written = parseProgram(source);
  const tree = keepGoing ? { ...written, output: showingErrors(written.output) } : written;
  return { tree, flat: flatten(tree), times: take === undefined ? tree.times : { from: 0n, count: BigInt(take) } };
}

export const lucidDefinition = lazy(() => loadLanguage(bundledDefinition('lucid')));

/** A program prints only its stream, and the definition has one cell. */
const shown: Program['shown'] = {
  target: '',
  cells: [],
  arrays: [],
  settable: (kind) => (kind === 'cell' ? ['take'] : []),
};

/** The program by the definition. If `literal`, each of its operators goes by its own equation, however slow. */
export function demandedProgram({ tree, flat, times }: Lucid, literal = false): Program {
  const phrase = phraseOf(lucidDefinition(), tree, times, literal ? undefined : recurrencesIn(flat));
  return briefProgram(lucidDefinition(), phrase, shown);
}

/** One that has no data but integers and truth values can do without a heap, for as long as its memory and its input allow. */
function withWords(lucid: Lucid): Program {
  const program = demandedProgram(lucid);
  const fallback = ({ message }: Diagnostic): Program | undefined =>
    message === beyondWords || message === limitMessages.arrays ? program : undefined;
  const onWords = lazy(() => {
    const action = lucid.flat.variables.some(({ term }) => hasPart(term, hasData))
      ? undefined
      : withoutHeap(program.resolved);
    return action && Object.assign(orThrow(programOf(action)), { fallback });
  });
  return Object.assign(program, { onWords });
}

export function lucidProgram(lucid: Lucid, strategy?: LucidOptions['strategy']): Program {
  const scheduled = (plan: Plan): Program => orThrow(programOf(scheduledAction(plan, lucid.times)));
  if (strategy === 'schedule') return scheduled(planOf(lucid.flat));
  const plan = strategy === 'demand' ? undefined : attempt(() => planOf(lucid.flat));
  if (plan?._tag !== 'Right') return withWords(lucid);
  if (inputsOf(lucid.flat).length === 0) return scheduled(plan.right);
  const fallback = ({ message }: Diagnostic): Program | undefined =>
    message.startsWith(beyondSchedule) ? demandedProgram(lucid) : undefined;
  return Object.assign(scheduled(plan.right), { fallback });
}
