// The frames that fast code wrote when it stopped, as the stack machine's own state.
import { lazy, range } from '../../theories/collections';
import { livenessOf } from '../backends/liveness';
import type { CodeUnit } from '../backends/unit';
import { stoppedAt } from '../backends/wasm/layout';
import { effectOf, labelAt } from '../stack/code';
import { enterCall } from '../stack/machine';
import type { Machine } from '../stack/state';
import type { SharedMemory } from './shared-memory';

/** Deep recursion keeps millions of words, and the collector's time goes by how many are objects of their own. */
const shared = 1024;
const smallWords = lazy(() => range(shared).map(BigInt));

function wordAt(view: DataView, at: number): bigint {
  const low = view.getUint32(at, true);
  return low < shared && view.getInt32(at + 4, true) === 0 ? smallWords()[low] : view.getBigInt64(at, true);
}

export function takeFrames(machine: Machine, { view, layout }: SharedMemory, region: CodeUnit): void {
  const { program, state } = machine;
  const frames: number[] = [];
  const end = layout.frames + view.getUint32(stoppedAt, true);
  for (let frame = layout.frames; frame < end; frame += view.getUint32(frame + 4, true)) frames.push(frame);

  let [known, live] = [-1, [] as boolean[]];
  // From the region's own frame inward, each but the last stands at a call that is still to return.
  for (let i = frames.length - 1; i >= 0; i--) {
    const address = view.getUint32(frames[i], true);
    const outermost = i === frames.length - 1;
    let word = frames[i];
    if (!outermost) {
      const { privates } = program.routines[program.owners[address]];
      if (address !== known) {
        const { bits, at } = livenessOf(program, program.owners[address]);
        [known, live] = [
          address,
          privates.map((cell) => !bits.has(cell) || (at(address) & (bits.get(cell) ?? 0)) !== 0),
        ];
      }
      for (let k = 0; k < privates.length; k++)
        state.cells[privates[k]] = live[k] ? wordAt(view, word + 8 * (k + 1)) : 0n;
      word += 8 * privates.length;
    }
    const height = program.heights[address] - (i > 0 ? effectOf(program.code[address])[0] : 0);
    for (let slot = outermost ? region.floor : 0; slot < height; slot++) state.stack.push(wordAt(view, (word += 8)));
    if (i > 0) enterCall(machine, labelAt(program, address));
    else state.address = address;
  }
}
