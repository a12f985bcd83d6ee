// Seeded bugs in the back ends: each runs stack code in which some instructions are read wrongly.
import { programOf, stackCode } from '../../compiler/pipeline';
import { runJs } from '../../implementations/backends/js/run';
import { division } from '../../implementations/extensions/division';
import { computationOf } from '../../implementations/installed';
import type { Computation } from '../../implementations/machine-code';
import type { Instruction, StackProgram } from '../../implementations/stack/code';
import { runStack } from '../../implementations/stack/machine';
import { runTiered } from '../../implementations/tiers/run';
import type { Runner } from '../../proofs/testing/observe';
import type { Outcome, Setup } from '../../theories/model/run';
import { valueOperators, type DivisionName } from '../../theories/terms/value-operators';
import { orThrow } from '../../theories/text/diagnostic';

export type Slip = (instruction: Instruction, address: number, program: StackProgram) => Instruction | false;

export function misreading(run: (program: StackProgram, setup: Setup) => Outcome, slip: Slip): Runner {
  return (action, setup) => {
    const program = stackCode(orThrow(programOf(action)), false);
    const code = program.code.map((instruction, address) => slip(instruction, address, program) || instruction);
    return run({ ...program, code }, setup);
  };
}

const computing =
  (name: string, operator: Computation): Slip =>
  (instruction) =>
    instruction.op === 'compute' && instruction.operator.name === name && { ...instruction, operator };

function dividing(name: string, instead: DivisionName): Slip {
  return (instruction) =>
    instruction.op === 'primitive' &&
    instruction.primitive.operator.name === name && {
      ...instruction,
      primitive: { ...instruction.primitive, ...division(instead) },
    };
}

const pushing =
  (narrow: (n: bigint) => bigint): Slip =>
  (instruction) =>
    instruction.op === 'push' && { ...instruction, word: narrow(instruction.word) };

const wrapping: Computation = { ...computationOf(valueOperators['+']), run: (a, b) => BigInt.asIntN(64, a + b) };

/** Whether an address lies in two loops. A loop runs from its label to the last jump back to it. */
function inNestedLoops(address: number, { code, addresses }: StackProgram): boolean {
  const around = code.flatMap((other, at) =>
    other.op === 'jump' && at >= address && addresses[other.label] <= address ? [other.label] : [],
  );
  return new Set(around).size > 1;
}

export const machineBugs: Readonly<Record<string, Runner>> = {
  'stack: adds in 64 bits': misreading(runStack, computing('+', wrapping)),
  'stack: mod is rem': misreading(runStack, dividing('mod', 'rem')),
  'stack: a shuffle of three values is reversed': misreading(
    runStack,
    (instruction) =>
      instruction.op === 'shuffle' &&
      instruction.order.length === 3 && { ...instruction, order: instruction.order.toReversed() },
  ),
  'stack: an inner loop counts down by the wrong operator': misreading(
    runStack,
    (instruction, address, program) =>
      inNestedLoops(address, program) &&
      computing('pr', computationOf(valueOperators.neg))(instruction, address, program),
  ),
  'js: constants are floating-point numbers': misreading(
    runJs,
    pushing((n) => BigInt(Number(n))),
  ),
  'js: <= is <': misreading(runJs, computing('<=', computationOf(valueOperators['<']))),
  'js: loads the first cell': misreading(
    runJs,
    (instruction) => instruction.op === 'load' && { ...instruction, cell: 0 },
  ),
  'wasm: constants have 32 bits': misreading(
    runTiered,
    pushing((n) => BigInt.asIntN(32, n)),
  ),
  'wasm: div is quot': misreading(runTiered, dividing('div', 'quot')),
  'wasm: su is pr': misreading(runTiered, computing('su', computationOf(valueOperators.pr))),
};
