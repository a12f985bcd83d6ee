// The reference readings, as ways to run a program.
import { outOfSteps } from '../../../theories/limits';
import { memoryHost, type Setup } from '../../../theories/model/run';
import { stop } from '../../../theories/text/diagnostic';
import type { Flat } from '../flat';
import { flatten } from '../flatten';
import type { LucidProgram, Times } from '../syntax/tree';
import { sharesInput } from '../turns';
import { Interpreter } from './farah';
import { approximations } from './kleene';
import type { Result } from './pointwise';
import { inputsFrom, print } from './streams';

export type ReferenceSetup = Pick<Setup, 'host' | 'steps'>;

function counter(steps: number): () => void {
  let taken = 0;
  return () => void (++taken > steps && outOfSteps(steps));
}

/** A step is one production. `trace` is given each label as it is put on the tree. */
export function interpret(flat: Flat, times: Times, setup: ReferenceSetup, trace?: (line: string) => void): void {
  const { host = memoryHost(), steps = Infinity } = setup;
  const interpreter = new Interpreter(flat, inputsFrom(host, flat.endsInEod), { tick: counter(steps), trace });
  print((time) => interpreter.output(time), times, host);
}

const [mostRounds, usualSteps] = [2 ** 16, 2_000_000];

/** The iteration cannot tell ⊥ from a value that is yet to come, so it gives up. A step is one term at one time. */
export function iterate(program: LucidProgram, times: Times, setup: ReferenceSetup): void {
  const takesTurns = sharesInput(flatten(program));
  // An endless operand uses up a whole turn at each time.
  const { host = memoryHost(), steps = takesTurns ? 10 * usualSteps : usualSteps } = setup;
  const output = approximations(program, inputsFrom(host, program.spelling === 'plucid'), counter(steps), takesTurns);
  const limit = (time: bigint): Result => {
    for (let rounds = 1; rounds <= mostRounds; rounds *= 2) {
      const result = output(time, rounds);
      if (result !== undefined) return result;
    }
    return stop(`the output at time ${time} is still undefined after ${mostRounds} rounds`);
  };
  print(limit, times, host);
}
