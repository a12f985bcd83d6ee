// A catch is opaque to the optimiser, and most languages put one round every loop. Those that nothing can reach go first.
import { catching, channelOf, thrownChannels } from '../../theories/extensions/escapes';
import { call, declarationsIn } from '../../theories/extensions/scope';
import { isOperation, type Action, type Operation } from '../../theories/terms/action';
import { withOperands } from '../../theories/terms/build';
import { noNames, union, without, type Names } from '../../theories/terms/names';
import { fold, visit } from '../../theories/traverse';
import { classOf } from './survey';

/** Stands, among an action's channels, for whatever a procedure may throw. */
const called = '';

/** A longer handler is not searched for declarations, so that nested ones take linear time. */
const longestHandler = 200;

/** The handler can go if it sets no value aside and declares nothing. */
function dispensable({ operands: [, handler], annotation }: Operation): boolean {
  return handler.source === annotation.source && handler.size < longestHandler && declarationsIn(handler).length === 0;
}

function channelsOf(action: Action): Names {
  if (action.kind !== 'operation') return noNames;
  return classOf(action) === 'exit'
    ? new Set([channelOf(action)])
    : action.operator === call
      ? new Set([called])
      : noNames;
}

export function withoutIdleCatches(program: Action): Action {
  const thrown = thrownChannels(program);
  let [catches, unknown] = [false, false];
  visit(program, (action) => {
    if (action.kind !== 'operation') return action.operands;
    if (action.operator === catching) catches = true;
    else unknown ||= action.operator !== call && classOf(action) === 'opaque';
    return action.operands;
  });
  if (!catches || unknown) return program;

  // With each action go the channels on which it may escape.
  return fold<Action, readonly [Action, Names]>(
    program,
    ({ operands }) => operands,
    (original, parts) => {
      const action = withOperands(
        original,
        parts.map(([operand]) => operand),
      );
      if (isOperation(action, catching)) {
        const [channel, [[body, leaving], [, handlers]]] = [channelOf(action), parts];
        const reached = leaving.has(channel) || (leaving.has(called) && thrown.has(channel)) || body.calls.size > 0;
        return !reached && dispensable(action) ? parts[0] : [action, union(without(leaving, channel), handlers)];
      }
      return [action, parts.reduce((all, [, more]) => union(all, more), channelsOf(original))];
    },
  )[0];
}
