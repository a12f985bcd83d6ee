import { execute, executeSoonest } from '../../../compiler/execute';
import { demandedProgram, lucidProgram } from '../../../compiler/lucid';
import { flatten } from '../../../semantics/lucid/flatten';
import { showItem } from '../../../semantics/lucid/items';
import { interpret, iterate } from '../../../semantics/lucid/reference/run';
import { scheduledAction } from '../../../semantics/lucid/schedule/compile';
import { planOf } from '../../../semantics/lucid/schedule/plan';
import { parseProgram } from '../../../semantics/lucid/syntax/parse';
import { memoryHost } from '../../../theories/model/run';
import { runModel } from '../../../theories/model/scott';
import { resolve } from '../../../theories/names/rename';
import { attempt } from '../../../theories/text/diagnostic';
import { sourceOf } from '../../../theories/text/source';
import { fold, operandsOf } from '../../../theories/traverse';

export const parsed = (text: string) => parseProgram(sourceOf('p.lucid', text));
export const flat = (text: string) => flatten(parsed(text));
export const planned = (text: string) => planOf(flat(text));

export const bracketed = (expression) =>
  fold(expression, operandsOf, (node, operands) => {
    const head = node.operator ?? node.name ?? (node.item === undefined ? node.kind : showItem(node.item));
    return operands.length === 0 ? `${head}` : `(${head} ${operands.join(' ')})`;
  });

const lucid = (text: string, times) => ({ tree: parsed(text), flat: flat(text), times });
const asJs = (program, setup) => execute(program, 'js', setup);

export const readings = {
  kleene: (text, times, setup) => iterate(parsed(text), times, setup),
  farah: (text, times, setup) => interpret(flat(text), times, setup),
  /** By the definition: as a run goes, and with each operator's own equation. */
  demand: (text, times, setup) => asJs(demandedProgram(lucid(text, times)), setup),
  literal: (text, times, setup) => execute(demandedProgram(lucid(text, times), true), 'model', setup),
  /** By the definition, without a heap if it can be. */
  words: (text, times, setup) => {
    const program = lucidProgram(lucid(text, times), 'demand');
    return execute(program.onWords() ?? program, 'stack', setup, false);
  },
  /** Without code for as long as it is brief. The limit on steps holds for what follows. */
  soonest: (text, times, setup) => executeSoonest(demandedProgram(lucid(text, times)), setup),
  schedule: (text, times, setup) => runModel(resolve(scheduledAction(planned(text), times)), setup),
  usual: (text, times, setup) => execute(lucidProgram(lucid(text, times)), 'model', setup),
};

/** The values printed, with spaces between them, and what ended the run, if it did not end well. */
export function outcome(
  reading: keyof typeof readings,
  text: string,
  { input = '', take, steps = 1e6 }: StreamOptions = {},
) {
  const host = memoryHost(input);
  const times = take === undefined ? parsed(text).times : { from: 0n, count: BigInt(take) };
  const result = attempt(() => readings[reading](text, times, { host, steps }));
  const lines = new TextDecoder().decode(host.written()).split('\n').slice(0, -1);
  return { lines, values: lines.join(' '), ended: result._tag === 'Left' ? result.left : undefined };
}

interface StreamOptions {
  input?: string;
  take?: number;
  steps?: number;
}
