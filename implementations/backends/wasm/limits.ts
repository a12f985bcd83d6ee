// What engines refuse, by the limits of WebAssembly's JavaScript interface as Node 20 has them.
import { stop } from '../../../theories/text/diagnostic';
import type { Routine } from '../../stack/code';
import type { WasmModule } from './text';

const most = {
  'parameters in a function': 1000,
  'results of a function': 1000,
  'locals in a function': 50_000,
  'bytes in a function': 7_654_321,
  functions: 1_000_000,
  exports: 100_000,
  'bytes in an exported name': 100_000,
  bytes: 2 ** 30,
};

export function checkLimit(what: keyof typeof most, count: number): void {
  if (count <= most[what]) return;
  const [needed, allowed] = [count, most[what]].map((figure) => figure.toLocaleString('en-US'));
  stop(`this program needs ${needed} ${what}, and WebAssembly allows ${allowed}; run it, or compile it to js or c`);
}

/** All but the sizes of the code, which only the assembler knows. */
export function withinLimits(module: WasmModule): WasmModule {
  const { functions, globals } = module;
  checkLimit('functions', functions.length);
  checkLimit('exports', globals.length + 2);
  for (const { name } of globals) checkLimit('bytes in an exported name', new TextEncoder().encode(name).length);
  for (const { params, results, locals } of functions) {
    checkLimit('parameters in a function', params.length);
    checkLimit('results of a function', results.length);
    checkLimit('locals in a function', params.length + locals.length);
  }
  return module;
}

/** A function counts its frame against the stack only once it has it, so one frame must be far smaller than the stack. */
const mostPrivates = 10_000;

/** Whether a run should make a function of a routine. That has one parameter more than the routine has. */
export function isCallable({ sort, privates }: Routine): boolean {
  return (
    sort.source.length < most['parameters in a function'] &&
    sort.target.length <= most['results of a function'] &&
    privates.length <= mostPrivates
  );
}
