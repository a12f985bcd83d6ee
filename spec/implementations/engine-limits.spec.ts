import { execute } from '../../compiler/execute';
import { targets } from '../../compiler/targets';
import { assemble } from '../../implementations/backends/wasm/assemble';
import { withinLimits } from '../../implementations/backends/wasm/limits';
import type { WasmFunction } from '../../implementations/backends/wasm/text';
import { range } from '../../theories/collections';
import { memoryHost } from '../../theories/model/run';
import { sourceOf } from '../../theories/text/source';
import { bundled } from '../languages/support';
import { action } from '../support/notation';
import { programOf, readProgram } from '../support/programs';

const moss = (text: string) => readProgram(bundled('moss'), sourceOf('program', text));

function output(text: string): string {
  const host = memoryHost();
  execute(moss(text), 'wasm', { host }, false);
  return Buffer.from(host.written()).toString();
}

test('a function with too many parameters runs, but is refused as a module', () => {
  const rest = range(1000).map((i) => `p${i}`);
  const text = `fun f(n, ${rest}) { if n < 1 { return p999; } return 1 + f(n - 1, ${rest}); } print(f(300, ${range(1000)}));`;
  expect(output(text)).toBe('1299\n');
  expect(() => targets.wasm(moss(text), false)).toThrow(/parameters in a function|too large for one WebAssembly/);
});

test('a text too long for the name of an export is refused', () => {
  const writing = (length: number) => targets.wasm(programOf(action(`writetext("${'x'.repeat(length)}")`)));
  expect(WebAssembly.validate(writing(99_995))).toBe(true);
  expect(() => writing(99_996)).toThrow('needs 100,001 bytes in an exported name');
});

const locals = (count: number) => range(count).map((i) => ({ name: `$l${i}`, type: 'i64' as const }));

test.each<[string, number, (count: number) => Partial<WasmFunction>]>([
  ['parameters', 1000, (count) => ({ params: locals(count) })],
  ['results', 1000, (count) => ({ results: Array(count).fill('i64'), body: Array(count).fill('(i64.const 0)') })],
  ['locals', 50_000, (count) => ({ params: locals(1), locals: locals(count - 1) })],
])('the limit on %s is just what the engine takes', (what, most, parts) => {
  const module = (count: number) => ({
    imports: [],
    globals: [],
    functions: [{ name: '$f', params: [], results: [], locals: [], body: [], ...parts(count) }],
  });
  expect(WebAssembly.validate(assemble(withinLimits(module(most))))).toBe(true);
  expect(WebAssembly.validate(assemble(module(most + 1)))).toBe(false);
  expect(() => withinLimits(module(most + 1))).toThrow(what);
});

test('loops that are long enough to pause go on where they were, in a routine too', () => {
  const text = `fun sum(n, depth) {
    if depth > 0 { return 1 + sum(n, depth - 1); }
    var s = 0; var i = 0; while i < n { var j = 0; while j < 1000 { s = s + i + j; j = j + 1; } i = i + 1; } return s;
  }
  print(sum(10000, 3));`;
  expect(output(text)).toBe(`${3 + 1000 * 49_995_000 + 10_000 * 499_500}\n`);
});
