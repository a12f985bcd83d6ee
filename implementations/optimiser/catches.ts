// A catch is opaque to the optimiser, and most languages put one round every loop. Those that nothing can reach go first.
import { catching, channelOf, thrownChannels } from '../../theories/extensions/escapes';
import { call, declarationsIn } from '../../theories/extensions/scope';
import { isOperation, type Action, type Operation } from '../../theories/terms/action';
import { withOperands } from '../../theories/terms/build';
import { noNames, union, without, type Names } from '../../theories/terms/names';
import { fold, operandsOf } from '../../theories/traverse';
import { classOf } from './summary';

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
  if (classOf(action) === 'exit') return new Set([channelOf(action)]);
  return action.operator === call ? new Set([called]) : noNames;
}

/** An action, with the channels on which it may escape. */
type Escaping = readonly [Action, Names];

/** `operations` are all those in the program. */
export function withoutUnusedCatches(program: Action, operations: readonly Operation[]): Action {
  const unknown = (it: Operation): boolean =>
    it.operator !== catching && it.operator !== call && classOf(it) === 'opaque';
  if (!operations.some(({ operator }) => operator === catching) || operations.some(unknown)) return program;

  const thrown = thrownChannels(program);
  return fold<Action, Escaping>(program, operandsOf, (original, parts) => {
    const operands = parts.map(([operand]) => operand);
    const action = withOperands(original, operands);
    if (!isOperation(action, catching))
      return [action, parts.reduce((all, [, more]) => union(all, more), channelsOf(original))];
    const [channel, [[body, leaving], [, handlers]]] = [channelOf(action), parts];
    const reached = leaving.has(channel) || (leaving.has(called) && thrown.has(channel)) || body.calls.size > 0;
    return !reached && dispensable(action) ? parts[0] : [action, union(without(leaving, channel), handlers)];
  })[0];
}
