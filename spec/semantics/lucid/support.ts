import { demandAction } from '../../../semantics/lucid/demand/compile';
import { flatten } from '../../../semantics/lucid/flatten';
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
    const head = node.operator ?? node.name ?? node.item ?? node.kind;
    return operands.length === 0 ? `${head}` : `(${head} ${operands.join(' ')})`;
  });

/** So small that short runs postpone demands, race, forget both rows and records, and share code. */
const cramped = { Deepest: 3, Turn: 2, Ring: 256, Room: 40, Inline: 12 };

const modelled = (action, setup) => runModel(resolve(action), setup);

export const readings = {
  kleene: (text, times, setup) => iterate(parsed(text), times, setup),
  farah: (text, times, setup) => interpret(flat(text), times, setup),
  demand: (text, times, setup) => modelled(demandAction(flat(text), times), setup),
  cramped: (text, times, setup) => modelled(demandAction(flat(text), times, cramped), setup),
  schedule: (text, times, setup) => modelled(scheduledAction(planned(text), times), setup),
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
  const values = new TextDecoder().decode(host.written()).trim().replaceAll('\n', ' ');
  return { values, ended: result._tag === 'Left' ? result.left : undefined };
}

interface StreamOptions {
  input?: string;
  take?: number;
  steps?: number;
}
