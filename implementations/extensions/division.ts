import { divisionByZero } from '../../theories/s';
import { divisions, type DivisionName } from '../../theories/terms/value-operators';
import { cString, piece, type Piece } from '../backends/c/context';
import { arithmetic, preamble, stopping } from '../backends/c/runtime';
import { anything, exactly, hull, least, natural, positive, smallest, type Interval } from '../backends/intervals';
import { smallIntegers } from '../backends/js/prelude';
import type { WasmContext, WasmOperand } from '../backends/wasm/context';
import { i64, rarely } from '../backends/wasm/text';
import type { PrimitiveCode } from '../machine-code';

/** Rounding down by a power of two is a shift or a mask, whatever the sign of the dividend. */
function isShift(name: DivisionName, { low, high }: Interval): boolean {
  return (name === 'div' || name === 'mod') && low === high && low > 0n && (low & (low - 1n)) === 0n;
}

const exponentOf = (power: bigint): number => power.toString(2).length - 1;

function range(name: DivisionName, a: Interval, b: Interval): Interval {
  if (b.low <= 0n) return anything;
  if (name === 'div' || name === 'quot')
    return [a.low, a.high].flatMap((x) => [b.low, b.high].map((y) => exactly(divisions[name](x, y)))).reduce(hull);
  if (a.low >= 0n) return { low: 0n, high: least(a.high, b.high - 1n) };
  return { low: name === 'mod' ? 0n : 1n - b.high, high: b.high - 1n };
}

function wasm(name: DivisionName, context: WasmContext, a: WasmOperand, b: WasmOperand): string {
  const floors = name === 'div' || name === 'mod';
  const quotient = name === 'div' || name === 'quot';
  if (isShift(name, b)) {
    const divisor = b.low;
    return quotient ? `(i64.shr_s ${a.code} ${i64(exponentOf(divisor))})` : `(i64.and ${a.code} ${i64(divisor - 1n)})`;
  }
  if (a.low >= 0n && b.low > 0n) {
    const instruction = quotient ? 'div_u' : 'rem_u';
    // Many processors divide 32 bits much faster than 64.
    const narrow = a.high < 2n ** 32n && b.high < 2n ** 32n;
    return narrow
      ? `(i64.extend_i32_u (i32.${instruction} (i32.wrap_i64 ${a.code}) (i32.wrap_i64 ${b.code})))`
      : `(i64.${instruction} ${a.code} ${b.code})`;
  }
  if (b.low <= 0n && b.high >= -1n) {
    // One test finds both 0 and -1, so the usual case pays for no other.
    context.emit(`(i64.le_u (i64.add ${b.code} ${i64(1)}) ${i64(1)})`, rarely);
    context.stopIf(`(i32.or (i64.eqz ${b.code}) (i64.eq ${a.code} ${i64(smallest)}))`);
    context.emit('end');
  }
  const truncated = `(i64.${quotient ? 'div_s' : 'rem_s'} ${a.code} ${b.code})`;
  if (!floors) return truncated;

  const result = context.hold(truncated);
  const remainder = quotient ? `(i64.sub ${a.code} (i64.mul ${result} ${b.code}))` : result;
  context.emit(`(i64.lt_s (i64.xor ${a.code} ${b.code}) ${i64(0)})`, 'if', `(i64.ne ${remainder} ${i64(0)})`, 'if');
  context.hold(quotient ? `(i64.sub ${result} ${i64(1)})` : `(i64.add ${result} ${b.code})`);
  context.emit('end', 'end');
  return result;
}

function js(name: DivisionName, address: number | string, a: string, b: string): string {
  const divisor = `(${b} || fault(${JSON.stringify(divisionByZero)}, ${address}))`;
  if (name === 'div' || name === 'mod') return `${name}(${a}, ${divisor})`;
  return `${a} ${name === 'quot' ? '/' : '%'} ${divisor}`;
}

/** A quotient of safe integers is never rounded as far as to an integer. `%` on reals would be much slower. */
function smallFunction(name: DivisionName): Piece {
  const results = {
    div: 'Math.floor(a / b) + 0',
    mod: 'rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest',
    quot: 'Math.trunc(a / b) + 0',
    rem: 'rest',
  };
  return piece(smallIntegers)`
function small_${name}(a, b, address) {
  if (typeof a !== "number" || typeof b !== "number" || b === 0) return large_${name}(a, b, address);
  const rest = a - Math.trunc(a / b) * b;
  return ${results[name]};
}
const large_${name} = (a, b, address) => small(${js(name, 'address', 'BigInt(a)', 'BigInt(b)')});`;
}

/** A natural number and a positive one, both of 31 bits, are divided in place. */
function smallDivision(name: DivisionName, a: string, b: string, otherwise: string): string {
  const narrow = `so_far.all_small === true && (${a} & 0x7fffffff) === ${a} && (${b} | 0) === ${b} && ${b} > 0`;
  return `${narrow} ? (${a} | 0) ${name === 'div' || name === 'quot' ? '/' : '%'} (${b} | 0) | 0 : ${otherwise}`;
}

/** Macros, since a C compiler is slow to inline thousands of calls. */
const cShifts = piece(preamble)`
#define high_bits(a, count) ((Z)(a) >> count)
#define low_bits(a, count) ((Z)(a) & ((1LL << count) - 1))`;

/** A division by anything but 0 and -1; and one by anything. C leaves the smallest integer divided by -1 undefined. */
function cFunctions(name: DivisionName): { readonly plain: Piece; readonly checked: Piece } {
  const quotient = name === 'div' || name === 'quot';
  const results = {
    div: 'return unlikely((a ^ b) < 0) && a % b != 0 ? a / b - 1 : a / b;',
    mod: 'return unlikely((a ^ b) < 0) && a % b != 0 ? a % b + b : a % b;',
    quot: 'return a / b;',
    rem: 'return a % b;',
  };
  const plain = piece(preamble)`
static inline Z z_${name}(Z a, Z b) {
  ${results[name]}
}`;
  const checked = piece(plain, stopping, ...(quotient ? [arithmetic.sub] : []))`
static inline Z checked_${name}(Z a, Z b, const char *position) {
  /* Many processors divide 32 bits faster than 64. */
  if (!unlikely(((unsigned long long)a | ((unsigned long long)b - 1)) >> 31)) return (unsigned)a ${quotient ? '/' : '%'} (unsigned)b;
  if (unlikely(b == 0)) stop(1, position, ${cString(divisionByZero)});
  if (unlikely(b == -1)) return ${quotient ? 'sub(0, a)' : '0'};
  return z_${name}(a, b);
}`;
  return { plain, checked };
}

export function division(name: DivisionName): PrimitiveCode {
  const [{ plain, checked }, small] = [cFunctions(name), smallFunction(name)];
  return {
    small: ({ call }, { address }, a, b) =>
      smallDivision(name, a, b, call(small, `small_${name}`, a, b, String(address))),
    usual: (_, b) => (isShift(name, b) ? [] : [natural, positive]),
    masks: (b) => name === 'mod' && isShift(name, exactly(b)),
    plain: (b) => isShift(name, exactly(b)),
    total: (b) => b > 0n,
    keeps: (a, b) => (name === 'mod' || name === 'rem') && a.low >= 0n && a.high < b.low,
    range: (a, b) => range(name, a, b),
    run: (runtime, { address }, a, b) => (b === 0n ? runtime.fault(divisionByZero, address) : divisions[name](a, b)),
    js: ({ address }, a, b) => js(name, address, a, b),
    wasm: (context, _, a, b) => wasm(name, context, a, b),
    c: ({ call, position }, { address }, a, b) => {
      if (!/^[1-9]\d*$/.test(b)) return call(checked, `checked_${name}`, a, b, position(address));
      if (!isShift(name, exactly(BigInt(b)))) return call(plain, `z_${name}`, a, b);
      return call(cShifts, name === 'div' ? 'high_bits' : 'low_bits', a, String(exponentOf(BigInt(b))));
    },
  };
}
