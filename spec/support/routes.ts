import { stackCode } from '../../compiler/pipeline';
import type { Program } from '../../compiler/program';
import { runJs } from '../../implementations/backends/js/run';
import type { StackProgram } from '../../implementations/stack/code';
import { runStack } from '../../implementations/stack/machine';
import { runTiered } from '../../implementations/tiers/run';
import { memoryHost, type Outcome, type Setup } from '../../theories/model/run';
import { runModel } from '../../theories/model/scott';
import { isHidden } from '../../theories/terms/action';
import { attempt } from '../../theories/text/diagnostic';

/** All that can be seen of a run, in a form that `toEqual` compares and jest can print. */
export function observe(run: (setup: Setup) => Outcome, setup: Setup = {}, input = '') {
  const host = memoryHost(input);
  const result = attempt(() => run({ ...setup, host }));
  const output = Buffer.from(host.written()).toString('latin1');
  if (result._tag === 'Left')
    return { output, end: result.left.kind, message: result.left.message, at: result.left.at?.start };
  const { values, store, arrays } = result.right;
  const cells = [...store].filter(([name, value]) => !isHidden(name) && value !== 0n);
  const elements = [...arrays()].flatMap(([name, array]) => [...array].map(([i, value]) => `${name}[${i}] = ${value}`));
  const memory = [...cells.map(([name, value]) => `${name} = ${value}`), ...elements].sort();
  return { output, end: 'done', values: values.map(String), memory };
}

/** Every way to run stack code. The last two change tiers as often as they can. */
export const machines: Record<string, (code: StackProgram, setup: Setup) => Outcome> = {
  stack: runStack,
  js: runJs,
  wasm: runTiered,
  'wasm and the machine': (code, setup) =>
    runTiered(code, setup, { firstWait: 0, longestWait: 1, interpreted: Infinity }),
  'wasm and js': (code, setup) => runTiered(code, setup, { firstWait: 0, longestWait: 1, interpreted: 0 }),
};

/** WebAssembly takes no heap values. */
export const machinesFor = ({ heap }: Program) =>
  Object.entries(machines).filter(([name]) => !heap || !name.startsWith('wasm'));

/** The final memory or the fault that the model sees, which every machine must see too, with the optimiser and without. */
export function endOnEveryMachine(program: Program, start: () => Setup = () => ({})): string {
  const expected = observe((setup) => runModel(program.action, setup), start());
  for (const optimised of [false, true])
    for (const [, run] of machinesFor(program))
      expect(observe((setup) => run(stackCode(program, optimised), setup), start())).toEqual(expected);
  return expected.memory?.join(', ') ?? `! ${expected.message}`;
}
