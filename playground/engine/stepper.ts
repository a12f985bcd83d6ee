// The stack machine after so many instructions. A run is determined by its input, so going back is running again.
import { stackCode } from '../../compiler/pipeline';
import type { StackProgram } from '../../implementations/stack/code';
import { step } from '../../implementations/stack/machine';
import { showWord, stackLines } from '../../implementations/stack/print';
import { createMachine, halted, type Machine } from '../../implementations/stack/state';
import { memoryHost } from '../../theories/model/run';
import { attempt, type Diagnostic } from '../../theories/text/diagnostic';
import { abridged } from '../../theories/text/wording';
import { workspaceFields, type Range, type Workspace } from '../workspace';
import { memoryIn, problemOf, programIn, rangeIn, remembered, type Problem } from './subject';

export interface Snapshot {
  /** How many instructions have been performed: fewer than were asked for, if the run ended. */
  readonly count: number;
  readonly ended: boolean;
  readonly problem?: Problem;
  /** The instruction that comes next, or the one at which the run ended; and the code around it. */
  readonly address: number;
  readonly code: readonly { readonly address: number; readonly text: string }[];
  readonly source?: Range;
  /** Topmost first. `height` counts those that are not listed too. */
  readonly stack: readonly string[];
  readonly height: number;
  readonly calls: number;
  readonly store: readonly (readonly [name: string, value: string])[];
  readonly output: string;
}

const [nearbyLines, mostRows, mostOutput] = [200, 200, 4000];

class Replay {
  private readonly lines: readonly string[];
  private machine!: Machine;
  private host!: ReturnType<typeof memoryHost>;
  private count = 0;
  private performed = 0;
  private failure?: Diagnostic;

  constructor(
    private readonly program: StackProgram,
    private readonly workspace: Workspace,
  ) {
    this.lines = stackLines(program);
    this.restart();
  }

  private restart(): void {
    this.host = memoryHost(this.workspace.input);
    this.machine = createMachine(this.program, { ...memoryIn(this.workspace), host: this.host });
    [this.count, this.failure] = [0, undefined];
  }

  private get ended(): boolean {
    return this.failure !== undefined || this.machine.state.address === halted;
  }

  at(count: number): Snapshot {
    if (count < this.count) this.restart();
    const outcome = attempt(() => {
      while (this.count < count && !this.ended) {
        this.performed = this.machine.state.address;
        this.count++;
        step(this.machine);
      }
    });
    if (outcome._tag === 'Left') this.failure = outcome.left;
    return this.snapshot();
  }

  private store(): Snapshot['store'] {
    const { program, state, runtime } = this.machine;
    const cells = program.cells.map((name, cell) => [name, state.cells[cell]] as const);
    const elements = program.arrays.flatMap((name, array) =>
      [...runtime.arrays.elements(array)]
        .sort(([i], [j]) => (i < j ? -1 : 1))
        .slice(0, mostRows)
        .map(([index, value]) => [`${name}[${index}]`, value] as const),
    );
    return [...cells.slice(0, mostRows), ...elements].map(([name, value]) => [name, abridged(showWord(value), 200)]);
  }

  private snapshot(): Snapshot {
    const { state, runtime } = this.machine;
    const { count, ended, failure } = this;
    const address = ended ? this.performed : state.address;
    const first = Math.max(0, address - nearbyLines);
    runtime.channels.flush();
    return {
      count,
      ended,
      problem: failure && problemOf(failure),
      address,
      code: this.lines.slice(first, address + nearbyLines).map((text, i) => ({ address: first + i, text })),
      source: rangeIn('program', this.program.code[address].at),
      stack: state.stack
        .slice(-mostRows)
        .reverse()
        .map((value) => abridged(showWord(value), 200)),
      height: state.stack.length,
      calls: state.returns.length,
      store: this.store(),
      output: new TextDecoder().decode(this.host.written().subarray(-mostOutput)),
    };
  }
}

const [plainReplay, optimisedReplay] = [false, true].map((optimised) =>
  remembered(workspaceFields, (workspace) => new Replay(stackCode(programIn(workspace), optimised), workspace)),
);

export function snapshotOf(workspace: Workspace, optimised: boolean, count: number): Snapshot {
  return (optimised ? optimisedReplay : plainReplay)(workspace).at(count);
}
