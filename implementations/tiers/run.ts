// The default way to run: WebAssembly in 64 bits, with the exact tier behind it.
//
// WebAssembly stops just before any instruction that it cannot do: an overflow, a fault, a deep call. The stack machine
// does that instruction. At the head of a loop or of a routine, the run goes back to WebAssembly. If that keeps
// stopping at once, as it does when the loop works on large values, the run goes on in JavaScript.
import { lazy } from '../../theories/collections';
import type { Outcome, Setup } from '../../theories/model/run';
import { loadJs } from '../backends/js/run';
import { layoutOf } from '../backends/wasm/layout';
import type { StackProgram } from '../stack/code';
import { step } from '../stack/machine';
import { complete, createMachine, halted, type Machine } from '../stack/state';
import { FastTier } from './fast-tier';
import { SharedMemory } from './shared-memory';

/** When to change tiers. It affects speed alone. */
export interface TierPolicy {
  /** How often a loop is reached before it is compiled to WebAssembly. */
  readonly firstWait: number;
  /** The longest wait between tries at a loop where WebAssembly could not go on, or soon stopped. */
  readonly longestWait: number;
  /** How many times the program's length the stack machine runs before JavaScript is compiled. */
  readonly interpreted: number;
}

const usual: TierPolicy = { firstWait: 200, longestWait: 2000, interpreted: 50 };

/** A visit to WebAssembly that is shorter than this, in milliseconds, did not repay the hand-over. */
const worthwhile = 0.002;

function drive(machine: Machine, fast: FastTier | undefined, policy: TierPolicy): void {
  const { program, state, runtime } = machine;
  const js = lazy(() => loadJs(machine, true));
  const delays = new Float64Array(state.waits.length);
  let allowance = policy.interpreted * program.code.length;
  state.waits.fill(policy.firstWait);

  fast?.visit();
  while (state.address !== halted) {
    const instruction = program.code[state.address];
    if (instruction.op === 'loop') {
      const { label } = instruction;
      if (state.fuel === 0) runtime.limit('steps');
      if (state.waits[label] <= 0) {
        const spent = fast?.visit();
        const repaid = spent !== undefined && spent > worthwhile;
        delays[label] = repaid ? 0 : Math.min(2 * delays[label] + 1, policy.longestWait);
        state.waits[label] = delays[label];
        if (spent !== undefined) continue;
      }
      if (allowance <= 0) {
        js()();
        continue;
      }
      state.waits[label]--;
    }
    allowance--;
    step(machine);
  }
}

/** An engine reserves gigabytes of addresses for a WebAssembly memory. Where it may not, the exact tier runs alone. */
function sharedMemory(program: StackProgram): SharedMemory | undefined {
  try {
    return new SharedMemory(layoutOf(program));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function runTiered(program: StackProgram, setup: Setup = {}, policy = usual): Outcome {
  const shared = sharedMemory(program);
  const machine = createMachine(program, setup, shared);
  return complete(machine, setup, () => drive(machine, shared && new FastTier(machine, shared), policy));
}
