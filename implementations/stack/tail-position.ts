// Which calls are the last thing that their routine does.
import { lazy, present, range } from '../../theories/collections';
import { isTest } from '../../theories/terms/value-operators';
import { addressesIn, isCall, type Instruction, type InstructionOf } from './code';
import { drop, type Body } from './draft';

/** A value after a call: its nth result, a constant, or something else. */
type Known = number | bigint | undefined;

/** One way on from a call. `results` has a constant for each result that has been tested on the way. */
interface PathState {
  readonly stack: Known[];
  readonly cells: Map<number, Known>;
  readonly results: Known[];
}

/** How many instructions are followed from a call. */
const lookahead = 400;

/**
 * If the routine only hands on the results of the call at this index, how many values it drops from beneath them. What
 * it stores in its own cells no longer counts.
 */
function droppedAfter(body: Body, index: number, addresses: Map<number, number>, flag: number): number | undefined {
  const { code, declared } = body;
  const { sort, guarded } = code[index] as InstructionOf<'call' | 'enact'>;
  let allowance = guarded ? 0 : lookahead;

  function follow(from: number, { stack, cells, results }: PathState, dropped: number): number | undefined {
    const take = (count: number): Known[] => {
      for (; stack.length < count; dropped++) stack.unshift(undefined);
      return stack.splice(stack.length - count).map((value) => (typeof value === 'number' ? results[value] : value));
    };
    for (let i = from; i < code.length; i++) {
      const instruction = code[i];
      if (allowance-- <= 0) return undefined;
      if (instruction.op === 'push') stack.push(instruction.word);
      else if (instruction.op === 'load') stack.push(cells.get(instruction.cell));
      else if (instruction.op === 'store' && declared.includes(instruction.cell))
        cells.set(instruction.cell, take(1)[0]);
      else if (instruction.op === 'shuffle') {
        const taken = take(instruction.takes);
        for (const place of instruction.order) stack.push(taken[place]);
      } else if (instruction.op === 'compute') {
        const [a, b = a] = take(instruction.operator.source.length);
        if (typeof a !== 'bigint' || typeof b !== 'bigint' || !isTest(instruction.operator)) return undefined;
        stack.push(instruction.operator.run(a, b));
      } else if (instruction.op === 'jump') i = present(addresses.get(instruction.label)) - 1;
      else if (instruction.op === 'unless') {
        const [test] = take(1);
        if (test === undefined) return undefined;
        const ways = (typeof test === 'bigint' ? [test] : [1n, 0n]).map((word) => {
          const next = word !== 0n ? i + 1 : present(addresses.get(instruction.label));
          const tested = typeof test === 'number' ? results.with(test, word) : results;
          return follow(next, { stack: [...stack], cells: new Map(cells), results: tested }, dropped);
        });
        return ways.every((way) => way === ways[0]) ? ways[0] : undefined;
      } else if (instruction.op !== 'label') return undefined;
    }
    return stack.length === results.length && take(results.length).every((value, i) => value === results[i])
      ? dropped
      : undefined;
  }
  const results = range(sort.target.length);
  return follow(index + 1, { stack: [...results], cells: new Map([[flag, 0n]]), results }, 0);
}

/** A body's tail calls by their indices, each with the code that drops what lies beneath its arguments. */
export function tailCallsIn(
  body: Body,
  flag: number,
  kinds: readonly ('call' | 'enact')[],
): Map<number, Instruction[]> {
  const addresses = lazy(() => addressesIn(body.code));
  const calls = new Map<number, Instruction[]>();
  body.code.forEach((call, index) => {
    if (!isCall(call) || !kinds.includes(call.op) || call.sort.target !== body.sort.target) return;
    const dropped = droppedAfter(body, index, addresses(), flag);
    if (dropped !== undefined) calls.set(index, drop(dropped, call.sort.source.length));
  });
  return calls;
}
