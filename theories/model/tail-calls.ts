// Before a call, the model drops the frames that would only hand its results on, so tail calls take no space.
import { last } from '../collections';
import { channelOf, escapeTo } from '../extensions/escapes';
import { isOperation, type Action } from '../terms/action';
import { countOf } from '../terms/build';
import { visit } from '../traverse';
import type { Frame } from './step';

const known = new WeakMap<Action, boolean>();

/** Whether it is `x1. … xn. x1! ; … ; xn!`, with `skip` anywhere. */
function handsOn(action: Action): boolean {
  if (action.source !== action.target) return false;
  if (known.has(action)) return known.get(action) === true;
  const [bound, given]: (string | undefined)[][] = [[], []];
  let body = action;
  for (; body.kind === 'bind'; body = body.operands[0]) bound.push(body.variable);
  visit<Action>(body, (part) => {
    if (part.kind === 'sequence') return part.operands;
    if (part.kind !== 'skip')
      given.push(part.kind === 'produce' && part.value.kind === 'variable' ? part.value.name : undefined);
    return [];
  });
  const same = given.length === bound.length && given.every((name, i) => bound.lastIndexOf(name) === i);
  return (known.set(action, same), same);
}

/** How many frames are left, once the one on top and any that it makes needless have gone. */
function needed<V, S>(frames: readonly Frame<V, S>[], thrown: () => ReadonlySet<string>): number {
  const top = last(frames);
  if (top.kind === 'guard') return frames.length - Number(!thrown().has(channelOf(top.action)));
  if (top.kind === 'kept' || top.action.kind === 'push' || top.values.length > 0) return frames.length;
  const [first, second] = top.action.operands;
  if (countOf(top.action) !== first.target.length) return frames.length;
  if (handsOn(second)) return frames.length - 1;
  if (!isOperation(second, escapeTo)) return frames.length;

  // `return f(x)`: an escape that carries the results to a handler which hands them on.
  for (let i = frames.length - 2; i >= 0; i--) {
    const frame = frames[i];
    if (frame.kind !== 'guard') continue;
    if (thrown().has(channelOf(frame.action))) break;
    if (channelOf(frame.action) === channelOf(second))
      return frame.values.length === 0 && handsOn(frame.action.operands[1]) ? i : frames.length;
  }
  return frames.length;
}

/** `thrown` has every channel on which the callee might escape. */
export function dropIdleFrames<V, S>(frames: Frame<V, S>[], thrown: () => ReadonlySet<string>): void {
  for (let before = Infinity; frames.length > 0 && frames.length < before; frames.length = needed(frames, thrown))
    before = frames.length;
}
