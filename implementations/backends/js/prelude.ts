import { limits } from '../../../theories/limits';
import type { Emitting } from '../../heap-code';
import { Piece, piece } from '../c/context';

/** What the JavaScript of an operator may take to be in scope. */
export const prelude = `const { channels, arrays, texts, depth, fault, limit, checkHeap, now } = runtime;
const largest = 1n << ${limits.integerBits}n, smallest = -largest;
const times = (a, b) => { const product = a * b; return product < largest && product > smallest ? product : limit("integer"); };
const div = (a, b) => (a < 0n !== b < 0n && a % b !== 0n ? a / b - 1n : a / b);
const mod = (a, b) => { const rest = a % b; return rest !== 0n && rest < 0n !== b < 0n ? rest + b : rest; };`;

/** Counts towards a look at the heap. What may make it grow calls this, with a rough measure of how much. */
export const growth = piece()`
var allowance = 0;
function grow(amount) {
  if ((allowance -= amount) < 0) { allowance = 1 << 16; checkHeap(); }
}`;

/** Code that needs this piece makes a small object. Its routine counts that, together with those made beside it. */
export const allocation: Piece = { needs: [growth], text: '' };

export const allocating = ({ need }: Emitting, code: string): string => (need(allocation), code);

/**
 * The engine takes a property that has never changed for a constant, so to test one of these costs nothing. Only in a loop that
 * it optimises while that runs does it fetch them, and there `=== true` is the cheapest test.
 */
const assumptions = piece()`
const so_far = { all_small: true, no_surrogates: true };`;

/**
 * Among heap values an integer is a number if it is a safe one, and otherwise a bigint. So === still compares two. A run
 * that keeps making long ones may use only a part of the heap, or it would take many seconds to be refused.
 */
export const smallIntegers = piece(growth, assumptions)`
const long = 1n << 512n, minus_long = -long;
var long_ones = 0;
function small(n) {
  if (n >= -9007199254740991n && n <= 9007199254740991n) return Number(n);
  if (so_far.all_small) so_far.all_small = false;
  if (n < long && n > minus_long) grow(2);
  else if ((long_ones = (long_ones + 1) % 128) === 0) checkHeap(0.4);
  return n;
}`;

export function jsInteger({ need, shared }: Emitting, n: bigint): string {
  if (Number.isSafeInteger(Number(n))) return n < 0n ? `(${n})` : String(n);
  need(smallIntegers);
  return shared(n, 'large', (name) => `const ${name} = small(${n}n);`);
}

function exact(name: string, sign: string, large: string): (context: Emitting, a: string, b: string) => string {
  const general = piece(smallIntegers)`
function ${name}(a, b) {
  if (typeof a === "number" && typeof b === "number") {
    const result = a ${sign} b + 0;
    if (result <= 9007199254740991 && result >= -9007199254740991) return result;
  }
  return small(${large});
}`;
  // Written out in place, a sum has its own record of the types that it meets, and becomes one instruction.
  return ({ call }, a, b) =>
    `so_far.all_small === true && ((t = ${a} ${sign} ${b}) | 0) === t ? t | 0 : ${call(general, name, a, b)}`;
}

/** Each may use the variable `t`. */
export const smallArithmetic = {
  add: exact('add', '+', 'BigInt(a) + BigInt(b)'),
  sub: exact('sub', '-', 'BigInt(a) - BigInt(b)'),
  mul: exact('mul', '*', 'times(BigInt(a), BigInt(b))'),
};

/** Until a text has a surrogate, its code points are its units. Each text that may be the first is `noted`. */
export const surrogates = piece(assumptions)`
function noted(text) {
  if (so_far.no_surrogates && /[\ud800-\udfff]/.test(text)) so_far.no_surrogates = false;
  return text;
}`;

export function jsText({ need, shared }: Emitting, text: string): string {
  const literal = JSON.stringify(text);
  if (!/[\ud800-\udfff]/.test(text)) return literal;
  need(surrogates);
  return shared(text, 'text', (name) => `const ${name} = noted(${literal});`);
}
