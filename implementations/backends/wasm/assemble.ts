// The binary format, for just the instructions that we emit. The tests hold it to what wabt makes of the same text;
// wabt itself takes longer to load than a small program may take to run.
import { entry, last, present } from '../../../theories/collections';
import { checkLimit } from './limits';
import { importModule, rarely, type Local, type WasmFunction, type WasmModule, type WasmType } from './text';

const opcodes = new Map<string, number[]>([['memory.fill', [0xfc, 0x0b, 0]]]);
for (const [first, names] of [
  [0x02, 'block loop if'],
  [0x0b, 'end br br_if br_table return call'],
  [0x1b, 'select'],
  [0x20, 'local.get local.set local.tee'],
  [0x28, 'i32.load i64.load'],
  [0x31, 'i64.load8_u i64.load16_s i64.load16_u i64.load32_s'],
  [0x36, 'i32.store i64.store'],
  [0x3c, 'i64.store8 i64.store16 i64.store32'],
  [0x41, 'i32.const i64.const f32.const f64.const i32.eqz i32.eq i32.ne i32.lt_s'],
  [0x50, 'i64.eqz i64.eq i64.ne i64.lt_s i64.lt_u i64.gt_s i64.gt_u i64.le_s i64.le_u i64.ge_s i64.ge_u'],
  [0x64, 'f64.gt'],
  [0x6a, 'i32.add i32.sub i32.mul i32.div_s i32.div_u i32.rem_s i32.rem_u i32.and i32.or i32.xor i32.shl'],
  [0x76, 'i32.shr_u'],
  [0x79, 'i64.clz'],
  [0x7c, 'i64.add i64.sub i64.mul i64.div_s i64.div_u i64.rem_s i64.rem_u'],
  [0x83, 'i64.and i64.or i64.xor i64.shl i64.shr_s i64.shr_u'],
  [0x99, 'f64.abs'],
  [0xa2, 'f64.mul'],
  [0xa7, 'i32.wrap_i64'],
  [0xac, 'i64.extend_i32_s i64.extend_i32_u'],
  [0xb9, 'f64.convert_i64_s'],
] as const) {
  names.split(' ').forEach((name, i) => opcodes.set(name, [first + i]));
}
for (const [name, number] of Object.entries({
  'v128.load': 0x00,
  'v128.store': 0x0b,
  'i32x4.splat': 0x11,
  'v128.and': 0x4e,
  'v128.or': 0x50,
  'v128.any_true': 0x53,
  'v128.load32_zero': 0x5c,
  'i16x8.extend_low_i8x16_u': 0x89,
  'i32x4.extend_low_i16x8_u': 0xa9,
  'i32x4.add': 0xae,
  'i32x4.sub': 0xb1,
  'i32x4.mul': 0xb5,
})) {
  opcodes.set(name, [0xfd, ...unsigned(number)]);
}

const types: Record<WasmType, number> = { i32: 0x7f, i64: 0x7e, v128: 0x7b };
const typeOf = ({ type }: Local): WasmType => type;

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...unsigned(Math.floor(value / 128))];
}

function signed(value: bigint): number[] {
  const low = Number(value & 127n);
  return value >= -64n && value < 64n ? [low] : [low + 128, ...signed(value >> 7n)];
}

/** Bytes, in pieces that are joined only once, at the end. */
type Bytes = readonly (number | Uint8Array)[];

const lengthOf = (bytes: Bytes): number =>
  bytes.reduce<number>((sum, piece) => sum + (typeof piece === 'number' ? 1 : piece.length), 0);
const sized = (bytes: Bytes): Bytes => [...unsigned(lengthOf(bytes)), ...bytes];
const vector = (items: readonly Bytes[]): Bytes => [...unsigned(items.length), ...items.flat()];
const name = (text: string): Bytes => sized([new TextEncoder().encode(text)]);
const section = (id: number, items: readonly Bytes[]): Bytes =>
  items.length === 0 ? [] : [id, ...sized(vector(items))];

function joined(bytes: Bytes): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(lengthOf(bytes));
  let filled = 0;
  for (const piece of bytes) {
    if (typeof piece === 'number') whole[filled++] = piece;
    else whole.set(piece, (filled += piece.length) - piece.length);
  }
  return whole;
}

const token = /\)|;;.*|(\()?([\w.]+)(?: ([^\s();]+))?/g;

/** A load or a store, with the bits of its type, and those that it moves if they are fewer. */
const access = /^[iv](\d+)\.(?:load|store)(\d*)/;

interface Encoded {
  readonly bytes: Bytes;
  /** The offsets of the branches that are seldom taken. */
  readonly rare: number[];
}

function encode({ params, locals, body }: WasmFunction, functions: ReadonlyMap<string, number>): Encoded {
  const numbers = new Map([...params, ...locals].map((local, i) => [local.name, i]));
  const runs: { count: number; type: WasmType }[] = [];
  for (const { type } of locals) {
    if (runs.at(-1)?.type !== type) runs.push({ count: 0, type });
    last(runs).count++;
  }
  const bytes = [...unsigned(runs.length), ...runs.flatMap(({ count, type }) => [...unsigned(count), types[type]])];
  const depths = new Map<string, number>();
  let depth = 0;

  function immediates(instruction: string, word: string): number[] {
    if (instruction === 'block' || instruction === 'loop' || instruction === 'if') {
      depths.set(word, ++depth);
      return [0x40];
    }
    if (instruction === 'end') depth--;
    if (instruction === 'br' || instruction === 'br_if') return unsigned(depth - present(depths.get(word)));
    if (instruction === 'call') return unsigned(present(functions.get(word)));
    if (instruction === 'f64.const') return [...new Uint8Array(Float64Array.of(Number(word)).buffer)];
    if (instruction.endsWith('.const')) return signed(BigInt(word));
    if (instruction.startsWith('local.')) return unsigned(present(numbers.get(word)));
    const [, whole, part] = access.exec(instruction) ?? [];
    if (whole === undefined) return [];
    return [Math.log2(Number(part || whole) / 8), ...unsigned(Number(word.slice('offset='.length)))];
  }

  function encodeLine(line: string): number[] {
    // A folded instruction waits until its operands have been written.
    const [own, waiting]: [number[], number[][]] = [[], []];
    token.lastIndex = 0;
    for (let match = token.exec(line); match !== null; match = token.exec(line)) {
      if (match[0] === ')') own.push(...present(waiting.pop()));
      if (match[2] === undefined) continue;
      const encoded = present(opcodes.get(match[2])).concat(immediates(match[2], match[3] ?? ''));
      if (match[1]) waiting.push(encoded);
      else own.push(...encoded);
    }
    return own;
  }

  // Most lines come again and again. Only those that name a label mean something else at another depth.
  const known = new Map<string, number[]>();
  const rare: number[] = [];
  for (const line of body) {
    if (line === rarely) rare.push(bytes.length);
    const isFixed = line.startsWith('(') && !line.startsWith('(br');
    for (const byte of isFixed ? entry(known, line, () => encodeLine(line)) : encodeLine(line)) bytes.push(byte);
  }
  bytes.push(0x0b);
  checkLimit('bytes in a function', bytes.length);
  return { bytes: sized([Uint8Array.from(bytes)]), rare };
}

/** With `hinted`, a custom section tells the engine which branches are rare, so that it keeps them out of the way. */
export function assemble({ imports, pages, globals, functions }: WasmModule, hinted = false): Uint8Array<ArrayBuffer> {
  const signatures = new Map<string, number>();
  const typeSection: Bytes[] = [];
  const signature = (params: readonly WasmType[], results: readonly WasmType[]): number[] => {
    const bytes = [0x60, ...sized(params.map((type) => types[type])), ...sized(results.map((type) => types[type]))];
    return unsigned(entry(signatures, bytes.join(), () => typeSection.push(bytes) - 1));
  };
  const names = [...imports.map((f) => `$${f.name}`), ...functions.map((f) => f.name)];
  const numbers = new Map(names.map((id, i) => [id, i]));
  const imported = imports.map((f) => [...name(importModule), ...name(f.name), 0, ...signature(f.params, f.results)]);
  const defined = functions.map((f) => signature(f.params.map(typeOf), f.results));
  const constants = globals.map(({ value }) => [types.i32, 0, 0x41, ...signed(BigInt(value)), 0x0b]);
  const encoded = functions.map((f) => encode(f, numbers));
  const bodies = encoded.map(({ bytes }) => bytes);
  checkLimit('bytes', lengthOf(bodies.flat()));
  const hints = encoded.map(({ rare }, i) => [
    ...unsigned(imports.length + i),
    ...vector(rare.map((offset) => [...unsigned(offset), 1, 0])),
  ]);
  const sections: Bytes[] = [
    [0, ...new TextEncoder().encode('asm'), 1, 0, 0, 0],
    section(1, typeSection),
    section(2, pages === undefined ? [...imported, [...name(importModule), ...name('memory'), 2, 0, 1]] : imported),
    section(3, defined),
    section(5, pages === undefined ? [] : [[0, ...unsigned(pages)]]),
    section(6, constants),
    section(7, [
      ...(pages === undefined ? [] : [[...name('memory'), 2, 0]]),
      ...globals.map((global, i) => [...name(global.name), 3, ...unsigned(i)]),
      ...functions.flatMap((f, i) => (f.exported ? [[...name(f.exported), 0, ...unsigned(imports.length + i)]] : [])),
    ]),
    hinted ? [0, ...sized([...name('metadata.code.branch_hint'), ...vector(hints)])] : [],
    section(10, bodies),
  ];
  return joined(sections.flat());
}
