import { runJs } from '../implementations/backends/js/run';
import { runStack } from '../implementations/stack/machine';
import { runTiered } from '../implementations/tiers/run';
import type { Outcome, Setup } from '../theories/model/run';
import { runModel } from '../theories/model/scott';
import { basicDomainOf, datumOf, onHeap, type Datum } from '../theories/terms/domain';
import { Domains, rowOf, showData } from '../theories/terms/sort';
import { withFallback } from './fallback';
import { stackCode } from './pipeline';
import type { Program } from './program';
import { forWasm } from './program';

export const routes = ['model', 'stack', 'js', 'wasm'] as const;
export type Route = (typeof routes)[number];

export const usualRoute = ({ heap }: Program): Route => (heap ? 'js' : 'wasm');

/** If any result is a heap value, all are given as the texts that a run prints for them, as the machines give them. */
export function printable(outcome: Outcome, target: Domains): Outcome {
  return onHeap(target) ? { ...outcome, values: showData(target, outcome.values, 'print').map(datumOf) } : outcome;
}

/** The model always runs the action as the definition gives it, optimised or not. */
function runBy(route: Route, program: Program, setup: Setup, optimised?: boolean): Outcome {
  if (route === 'model') return printable(runModel(program.action, setup), program.action.target);
  const machine = { stack: runStack, js: runJs, wasm: runTiered }[route];
  return machine(stackCode(program, optimised, setup.steps !== undefined), setup);
}

export function execute(given: Program, route: Route, setup: Setup = {}, optimised?: boolean): Outcome {
  const program = route === 'wasm' ? forWasm(given) : given;
  const first = (setup: Setup): Outcome => runBy(route, program, setup, optimised);
  return withFallback(program, setup, first, (general, setup) =>
    execute(general, route === 'wasm' ? usualRoute(general) : route, setup, optimised),
  );
}

/** By the usual route, but without compiling if the run is brief. */
export function executeSoonest(program: Program, setup: Setup): Outcome {
  const { briefly } = program;
  const compiled = (general: Program, setup: Setup): Outcome => execute(general, usualRoute(general), setup);
  if (briefly !== undefined) return withFallback({ fallback: () => program }, setup, briefly, compiled);
  return withFallback(program, setup, (setup) => runBy(usualRoute(program), program, setup), executeSoonest);
}

/** What a run has to show after its own output. */
export interface Results {
  readonly values: readonly Datum[];
  /** Takes the place of the values if any is a heap value: each as a run prints it. */
  readonly printed?: readonly string[];
  /** The cells that the language shows, sorted by name; then any array elements, named as `a[3]`. */
  readonly store: ReadonlyMap<string, bigint>;
}

export function resultsOf({ shown }: Program, { values, store, arrays }: Outcome): Results {
  const contents = shown.arrays.length === 0 ? undefined : arrays();
  const elements = shown.arrays.flatMap((name) =>
    [...(contents?.get(name) ?? [])]
      .sort(([i], [j]) => (i < j ? -1 : 1))
      .map(([index, value]) => [`${name}[${index}]`, value] as const),
  );
  return {
    ...(onHeap(shown.target) ? { values: [], printed: values.map(String) } : { values }),
    store: new Map([...shown.cells.map((name) => [name, store.get(name) ?? 0n] as const), ...elements]),
  };
}

export function resultLines(
  { values, printed, store }: Results,
  target = rowOf(...values.map(basicDomainOf)),
): string[] {
  return [
    ...(printed ?? showData(target, values, 'print')),
    ...[...store].map(([name, value]) => `${name} = ${value}`),
  ];
}

/** Initial memory from pairs such as `x`, 5 and `a[3]`, 7. */
export function memoryOf(settings: Iterable<readonly [string, bigint]>): Pick<Setup, 'store' | 'arrays'> {
  const store = new Map<string, bigint>();
  const arrays = new Map<string, Map<bigint, bigint>>();
  for (const [name, value] of settings) {
    const [, array, index] = /^(.+)\[(-?\d+)\]$/.exec(name) ?? [];
    if (array === undefined) store.set(name, value);
    else arrays.set(array, (arrays.get(array) ?? new Map<bigint, bigint>()).set(BigInt(index), value));
  }
  return { store, arrays };
}
