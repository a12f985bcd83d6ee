import { limits } from '../../../theories/limits';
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

/** Among heap values an integer is a number if it is a safe one, and otherwise a bigint. So === still compares two. */
export const smallIntegers = piece(growth)`
function small(n) {
  if (n >= -9007199254740991n && n <= 9007199254740991n) return Number(n);
  grow(256);
  return n;
}`;

function exact(name: string, sign: string, large: string): Piece {
  return piece(smallIntegers)`
function ${name}(a, b) {
  if (typeof a === "number" && typeof b === "number") {
    const result = a ${sign} b + 0;
    if (result <= 9007199254740991 && result >= -9007199254740991) return result;
  }
  return small(${large});
}`;
}

export const smallArithmetic = {
  add: exact('add', '+', 'BigInt(a) + BigInt(b)'),
  sub: exact('sub', '-', 'BigInt(a) - BigInt(b)'),
  mul: exact('mul', '*', 'times(BigInt(a), BigInt(b))'),
};
