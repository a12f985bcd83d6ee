// How long an editor waits for the language server, from sending a change until it has the answer.
import { Editor } from '../spec/lsp/editor';
import { range } from '../theories/collections';
import { longTiger } from './long-tiger';
import { scratch, target } from './measure';

const program = (call: string): string => longTiger(1000, call);

const edits = 21;

/** The median of a series of edits, each of which is sent when the last has been answered. */
async function median(edit: (i: number) => Promise<boolean>): Promise<number> {
  const times: number[] = [];
  for (const i of range(edits)) {
    const start = performance.now();
    if (!(await edit(i))) throw new Error('the language server gave a wrong answer');
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[edits >> 1];
}

export async function measureEditor(): Promise<void> {
  const editor = await new Editor(scratch).start();
  const errorsIn = async (call: string): Promise<number> => {
    editor.open('long.tig', program(call));
    return (await editor.problems('long.tig')).length;
  };
  const completes = async (i: number): Promise<boolean> =>
    (await editor.completion('long.tig', program(`${i} + tot‸`))).names.includes('total99');
  const measures: [string, (i: number) => Promise<boolean>][] = [
    ['a change to 1,000 lines of Tiger, until its diagnostics', async (i) => (await errorsIn(`total99(${i})`)) === 0],
    ['the same, if it makes a type error', async (i) => (await errorsIn(`total99("${i}")`)) === 1],
    ['the same, until a completion', completes],
  ];
  for (const [measure, edit] of measures) target(measure, await median(edit), 300, (ms) => `${ms.toFixed(0)} ms`);
  await editor.quit();
}
