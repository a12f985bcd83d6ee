// A Lucid program's streams over time, by Farah's interpreter.
import { namedIn, type StreamVariable } from '../../semantics/lucid/flat';
import { showItem } from '../../semantics/lucid/items';
import { Interpreter } from '../../semantics/lucid/reference/farah';
import { failed } from '../../semantics/lucid/reference/pointwise';
import { inputsFrom } from '../../semantics/lucid/reference/streams';
import { range } from '../../theories/collections';
import { outOfSteps } from '../../theories/limits';
import { memoryHost } from '../../theories/model/run';
import { attempt } from '../../theories/text/diagnostic';
import { abridged } from '../../theories/text/wording';
import type { Range, Workspace } from '../workspace';
import { lucidIn, rangeIn, takeIn } from './subject';

/** `why` explains a value that is undefined, or that was not found. */
export interface Cell {
  readonly text: string;
  readonly why?: string;
}

export interface StreamRow {
  readonly name: string;
  readonly isOutput: boolean;
  readonly source?: Range;
  readonly cells: readonly Cell[];
}

const [usualTimes, mostTimes, mostStreams, stepsEach] = [12, 200, 100, 500_000];

/** Those of the outermost loop. A stream of a function or of a nested loop has no single value at a time. */
export function streamsOf(workspace: Workspace): StreamRow[] {
  const { flat } = lucidIn(workspace);
  const times = range(Math.min(takeIn(workspace) ?? usualTimes, mostTimes));
  const inputs = inputsFrom(memoryHost(workspace.input), flat.endsInEod);

  function stream(variable: StreamVariable): StreamRow {
    let steps = 0;
    const tick = (): void => void (++steps > stepsEach && outOfSteps(stepsEach));
    const interpreter = new Interpreter({ ...flat, output: variable }, inputs, { tick });
    let givenUp: Cell | undefined;
    const cells = times.map((time): Cell => {
      if (givenUp !== undefined) return givenUp;
      const found = attempt(() => interpreter.output(BigInt(time)));
      if (found._tag === 'Left') return (givenUp = { text: '?', why: found.left.message });
      return failed(found.right) ? { text: '⊥', why: found.right.message } : { text: abridged(showItem(found.right)) };
    });
    return { name: variable.name, isOutput: variable === flat.output, source: rangeIn('program', variable.at), cells };
  }

  // The output goes first, so that the inputs take their values in the order of a run.
  const output = stream(flat.output);
  const others = namedIn(flat).filter((each) => each !== flat.output && each.region.depth === 0);
  return [
    ...others
      .sort((a, b) => a.at.start - b.at.start)
      .slice(0, mostStreams)
      .map(stream),
    output,
  ];
}
