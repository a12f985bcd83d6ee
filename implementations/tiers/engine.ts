// V8 starts a function in its baseline compiler's slow code, and swaps in optimised code only at the next call. So our
// code pauses now and then, to be called afresh. That needs no flag and suits any engine, but slows a tight loop.

const topTierOnly = ['no-liftoff', 'no-wasm-tier-up', 'no-wasm-dynamic-tiering', 'no-wasm-lazy-compilation'];

/**
 * The quick register allocator for huge functions makes code half as slow again. And most of our own JavaScript runs for so
 * short a time that optimising it at the usual heat takes longer than running it.
 */
const node20 = ['no-turbo-use-mid-tier-regalloc-for-huge-functions', 'interrupt-budget=500000'];

/**
 * The flags that make pauses needless, for the V8 of Node 20, 22, 24 and 26. A version belongs here only if the test of
 * the package runs it. Later ones inline by counts that only the baseline code keeps, and abort without them.
 */
const testedFlags = new Map([
  ['11.3', [...topTierOnly, ...node20]],
  ['12.4', topTierOnly],
  ['13.6', [...topTierOnly, 'no-wasm-inlining']],
  ['14.6', [...topTierOnly, 'no-wasm-inlining']],
]);

let atOnce = false;
let unrolls = true;

const setFlag = (flag: string): void => process.getBuiltinModule('node:v8').setFlagsFromString(`--${flag}`);
const version = (): string => process.versions.v8.split('.', 2).join('.');

export const needsPauses = (): boolean => !atOnce;

/**
 * Flags hold for the whole process, and V8 may crash if they change while it compiles. So this is for a process that has
 * run no WebAssembly and will run only ours, and never for the library.
 */
export function tuneEngine(): void {
  // V8 takes bytecode only if it was saved under the flags that it starts with.
  if (process.env.SEMIMP_SAVE_BYTECODE) return;
  const flags = testedFlags.get(version());
  flags?.forEach(setFlag);
  atOnce = flags !== undefined;
}

/** Unrolling triples the time that a module of many loops takes to compile. A tuned engine compiles only when it is asked to, so this is safe. */
export function unrollLoops(wanted: boolean): void {
  if (!atOnce || wanted === unrolls || version() !== '11.3') return;
  unrolls = wanted;
  setFlag(`${wanted ? '' : 'no-'}wasm-loop-unrolling`);
}
