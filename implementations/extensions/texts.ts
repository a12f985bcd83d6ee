// A text is a string in JavaScript.
import { decimal, Texts } from '../../theories/extensions/texts';
import { limits } from '../../theories/limits';
import type { Datum } from '../../theories/terms/domain';
import { cString, piece } from '../backends/c/context';
import { cTexts, hashOf } from '../backends/c/texts';
import { growth, jsText, surrogates } from '../backends/js/prelude';
import { calling, type HeapOperation, type HeapText } from '../heap-code';
import { implementOnHeap } from '../implementation';
import { instruction } from './heap';
import { showing } from './showing';

const encoder = new TextEncoder();

export function textConstant(text: string): HeapText {
  const bytes = encoder.encode(text);
  const head = `{${bytes.length}, ${[...text].length}, ${hashOf(bytes)}ULL}`;
  const define = (name: string): string =>
    `static const struct { struct text head; char bytes[${bytes.length + 1}]; } ${name} = {${head}, ${cString(text)}};`;
  return {
    js: (site) => jsText(site, text),
    c: ({ need, shared }) => (need(cTexts.layout), `(Z)&${shared(text, 'literal', define)}`),
  };
}

const join = piece(growth)`
function text_join(a, b) {
  const length = a.length + b.length;
  if (length > ${limits.textLength}) limit("text");
  grow(1 + (length >> 6));
  return a + b;
}`;

const order = piece()`
function text_order(a, b) {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}`;

const characters = piece(growth, surrogates)`
const charactersOf = (text) => (/[\ud800-\udfff]/.test(text) ? [...text] : text);
const text_length = (text) => (so_far.no_surrogates === true ? text : charactersOf(text)).length;
const text_code = (text) => (text === "" ? -1 : so_far.no_surrogates === true ? text.charCodeAt(0) : text.codePointAt(0));
function text_character(code) {
  if (code >= 0 && code < 0xd800) return String.fromCharCode(code);
  return noted(String.fromCodePoint(code > 0xdfff && code <= 0x10ffff ? code : 0xfffd));
}
const text_slice = (text, from, to) =>
  so_far.no_surrogates === true && so_far.all_small === true && to - from === 1 && from >= 0 && from < text.length ? text[from] : text_part(text, from, to);
const text_code_in = (text, from, to) =>
  so_far.no_surrogates === true && from < to && from >= 0 && from < text.length ? text.charCodeAt(from) : text_code(text_part(text, from, to));
function text_part(text, from, to) {
  const part = (so_far.no_surrogates === true ? text : charactersOf(text)).slice(Math.max(Number(from), 0), Math.max(Number(to), 0));
  grow(1 + (part.length >> 6));
  return typeof part === "string" ? part : part.join("");
}`;

const numeral = piece()`
const text_numeral = (text) => (${String(decimal)}.test(text) ? Number(text) : NaN);`;

const write = piece()`
const encoder = new TextEncoder();
function text_write(text) {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 127) return channels.writeBytes(encoder.encode(text.slice(i)));
    channels.writeByte(code);
  }
}`;

function ordered(sign: string): HeapText {
  const { js, c } = calling('text_order', order, cTexts.order);
  return { js: (...given) => `(${js(...given)} ${sign} 0)`, c: (...given) => `(${c(...given)} ${sign} 0)` };
}

const onCharacters = (name: string): HeapText => calling(`text_${name}`, characters, cTexts.characters);

/** A character is read by slicing it out, but that text need not be made. */
const codeInSlice: HeapOperation = {
  name: 'code-in-slice',
  sort: { source: Texts.own.slice.source, target: Texts.own.code.target },
  run: (_, text: Datum, from: Datum, to: Datum) => Texts.own.code.compute(Texts.own.slice.compute(text, from, to)),
  ...onCharacters('code_in'),
};

export const textCode = implementOnHeap(Texts, {
  concatenation: calling('text_join', join, cTexts.layout),
  equal: { js: (_, a, b) => `(${a} === ${b})`, c: ({ call }, a, b) => call(cTexts.layout, 'text_equal', a, b) },
  unequal: {
    js: (_, a, b) => `(${a} !== ${b})`,
    c: ({ call }, a, b) => `(!${call(cTexts.layout, 'text_equal', a, b)})`,
  },
  less: ordered('<'),
  atMost: ordered('<='),
  greater: ordered('>'),
  atLeast: ordered('>='),
  length: onCharacters('length'),
  slice: onCharacters('slice'),
  code: { ...onCharacters('code'), after: (inner) => (inner === Texts.own.slice ? codeInSlice : undefined) },
  character: onCharacters('character'),
  numeral: calling('text_numeral', numeral, cTexts.numeral),
  show: ({ source }) => showing(source),
  write: instruction(() => ({
    run: ({ runtime }, text: string) => runtime.channels.writeBytes(encoder.encode(text)),
    ...calling('text_write', write, cTexts.write),
  })),
});
