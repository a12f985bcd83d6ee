// The same, on every machine: the record for implementations/.
import { stopping } from '../../../implementations/backends/c/runtime';
import { implement } from '../../../implementations/implementation';
import { Colours, colours } from './theory';

const names = JSON.stringify(colours.map((colour) => colour.toUpperCase()));
const colour = { arithmetic: 'neither', range: () => ({ low: 0n, high: 2n }) } as const;
const three = '(i64.const 3)';
const chilling = {
  needs: [stopping],
  text: 'static Z chill(Z colour, const char *at) { if (colour != 2) stop(1, at, "too warm"); return colour; }',
};

export const coloursOnMachines = implement(Colours, {
  Colour: {
    encode: (element: string) => BigInt(colours.indexOf(element)),
    decode: (word) => colours[Number(word)],
    js: (word) => `${names}[${word}]`,
    c: (word) => `(const char *[]){${names.slice(1, -1)}}[${word}]`,
  },
  hue: {
    ...colour,
    js: (n) => `mod(${n}, 3n)`,
    wasm: (n) => `(i64.rem_u (i64.add (i64.rem_s ${n.code} ${three}) ${three}) ${three})`,
    c: (n) => ({ text: `(((${n.text}) % 3 + 3) % 3)` }),
  },
  mix: {
    ...colour,
    js: (a, b) => `(${a} + ${b}) % 3n`,
    wasm: (a, b) => `(i64.rem_u (i64.add ${a.code} ${b.code}) ${three})`,
    c: (a, b) => ({ text: `((${a.text} + ${b.text}) % 3)` }),
  },
  cold: {
    ...colour,
    js: (a) => `${a} === 2n`,
    wasm: (a) => `(i64.eq ${a.code} (i64.const 2))`,
    c: (a) => ({ text: `${a.text} == 2`, loose: true }),
  },
  chill: {
    run: ({ fault }, { address }, word) => (word === 2n ? word : fault('too warm', address)),
    js: ({ address }, word) => `${word} === 2n ? ${word} : fault("too warm", ${address})`,
    wasm: (context, _, { code }) => (context.stopIf(`(i64.ne ${code} (i64.const 2))`), code),
    c: ({ call, position }, { address }, word) => call(chilling, 'chill', word, position(address)),
  },
});
