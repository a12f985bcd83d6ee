// The state of the stack machine. Every tier works on it, so a run can pass from one to another and back.
import type { Outcome, Setup } from '../../theories/model/run';
import { isHidden } from '../../theories/terms/action';
import { representationOf } from '../installed';
import { createRuntime, type Runtime } from '../runtime';
import type { ArraySpace } from '../runtime/arrays';
import type { StackProgram } from './code';

/** The address of a machine that has finished. */
export const halted = -1;

export interface MachineState {
  address: number;
  /** The steps that may still be taken. */
  fuel: number;
  /** How often the heap has had the chance to grow. */
  rounds: number;
  /** A heap value passes for a word. */
  readonly stack: bigint[];
  readonly cells: bigint[];
  /** The labels of the calls that have not returned, and the private cells that they saved. */
  readonly returns: number[];
  readonly saved: bigint[];
  /** For each `loop` label, how often to go on there before pausing, so that a faster tier can take over. */
  readonly waits: Float64Array;
}

export interface Machine {
  readonly program: StackProgram;
  readonly state: MachineState;
  readonly runtime: Runtime;
}

export function createMachine(program: StackProgram, setup: Setup, space?: ArraySpace): Machine {
  const { source } = program.routines[0].sort;
  const state: MachineState = {
    address: 0,
    fuel: setup.steps ?? Infinity,
    rounds: 0,
    stack: (setup.values ?? []).map((datum, i) => representationOf(source[i]).encode(datum)).reverse(),
    cells: program.cells.map((name) => setup.store?.get(name) ?? 0n),
    returns: [],
    saved: [],
    waits: new Float64Array(program.addresses.length).fill(Infinity),
  };
  return { program, state, runtime: createRuntime(program, setup, space) };
}

/** Runs a machine to its end by way of `run`, and reads off the results. */
export function complete({ program, state, runtime }: Machine, setup: Setup, run: () => void): Outcome {
  try {
    run();
  } finally {
    runtime.channels.flush();
  }
  const { target } = program.routines[0].sort;
  const cells = program.cells.map((name, i) => [name, state.cells[i]] as const);
  return {
    values: state.stack.map((word, i) => representationOf(target[i]).decode(word)),
    store: new Map([...(setup.store ?? []), ...cells.filter(([name]) => !program.heap || !isHidden(name))]),
    arrays: () => {
      const all = new Map<string, Map<bigint, bigint>>();
      setup.arrays?.forEach((array, name) => all.set(name, new Map([...array].filter(([, n]) => n !== 0n))));
      program.arrays.forEach((name, i) => all.set(name, runtime.arrays.elements(i)));
      return new Map([...all].filter(([, array]) => array.size > 0));
    },
  };
}
