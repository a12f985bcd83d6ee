// A WebAssembly module whose function bodies are lines of WAT. It is printed as it stands, or assembled.
import { largest, type Interval } from '../intervals';

export type WasmType = 'i32' | 'i64' | 'v128';

export interface Local {
  readonly name: string;
  readonly type: WasmType;
}

export interface WasmFunction {
  readonly name: string;
  readonly params: readonly Local[];
  readonly results: readonly WasmType[];
  readonly locals: readonly Local[];
  /** Each line is a folded expression, or one of `block`, `loop`, `if` and `end`. */
  readonly body: readonly string[];
  readonly exported?: string;
}

export interface WasmModule {
  readonly imports: readonly {
    readonly name: string;
    readonly params: readonly WasmType[];
    readonly results: readonly WasmType[];
  }[];
  /** The number of pages of its own memory, which it exports. If absent, it imports one. */
  readonly pages?: number;
  /** Constants that it exports. */
  readonly globals: readonly { readonly name: string; readonly value: number }[];
  readonly functions: readonly WasmFunction[];
}

export const i32 = (value: bigint | number): string => `(i32.const ${value})`;
export const i64 = (value: bigint | number): string => `(i64.const ${value})`;

export function load(type: 'i32' | 'i64', address: number): string {
  return `(${type}.load ${i32(address)})`;
}

export function store(type: 'i32' | 'i64', address: number, value: string): string {
  return `(${type}.store ${i32(address)} ${value})`;
}

/** The test that a value lies outside a range, as one comparison. */
export function outside(value: string, { low, high }: Interval): string {
  if (high === largest) return `(i64.lt_s ${value} ${i64(low)})`;
  return `(i64.gt_u ${low === 0n ? value : `(i64.sub ${value} ${i64(low)})`} ${i64(BigInt.asIntN(64, high - low))})`;
}

/** An `if` whose condition seldom holds. */
export const rarely = 'if ;; rarely';

export const importModule = 'semimp';

/** A WAT string. Whatever is not plain is written as bytes, so a user's name stays data. */
function quoted(name: string): string {
  const letters = Array.from(new TextEncoder().encode(name), (byte) => {
    const letter = String.fromCharCode(byte);
    return /[\w .#]/.test(letter) ? letter : `\\${byte.toString(16).padStart(2, '0')}`;
  });
  return `"${letters.join('')}"`;
}

const clause = (keyword: string, items: readonly string[]): string =>
  items.length === 0 ? '' : ` (${keyword} ${items.join(' ')})`;
const declared = (keyword: string, locals: readonly Local[]): string =>
  locals.map(({ name, type }) => clause(keyword, [name, type])).join('');
const deepestIndent = 30;

function functionLines({ name, params, results, locals, body, exported }: WasmFunction): string[] {
  let depth = 1;
  const lines = body.map((line) => {
    if (line === 'end') depth--;
    const indented = '  '.repeat(Math.min(depth, deepestIndent)) + line;
    if (/^(block|loop|if)\b/.test(line)) depth++;
    return indented;
  });
  const heading = `(func ${name}${clause('export', exported ? [quoted(exported)] : [])}${declared('param', params)}${clause('result', results)}`;
  return [heading, ...(locals.length === 0 ? [] : [` ${declared('local', locals)}`]), ...lines, ')'];
}

export function showWat({ imports, pages, globals, functions }: WasmModule): string {
  const lines = [
    ...imports.map(
      ({ name, params, results }) =>
        `(import "${importModule}" "${name}" (func $${name}${clause('param', params)}${clause('result', results)}))`,
    ),
    pages === undefined ? `(import "${importModule}" "memory" (memory 1))` : `(memory (export "memory") ${pages})`,
    ...globals.map(({ name, value }) => `(global (export ${quoted(name)}) i32 (i32.const ${value}))`),
    ...functions.flatMap(functionLines),
  ];
  return `(module\n${lines.map((line) => `  ${line}\n`).join('')})\n`;
}
