// Texts are sequences of Unicode code points, and are ordered by them.
import { present } from '../collections';
import { limitMessages, limits } from '../limits';
import { S } from '../s';
import type { Operator } from '../terms/action';
import { domain, domainOf, truths as T, integers as Z, type SmtAnswer } from '../terms/domain';
import { give } from '../terms/meaning';
import { sortOf } from '../terms/sort';
import { applying, family, levels, valueFunction, valueOperator, type ValueOperator } from '../terms/value-operators';
import { stop } from '../text/diagnostic';
import { quote } from '../text/quoting';
import { theory } from '../theory';
import { reals } from './reals';

const notable = ['', 'a', 'b', 'ab', 'é', '\u{1F600}', '\uFFFD', '"\n\\', '\0', '10'];

const codesOf = (text: string): number[] => Array.from(text, (character) => present(character.codePointAt(0)));

function characterOf(code: bigint): string {
  const exists = code >= 0n && code <= 0x10ffffn && (code < 0xd800n || code > 0xdfffn);
  return String.fromCodePoint(exists ? Number(code) : 0xfffd);
}

function readAnswer(answer: SmtAnswer): string | undefined {
  const [head, ...parts] = typeof answer === 'string' ? [] : answer;
  if (head === 'as') return '';
  if (head === 'seq.unit') return characterOf(BigInt(Z.solver.read(parts[0]) ?? 0n));
  return head === 'seq.++' ? parts.map(readAnswer).join('') : undefined;
}

export const texts = domain<string>({
  name: 'Text',
  structure: { kind: 'text' },
  simplest: ['', 'a'],
  generate: ({ below }) => notable[below(notable.length)] + (below(3) === 2 ? notable[below(notable.length)] : ''),
  smaller: (text) => ['', 'a', [...text].slice(1).join('')].filter(({ length }) => length < text.length),
  show: quote,
  read: () => undefined,
  print: (text) => text,
  // The solver's own strings lack the higher planes of Unicode.
  solver: {
    sort: '(Seq Int)',
    write: (text) =>
      codesOf(text).reduce((all, code) => `(seq.++ ${all} (seq.unit ${code}))`, '(as seq.empty (Seq Int))'),
    read: readAnswer,
  },
});

const X = texts;

function precedes(a: string, b: string): boolean {
  const [first, second] = [a, b].map(codesOf);
  const differs = first.findIndex((code, i) => code !== second[i]);
  return differs < 0 ? first.length < second.length : first[differs] < second[differs];
}

function relation(
  sign: 'eq' | 'ne' | '<' | '<=' | '>' | '>=',
  name: string,
  compute: (a: string, b: string) => boolean,
  smt?: string,
): ValueOperator {
  const solved = smt === undefined ? undefined : applying(smt);
  return { ...valueOperator(`${name}-text`, levels.relation, [[X, X], T], compute, solved), sign };
}

const join = (a: string, b: string): string =>
  a.length + b.length > limits.textLength ? stop(limitMessages.text) : a + b;

export const concatenation = {
  ...valueOperator('join-text', levels.sum, [[X, X], X], join, applying('seq.++')),
  sign: '+',
};

const slice = (text: string, from: bigint, to: bigint): string =>
  [...text].slice(Math.max(Number(from), 0), Math.max(Number(to), 0)).join('');

export const decimal = /^\d+(\.\d*)?([eE][-+]?\d+)?$/;

const operators = {
  concatenation,
  equal: relation('eq', 'eq', (a, b) => a === b, '='),
  unequal: relation('ne', 'ne', (a, b) => a !== b, 'distinct'),
  less: relation('<', 'lt', precedes),
  atMost: relation('<=', 'le', (a, b) => !precedes(b, a)),
  greater: relation('>', 'gt', (a, b) => precedes(b, a)),
  atLeast: relation('>=', 'ge', (a, b) => !precedes(a, b)),
  length: valueFunction('length', [[X], Z], (text: string) => BigInt([...text].length), applying('seq.len')),
  slice: valueFunction(
    'slice',
    [[X, Z, Z], X],
    slice,
    (text, from, to) => `(let ((s ${text}) (i (ite (< ${from} 0) 0 ${from})) (j ${to})) (seq.extract s i (- j i)))`,
  ),
  code: valueFunction('code', [[X], Z], (text: string) => BigInt(text.codePointAt(0) ?? -1)),
  numeral: valueFunction('numeral', [[X], reals], (text: string) => (decimal.test(text) ? Number(text) : NaN)),
  character: valueFunction('character', [[Z], X], characterOf),
};

/** Any value as a run prints it. */
export const show = family('show', (source) =>
  source.length === 1 ? valueFunction('show', [[domainOf(source)], X], domainOf(source).print) : undefined,
);

export const write: Operator<0> = {
  name: 'write',
  arity: 0,
  sort: sortOf([X], []),
  meaning: (state, [text]) => (state.write('text', text), give()),
};

const laws = `
law join-empty:   text. ("" + text + "")! = text. text!
law join-groups:  text1. text2. text3. (text1 + text2 + text3)! = text1. text2. text3. (text1 + (text2 + text3))!
law join-length:  text1. text2. length(text1 + text2)! = text1. text2. (length(text1) + length(text2))!
law slice-whole:  text. slice(text, 0, length(text))! = text. text!
law slice-front:  text1. text2. slice(text1 + text2, 0, length(text1))! = text1. text2. text1!
law code-points:  length("\\u{1F600}")! ; ("\\uFFFD" < "\\u{1F600}")! = 1! ; tt!
law write-joins:  text1. text2. (text1 + text2)! >- write = text1. text2. text1! >- write ; text2! >- write
`;

export const Texts = theory('Texts', { ...S, heap: true }, { Text: X, ...operators, show, write }, laws);
