// Why a value is an error. The reference readings and the schedule give the definition's reasons, in its words.
import { divisionByZero } from '../../theories/s';

export const reasons = {
  divisor: divisionByZero,
  exponent: 'the exponent is negative',
  power: 'this power is not a real number',
  root: 'this number has no square root',
  logarithm: 'this number has no logarithm',
  error: 'the value is error',
  time: 'attime needs a time: an integer that is not negative',
  condition: 'this condition is not a truth value',
  numbers: 'this operator needs numbers',
  truths: 'this operator needs truth values',
  list: 'this operator needs a list',
  string: 'this operator needs a string',
  word: 'this operator needs a word',
  empty: 'this list is empty',
  spelling: 'this string is not a word',
  length: 'this item has no length',
  positions: 'these positions are not in the string',
} as const;

export const beyondSchedule =
  'a schedule reads only integers and truth values, though --strategy demand reads any item';

/** A time follows each of these. */
export const timedReasons = {
  itself: (name: string): string => `${name} needs itself at time `,
  ended: (name: string): string => `the input ended before ${name} at time `,
  malformed: (name: string): string => `the input has no item for ${name} at time `,
  /** Only scheduled code can have this one. */
  beyond: (name: string): string => `${beyondSchedule}; there is another for ${name} at time `,
} as const;
