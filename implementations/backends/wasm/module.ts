import { stop } from '../../../theories/text/diagnostic';
import type { Annotate } from '../../../theories/text/source';
import type { StackProgram } from '../../stack/code';
import { Units, type CodeUnit } from '../unit';
import { hostFunctions, type HostFunction } from './context';
import { emitFunction, type WasmEnvironment } from './function';
import { layoutOf, pageSize, stoppedAt } from './layout';
import { withinLimits } from './limits';
import { i32, load, store, type WasmFunction, type WasmModule } from './text';

/** A module that exports one region as `region`, over a memory that it imports. */
export function regionModule(
  region: CodeUnit,
  callees: readonly CodeUnit[],
  env: Omit<WasmEnvironment, 'included' | 'imports'>,
): WasmModule {
  const imports = new Set<HostFunction>();
  const included = new Set(callees.map((callee) => callee.routine));
  const [entry, ...others] = [region, ...callees].map((unit) => emitFunction(unit, { ...env, included, imports }));
  return withinLimits({
    imports: [...imports].map((name) => ({ name, ...hostFunctions[name] })),
    globals: [],
    functions: [{ ...entry, exported: 'region' }, ...others],
  });
}

/** With no exact tier to widen them, arrays have these windows from the start. */
const standaloneWindow = { low: -(2 ** 16), length: 2 ** 16 + 2 ** 22 };
const standaloneElements = 2 ** 26;
/** A heavier routine would not fit in a function, and would take long to find that out. */
const heaviestFunction = 2_000_000;

/** A module for the whole program, with its own memory. The manual's page on back ends gives its interface. */
export function standaloneModule(program: StackProgram, annotate?: Annotate): WasmModule {
  const [layout, units] = [layoutOf(program), new Units(program)];
  const main = units.region(0);
  const callees = units.calledBy(main);
  if ([main, ...callees].some(({ weight }) => weight > heaviestFunction)) {
    stop('a routine of this program is too large for one WebAssembly function; run it, or compile it to js or c');
  }
  const length = Math.min(standaloneWindow.length, Math.floor(standaloneElements / program.arrays.length));
  const low = BigInt(Math.max(standaloneWindow.low, -(length >> 2)));
  const windows = program.arrays.map((_, array) => ({ low, length, base: layout.heap + 8 * length * array }));
  const widths = windows.map(() => 8 as const);
  const env = { program, layout, units, windows, widths, metered: false, marked: false, annotate };
  const { imports, functions } = regionModule(main, callees, env);
  const end = program.code.findIndex(({ op }, address) => op === 'return' && program.owners[address] === 0);
  const run: WasmFunction = {
    name: '$run',
    exported: 'run',
    params: [],
    results: ['i32'],
    locals: [],
    body: [store('i32', stoppedAt, i32(0)), '(call $region)', `(i32.ne ${load('i32', layout.frames)} ${i32(end)})`],
  };
  return withinLimits({
    imports,
    pages: Math.ceil((layout.heap + 8 * length * program.arrays.length) / pageSize),
    globals: [
      { name: 'values', value: layout.frames + 8 },
      ...program.cells.map((name, cell) => ({ name: `cell ${name}`, value: layout.cell(cell) })),
      ...program.texts.map((text, value) => ({ name: `text ${text}`, value })),
    ],
    functions: [run, { ...functions[0], exported: undefined }, ...functions.slice(1)],
  });
}
