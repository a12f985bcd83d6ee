// Input and output, as streams of bytes.
import { S } from '../s';
import type { Operator } from '../terms/action';
import { truths as T, integers as Z } from '../terms/domain';
import { give, type ByteStream, type Meaning, type Scan } from '../terms/meaning';
import { command, sortOf, type Sort } from '../terms/sort';
import { quotients, valueOperators } from '../terms/value-operators';
import { theory } from '../theory';

export const inputFaults = {
  ended: 'expected an integer, but the input has ended',
  malformed: 'expected an integer, but the input has something else',
} as const;

const sees = (input: ByteStream, pattern: RegExp, ahead = 0): boolean =>
  input.peek(ahead) >= 0 && pattern.test(String.fromCharCode(input.peek(ahead)));

function take(input: ByteStream, pattern: RegExp, most = Infinity): string {
  let taken = '';
  for (; taken.length < most && sees(input, pattern); input.advance()) taken += String.fromCharCode(input.peek());
  return taken;
}

const scans = {
  blanks: { name: 'blanks', domain: T, consumes: 'once', run: (input) => take(input, /[ \t-\r]/) !== '' },
  ended: { name: 'ended', domain: T, consumes: 'nothing', run: (input) => input.peek() < 0 },
  hasNumeral: {
    name: 'has numeral',
    domain: T,
    consumes: 'nothing',
    run: (input) => sees(input, /\d/, Number(sees(input, /[-+]/))),
  },
  numeral: {
    name: 'numeral',
    domain: Z,
    consumes: 'always',
    run: (input) => BigInt(take(input, /[-+]/, 1) + take(input, /\d/)),
  },
  byte: {
    name: 'byte',
    domain: Z,
    range: [-1n, 255n],
    consumes: 'always',
    run: (input) => BigInt(take(input, /[^]/, 1).codePointAt(0) ?? -1),
  },
} satisfies Record<string, Scan>;

const simple = (name: string, sort: Sort, meaning: Meaning): Operator<0> => ({ name, arity: 0, sort, meaning });

/** Skips white space and reads a decimal integer. Anything else is a fault. */
export const readInt = simple('readint', sortOf([], [Z]), (state) => {
  state.read(scans.blanks);
  state.require(state.apply(valueOperators.not, [state.read(scans.ended)]), inputFaults.ended);
  state.require(state.read(scans.hasNumeral), inputFaults.malformed);
  return give(state.read(scans.numeral));
});

/** The next byte, or -1 at the end of input. */
export const readByte = simple('readbyte', sortOf([], [Z]), (state) => give(state.read(scans.byte)));

/** Skips white space, and tells whether the input has ended. */
export const endOfInput = simple('eof', sortOf([], [T]), (state) => {
  state.read(scans.blanks);
  return give(state.read(scans.ended));
});

export const writeInt = simple('writeint', sortOf([Z], []), (state, [n]) => (state.write('numeral', n), give()));

export const writeByte = simple('writebyte', sortOf([Z], []), (state, [value]) => {
  state.write('byte', state.apply(quotients.mod, [value, state.constant(Z, 256n)]));
  return give();
});

export const writeText: Operator<0> = {
  ...simple('writetext', command, (state) => (state.writeText(), give())),
  subject: 'text',
};

const laws = `
law write-nothing: writetext("") = skip
law write-joins:   writetext(Id1) ; writetext(Id2) = writetext(Id1, Id2)
law byte-wraps:    (V + 256)! >- writebyte = V! >- writebyte
law eof-twice:     (eof >- t. skip) ; eof = eof
law eof-then-read: (eof >- t. skip) ; readint = readint
law read-store:    V! >- update(Id) ; readbyte = readbyte ; V! >- update(Id)
law write-store:   V1! >- update(Id) ; V2! >- writeint = V2! >- writeint ; V1! >- update(Id)
`;

export const IO = theory('IO', S, { readInt, readByte, endOfInput, writeInt, writeByte, writeText }, laws);
