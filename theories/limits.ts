import { stop } from './text/diagnostic';

/** Past one of these, the answer is a message and status 3 instead of a crash. */
export const limits = {
  fileBytes: 64 * 2 ** 20,
  /** Nodes of one program's action. An equation that repeats an operand doubles them at each nesting. */
  actionSize: 20_000_000,
  /** Calls that have not yet returned. */
  recursionDepth: 4_000_000,
  /** Elements of all arrays together. */
  arrayElements: 2 ** 26,
  /** Elements that lie far from the others, or that do not fit in 64 bits. */
  scatteredElements: 2 ** 23,
  integerBits: 2 ** 24,
  /** UTF-16 units of one text; natively, bytes. */
  textLength: 2 ** 28,
  /** Elements of one array or map on the heap. */
  objectSize: 2 ** 24,
  /** Bytes of the native heap. */
  nativeHeap: 2 ** 31,
} as const;

const count = (n: number): string => String(n).replace(/\B(?=(\d{3})+$)/g, ',');

export const limitMessages = {
  file: `the file is larger than ${count(limits.fileBytes)} bytes`,
  action: `the program's action has more than ${count(limits.actionSize)} nodes`,
  recursion: `recursion is too deep: the limit is ${count(limits.recursionDepth)} calls`,
  arrays: `the arrays are too large: the limit is ${count(limits.arrayElements)} elements, or ${count(limits.scatteredElements)} scattered ones`,
  integer: `an integer has grown past ${count(limits.integerBits)} bits`,
  text: `a text has grown past ${count(limits.textLength)} characters`,
  object: `an array or a map has grown past ${count(limits.objectSize)} elements`,
  memory: 'the run has used up its memory',
} as const;

export function outOfSteps(steps: number): never {
  return stop(`the run did not end within ${count(steps)} step${steps === 1 ? '' : 's'}`);
}
