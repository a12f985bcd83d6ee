// Integers and truth values, and their operators, on each machine. An integer is its own word, and `tt` is 1.
import type { ValueOperatorName } from '../../theories/terms/value-operators';
import { calculated, infix, negated } from '../backends/c/expressions';
import { apart, exactly, hull, narrowed, ordered, type Interval } from '../backends/intervals';
import { smallArithmetic } from '../backends/js/prelude';
import { checked, known, plain } from '../backends/wasm/arithmetic';
import type { Representation, ValueCode } from '../machine-code';

const Z: Representation<bigint> = {
  encode: (n) => n,
  decode: (word) => word,
  js: (word) => word,
  c: (word) => `decimal(${word})`,
};

const T: Representation<boolean> = {
  encode: (truth) => (truth ? 1n : 0n),
  decode: (word) => word !== 0n,
  js: (word) => `${word} !== 0n`,
  c: (word) => `${word} ? "true" : "false"`,
};

const ranges: Readonly<Record<keyof typeof checked, ValueCode['range']>> = {
  add: (a, b) => ({ low: a.low + b.low, high: a.high + b.high }),
  sub: (a, b) => ({ low: a.low - b.high, high: a.high - b.low }),
  mul: (a, b) => [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high].map(exactly).reduce(hull),
};

/** An operator of one operand is one of two, with a constant `first` or `second`. */
function arithmetic(
  how: keyof typeof checked,
  js: ValueCode['js'],
  { first, second }: { first?: bigint; second?: bigint } = {},
): ValueCode {
  const both = <Operand>(a: Operand, b: Operand, constant: (n: bigint) => Operand): [Operand, Operand] =>
    first !== undefined ? [constant(first), a] : [a, second === undefined ? b : constant(second)];
  return {
    arithmetic: how === 'mul' ? 'product' : 'sum',
    step: how === 'mul' || first !== undefined ? undefined : how === 'add' ? 'up' : 'down',
    range: (a, b) => ranges[how](...both(a, b, exactly)),
    js,
    small: (context, a, b) => smallArithmetic[how](context, ...both(a, b, String)),
    wasm: (a, b, context, safe) => checked[how](...both(a, b, known), context, safe),
    c: (a, b, context, precision) => calculated(how, ...both(a, b, (n) => ({ text: String(n) })), context, precision),
  };
}

const test = { arithmetic: 'neither', range: (): Interval => ({ low: 0n, high: 1n }) } as const;

function relation(sign: string, opposite: string, wasm: string, js = sign): ValueCode {
  const compared = (a: string, b: string): string => `${a} ${js} ${b}`;
  return {
    ...test,
    js: compared,
    small: (_, a, b) => compared(a, b),
    wasm: plain(wasm),
    c: infix(sign),
    opposite: infix(opposite),
  };
}

function equality(equal: boolean): ValueCode {
  return {
    ...(equal ? relation('==', '!=', 'eq', '===') : relation('!=', '==', 'ne', '!==')),
    equal,
    narrowed: (holds, a, b) => (holds === equal ? [narrowed(a, b), narrowed(b, a)] : [apart(a, b), apart(b, a)]),
  };
}

function comparison(code: ValueCode, lesser: 0 | 1, strict: boolean): ValueCode {
  // Each asks whether one operand is below the other, or denies it.
  const turned = (pair: readonly Interval[]): readonly Interval[] =>
    strict === (lesser === 0) ? pair : pair.toReversed();
  return {
    ...code,
    order: { lesser, strict },
    narrowed: (holds, a, b) => {
      const [x, y] = turned([a, b]);
      return turned(holds === strict ? ordered(x, y, 1n) : ordered(y, x, 0n).reverse());
    },
    decided: (a, b) => {
      const [x, y] = turned([a, b]);
      return x.high < y.low ? strict : x.low >= y.high ? !strict : undefined;
    },
  };
}

function connective(wasm: 'and' | 'or', js: string): ValueCode {
  return {
    ...test,
    js: (a, b) => `${a} !== 0n ${js} ${b} !== 0n`,
    small: (_, a, b) => `${a} ${js} ${b}`,
    wasm: (a, b) => `(i32.wrap_i64 ${plain(wasm)(a, b)})`,
    c: infix(js[0]),
    implies: (holds) => (holds === (wasm === 'and') ? holds : undefined),
  };
}

const operators: Readonly<Record<ValueOperatorName, ValueCode>> = {
  '+': arithmetic('add', (a, b) => `${a} + ${b}`),
  '-': arithmetic('sub', (a, b) => `${a} - ${b}`),
  '*': arithmetic('mul', (a, b) => `times(${a}, ${b})`),
  neg: arithmetic('sub', (a) => `-${a}`, { first: 0n }),
  su: arithmetic('add', (a) => `${a} + 1n`, { second: 1n }),
  pr: arithmetic('sub', (a) => `${a} - 1n`, { second: 1n }),
  even: {
    ...test,
    js: (a) => `(${a} & 1n) === 0n`,
    small: (_, a) => `(typeof ${a} === "number" ? ${a} % 2 === 0 : ${a} % 2n === 0n)`,
    wasm: (a) => `(i64.eqz ${plain('and')(a, known(1n))})`,
    c: ({ text }) => ({ text: `(${text} & 1) == 0`, loose: true }),
    opposite: ({ text }) => ({ text: `(${text} & 1) != 0`, loose: true }),
  },
  eq: equality(true),
  ne: equality(false),
  '<': comparison(relation('<', '>=', 'lt_s'), 0, true),
  '>=': comparison(relation('>=', '<', 'ge_s'), 1, false),
  '>': comparison(relation('>', '<=', 'gt_s'), 1, true),
  '<=': comparison(relation('<=', '>', 'le_s'), 0, false),
  not: {
    ...test,
    js: (a) => `${a} === 0n`,
    small: (_, a) => `!${a}`,
    wasm: (a) => `(i64.eqz ${a.code})`,
    c: negated,
    opposite: (a) => a,
    implies: (holds) => !holds,
  },
  and: connective('and', '&&'),
  or: connective('or', '||'),
};

export const values = { Z, T, ...operators };

/** An operator that leaves its operand's word as it is. */
export const sameWord: ValueCode = {
  arithmetic: 'neither',
  range: (a) => a,
  js: (a) => a,
  wasm: (a) => a.code,
  c: (a) => a,
};
