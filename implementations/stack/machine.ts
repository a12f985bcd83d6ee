// The stack machine: the plain reading of stack code.
import { last, present } from '../../theories/collections';
import type { Outcome, Setup } from '../../theories/model/run';
import { elementOf } from '../../theories/terms/domain';
import { showData } from '../../theories/terms/sort';
import { MachineClosure } from '../extensions/closures';
import { representationOf } from '../installed';
import { savedBy, type StackProgram } from './code';
import { complete, createMachine, halted, type Machine } from './state';

/** What a call does besides jumping. */
export function enterCall({ program, state, runtime }: Machine, label: number): void {
  for (const cell of savedBy(program.routines[program.owners[program.addresses[label]]]))
    state.saved.push(state.cells[cell]);
  if (state.returns.push(label) > runtime.depth.allowed) runtime.depth.deeper();
}

function leaveCall({ program, state }: Machine): void {
  const label = state.returns.pop();
  if (label === undefined) return void (state.address = halted);
  const call = program.addresses[label];
  for (const cell of savedBy(program.routines[program.owners[call]]).toReversed())
    state.cells[cell] = present(state.saved.pop());
  state.address = call + 1;
}

/** Performs one instruction. */
export function step(machine: Machine): void {
  const { program, state, runtime } = machine;
  const { stack, cells } = state;
  const address = state.address++;
  const instruction = program.code[address];
  const pop = (): bigint => present(stack.pop());
  switch (instruction.op) {
    case 'push':
      return void stack.push(instruction.word);
    case 'load':
      return void stack.push(cells[instruction.cell]);
    case 'store':
      return void (cells[instruction.cell] = pop());
    case 'compute': {
      const b = pop();
      return void stack.push(instruction.operator.run(instruction.operator.source.length === 2 ? pop() : b, b));
    }
    case 'shuffle': {
      const taken = stack.splice(stack.length - instruction.takes);
      return instruction.order.forEach((place) => stack.push(taken[place]));
    }
    case 'primitive': {
      const { primitive, subject } = instruction;
      const [a, b] = stack.splice(stack.length - primitive.sort.source.length);
      const result = primitive.run(runtime, { address, subject }, a, b);
      return void (typeof result === 'bigint' && stack.push(result));
    }
    case 'heap': {
      const { operation, routine = 0 } = instruction;
      const words = stack.splice(stack.length - operation.sort.source.length) as never[];
      const result = operation.run({ runtime, address, routine }, ...words) as bigint;
      return void (operation.sort.target !== '' && stack.push(result));
    }
    case 'label':
      return;
    case 'loop':
      if (program.heap && ++state.rounds % 1024 === 0) runtime.checkHeap();
      return void (!instruction.uncounted && --state.fuel < 0 && runtime.limit('steps'));
    case 'jump':
      return void (state.address = program.addresses[instruction.label]);
    case 'unless':
      return void (pop() === 0n && (state.address = program.addresses[instruction.label]));
    case 'call':
      enterCall(machine, instruction.label);
      return void (state.address = program.routines[instruction.routine].start);
    case 'enact':
      enterCall(machine, instruction.label);
      return void (state.address = program.routines[elementOf<MachineClosure>(last(stack)).routine].start);
    case 'return':
      return leaveCall(machine);
    case 'fault': {
      const data = Array.from(instruction.shown, (domain) => representationOf(domain).decode(pop()));
      return runtime.fault(instruction.message + showData(instruction.shown, data, 'print').join(' '), address);
    }
  }
  return instruction satisfies never;
}

export function runStack(program: StackProgram, setup: Setup = {}): Outcome {
  const machine = createMachine(program, setup);
  return complete(machine, setup, () => {
    while (machine.state.address !== halted) step(machine);
  });
}
