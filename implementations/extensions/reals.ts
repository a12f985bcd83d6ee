// A real is a number in JavaScript. In C, its word holds its bits.
import { Reals } from '../../theories/extensions/reals';
import { piece } from '../backends/c/context';
import { cReals } from '../backends/c/reals';
import { smallIntegers } from '../backends/js/prelude';
import { calling, type HeapText } from '../heap-code';
import { implementOnHeap } from '../implementation';
import { instruction } from './heap';

export function realConstant(real: number): HeapText {
  const bits = new BigUint64Array(Float64Array.of(Number.isNaN(real) ? NaN : real).buffer)[0];
  const numeral = Object.is(real, -0) ? '-0' : String(real);
  return {
    js: () => (numeral.startsWith('-') ? `(${numeral})` : numeral),
    c: () => `(Z)0x${bits.toString(16)}ULL /* ${numeral} */`,
  };
}

function infixed(js: string, gives: 'real' | 'truth', c = js): HeapText {
  return {
    js: (_, a, b) => `(${a} ${js} ${b})`,
    c: ({ call }, a, b) => call(cReals.words, gives === 'real' ? 'from_real' : '', `real(${a}) ${c} real(${b})`),
  };
}

const prefixed = (js: string, name: string, c = cReals.words): HeapText => ({
  js: (_, a) => `${js}(${a})`,
  c: ({ call }, a) => call(c, name, a),
});

const truncation = piece(smallIntegers)`
function real_truncate(a) {
  const whole = Math.trunc(a) + 0;
  return Number.isSafeInteger(whole) ? whole : Number.isFinite(whole) ? small(BigInt(whole)) : 0;
}`;

export const realCode = implementOnHeap(Reals, {
  add: infixed('+', 'real'),
  subtract: infixed('-', 'real'),
  multiply: { ...infixed('*', 'real'), c: ({ call }, a, b) => call(cReals.words, 'real_product', a, b) },
  divide: infixed('/', 'real'),
  negate: prefixed('-', 'real_negated'),
  equal: infixed('===', 'truth', '=='),
  unequal: infixed('!==', 'truth', '!='),
  less: infixed('<', 'truth'),
  atMost: infixed('<=', 'truth'),
  greater: infixed('>', 'truth'),
  atLeast: infixed('>=', 'truth'),
  floor: prefixed('Math.floor', 'real_floor', cReals.floor),
  sqrt: prefixed('Math.sqrt', 'real_sqrt', cReals.sqrt),
  float: { js: (_, n) => `Number(${n})`, c: ({ call }, n) => call(cReals.words, 'from_real', `(double)${n}`) },
  truncate: calling('real_truncate', truncation, cReals.truncate),
  clock: instruction(() => ({
    run: ({ runtime }) => runtime.now(),
    js: () => 'now()',
    c: ({ call }) => call(cReals.clock, 'seconds_so_far'),
  })),
});
