// The operators on data. Each gives its result, or the reason why there is none.
import { Library } from '../../../theories/abstract/library';
import { joined } from '../../../theories/abstract/theory';
import { entry, last, lazy, present } from '../../../theories/collections';
import { bundledLibraries } from '../../../theories/library';
import { runModel } from '../../../theories/model/scott';
import { elaborate } from '../../../theories/notation/elaborate';
import { expand } from '../../../theories/notation/expand';
import { readWholeForm } from '../../../theories/notation/read-action';
import type { Action } from '../../../theories/terms/action';
import { datumOf, elementOf } from '../../../theories/terms/domain';
import { divisions, valueOperators } from '../../../theories/terms/value-operators';
import { sourceOf, whole } from '../../../theories/text/source';
import { elementsOf, isList, listOf, wordOf, wordPattern, type Datum, type List } from '../items';
import type { Strict } from '../syntax/tree';
import type { reasons } from '../undefined';

export type Reason = keyof typeof reasons;
type Operator = (...operands: Datum[]) => Datum | Reason;

const maths = lazy(() => {
  const theory = last(new Library().theoriesIn(present(bundledLibraries.get('maths'))));
  return joined(theory, [theory], theory.at);
});

function actionNamed(name: string): Action {
  const [text, { signature }] = [whole(sourceOf('Maths', name)), maths()];
  const [form] = expand([readWholeForm(text, signature)], text, maths()).forms;
  return elaborate(form, { assignment: {}, signature });
}

const actions = new Map<string, Action>();

/** Libraries differ in the last digits of these, so they are the definition's own. */
function elementary(name: string, ...operands: number[]): number {
  const action = entry(actions, name, () => actionNamed(name));
  return elementOf(runModel(action, { values: operands.map(datumOf) }).values[0]);
}

const isNumber = (datum: Datum): datum is bigint | number => typeof datum === 'bigint' || typeof datum === 'number';
const textIn = (datum: Datum, kind: 'word' | 'string'): string | undefined =>
  typeof datum === 'object' && datum.kind === kind ? datum.text : undefined;
const spellingOf = (datum: Datum): string | undefined =>
  typeof datum === 'boolean' ? String(datum) : textIn(datum, 'word');

/** The natural number that a datum is, or else a negative one. */
export function naturalOf(datum: Datum): bigint {
  return typeof datum === 'bigint' || Number.isInteger(datum) ? BigInt(datum as bigint | number) : -1n;
}

function numeric(
  exact: ((a: bigint, b: bigint) => Datum | Reason) | undefined,
  real: (a: number, b: number) => Datum | Reason,
): Operator {
  return (a, b = 0n) => {
    if (exact !== undefined && typeof a === 'bigint' && typeof b === 'bigint') return exact(a, b);
    return isNumber(a) && isNumber(b) ? real(Number(a), Number(b)) : 'numbers';
  };
}

const either = (compute: <N extends bigint | number>(a: N, b: N) => Datum): Operator => numeric(compute, compute);

function division(exact: (a: bigint, b: bigint) => Datum, real: (a: number, b: number) => Datum): Operator {
  return numeric(
    (a, b) => (b === 0n ? 'divisor' : exact(a, b)),
    (a, b) => (b === 0 ? 'divisor' : real(a, b)),
  );
}

const times = (a: bigint, b: bigint): bigint => BigInt(valueOperators['*'].compute(a, b));

function power(base: bigint, exponent: bigint): bigint {
  return [...exponent.toString(2)].reduce((result, bit) => times(times(result, result), bit === '1' ? base : 1n), 1n);
}

function same(one: Datum, other: Datum): boolean {
  const pairs = [[one, other]];
  for (const [a, b] of pairs) {
    if (typeof a !== 'object' || typeof b !== 'object') {
      if (isNumber(a) && isNumber(b) && typeof a !== typeof b ? Number(a) !== Number(b) : a !== b) return false;
    } else if (a.kind === 'cons' && b.kind === 'cons') pairs.push([a.head, b.head], [a.tail, b.tail]);
    else if (a.kind !== b.kind || ('text' in a && a.text !== textIn(b, a.kind))) return false;
  }
  return true;
}

const onList =
  (operate: (list: List) => Datum | Reason): Operator =>
  (datum) =>
    isList(datum) ? operate(datum) : 'list';

const onString =
  (operate: (text: string, ...others: Datum[]) => Datum | Reason): Operator =>
  (datum, ...others) => {
    const text = textIn(datum, 'string');
    return text === undefined ? 'string' : operate(text, ...others);
  };

const string = (text: string): Datum => ({ kind: 'string', text });
const logarithm = (name: string): Operator => numeric(undefined, (a) => (a > 0 ? elementary(name, a) : 'logarithm'));
const wholeWord = new RegExp(`^(?:${wordPattern.source})$`);

export const onData: Readonly<Record<Exclude<Strict, 'error' | 'iseod' | 'iserror'>, Operator>> = {
  neg: either((a) => -a),
  abs: numeric((a) => (a < 0n ? -a : a), Math.abs),
  '+': numeric(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  '-': either((a, b) => a - b),
  '*': numeric(times, (a, b) => a * b),
  '/': division(
    (a, b) => (a % b === 0n ? a / b : Number(a) / Number(b)),
    (a, b) => a / b,
  ),
  div: division(divisions.quot, (a, b) => BigInt(Number.isFinite(a / b) ? Math.trunc(a / b) : 0)),
  mod: division(divisions.rem, (a, b) => a - b * Math.trunc(a / b)),
  '**': numeric(
    (a, b) => (b < 0n ? 'exponent' : power(a, b)),
    (a, b) => [elementary('power', a, b)].find((result) => !Number.isNaN(result)) ?? 'power',
  ),
  sqrt: numeric(undefined, (a) => (a < 0 ? 'root' : Math.sqrt(a))),
  sin: numeric(undefined, (a) => elementary('sin', a)),
  cos: numeric(undefined, (a) => elementary('cos', a)),
  tan: numeric(undefined, (a) => elementary('tan', a)),
  log: logarithm('log'),
  log10: logarithm('log10'),
  lt: either((a, b) => a < b),
  le: either((a, b) => a <= b),
  gt: either((a, b) => a > b),
  ge: either((a, b) => a >= b),
  eq: same,
  ne: (a, b) => !same(a, b),
  not: (a) => (typeof a === 'boolean' ? !a : 'truths'),
  '::': (head, tail) => (isList(tail) ? listOf([head], tail) : 'list'),
  '<>': (a, b) => (isList(a) && isList(b) ? listOf(elementsOf(a), b) : 'list'),
  hd: onList((list) => (list.kind === 'cons' ? list.head : 'empty')),
  tl: onList((list) => (list.kind === 'cons' ? list.tail : 'empty')),
  isnull: onList(({ kind }) => kind === 'nil'),
  '^': onString((front, other) => onString((back) => string(front + back))(other)),
  mkword: onString((text) => (wholeWord.test(text) ? wordOf(text) : 'spelling')),
  mkstring: (a) => (spellingOf(a) === undefined ? 'word' : string(present(spellingOf(a)))),
  length: (a) => {
    const parts = isList(a) ? elementsOf(a) : (textIn(a, 'string') ?? spellingOf(a));
    return parts === undefined ? 'length' : BigInt([...parts].length);
  },
  substr: onString((text, ...positions) => {
    const [characters, [from, to]] = [[...text], positions.map(naturalOf).map(Number)];
    return 1 <= from && from <= to && to <= characters.length
      ? string(characters.slice(from - 1, to).join(''))
      : 'positions';
  }),
  isnumber: isNumber,
  islist: isList,
  isatom: (a) => !isList(a),
  isword: (a) => spellingOf(a) !== undefined,
  isstring: (a) => textIn(a, 'string') !== undefined,
};
