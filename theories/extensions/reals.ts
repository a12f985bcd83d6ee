// IEEE doubles. `eq` is IEEE's, so NaN differs from itself and 0 equals -0; a law's `=` tells 0 from -0, and no NaN from another.
import { S } from '../s';
import type { Operator } from '../terms/action';
import { datumOf, domain, truths as T, integers as Z, type Smt, type SmtAnswer } from '../terms/domain';
import { give, type Scan } from '../terms/meaning';
import { sortOf } from '../terms/sort';
import { applying, valueFunction, valueOperator, valueOperators, type ValueOperator } from '../terms/value-operators';
import { theory } from '../theory';

const special = new Map([
  ['nan', NaN],
  ['infinity', Infinity],
]);

const notable = [0, 1, -1, -0, NaN, 0.5, Infinity, -Infinity, 0.1, 0.2, 3, 1e16, 1e308, -1e308, 5e-324];

/** The shortest numeral that reads back as the same real. */
function printReal(real: number): string {
  return Object.is(real, -0) ? '-0' : String(real);
}

function showReal(real: number): string {
  return Number.isFinite(real) ? printReal(real).replace(/^-?\d+$/, '$&.0') : String(real).toLowerCase();
}

function bitsOf(real: number): string {
  return new BigUint64Array(Float64Array.of(real).buffer)[0].toString(2).padStart(64, '0');
}

function readAnswer(answer: SmtAnswer): number | undefined {
  if (typeof answer === 'string') return undefined;
  const [head, ...parts] = answer.map(String);
  if (head === '_') return { '+zero': 0, '-zero': -0, '+oo': Infinity, '-oo': -Infinity, NaN }[parts[0]];
  if (head !== 'fp') return undefined;
  const [sign, exponent, fraction] = parts.map((part) => BigInt(`0${part.slice(1)}`));
  return new Float64Array(BigUint64Array.of((sign << 63n) | (exponent << 52n) | fraction).buffer)[0];
}

export const reals = domain<number>({
  name: 'Real',
  structure: { kind: 'real' },
  simplest: [0, 1],
  generate: ({ below, integer }) => (below(3) === 2 ? Number(integer()) : notable[below(notable.length)]),
  smaller: (real) => [0, 1, Math.trunc(real)].filter((other) => showReal(other).length < showReal(real).length),
  show: showReal,
  read: (word) => special.get(word) ?? (/^\d+[.e]/.test(word) ? Number(word) : undefined),
  print: printReal,
  solver: {
    sort: 'Float64',
    write: (real) => `((_ to_fp 11 53) #b${bitsOf(real)})`,
    read: readAnswer,
  },
});

const R = reals;

/** The integers' operator of the same sign, on reals. */
function like(
  { sign, level, target }: Pick<ValueOperator, 'sign' | 'level' | 'target'>,
  name: string,
  compute: (a: number, b: number) => number | boolean,
  smt: string,
): ValueOperator {
  const operator = valueOperator(`${name}-real`, level, [[R, R], target === T.letter ? T : R], compute, applying(smt));
  return { ...operator, sign };
}

const of = valueOperators;

const operators = {
  add: like(of['+'], 'add', (a, b) => a + b, 'fp.add RNE'),
  subtract: like(of['-'], 'subtract', (a, b) => a - b, 'fp.sub RNE'),
  multiply: like(of['*'], 'multiply', (a, b) => a * b, 'fp.mul RNE'),
  divide: like({ ...of['*'], sign: '/' }, 'divide', (a, b) => a / b, 'fp.div RNE'),
  negate: { ...like(of.neg, 'neg', (a) => -a, 'fp.neg'), source: R.letter },
  equal: like(of.eq, 'eq', (a, b) => a === b, 'fp.eq'),
  unequal: { ...like(of.ne, 'ne', (a, b) => a !== b, ''), smt: (a: Smt, b: Smt) => `(not (fp.eq ${a} ${b}))` },
  less: like(of['<'], 'lt', (a, b) => a < b, 'fp.lt'),
  atMost: like(of['<='], 'le', (a, b) => a <= b, 'fp.leq'),
  greater: like(of['>'], 'gt', (a, b) => a > b, 'fp.gt'),
  atLeast: like(of['>='], 'ge', (a, b) => a >= b, 'fp.geq'),
  floor: valueFunction('floor', [[R], R], Math.floor, applying('fp.roundToIntegral RTN')),
  sqrt: valueFunction('sqrt', [[R], R], Math.sqrt, applying('fp.sqrt RNE')),
  float: valueFunction('float', [[Z], R], Number),
  truncate: valueFunction('truncate', [[R], Z], (a: number) => BigInt(Number.isFinite(a) ? Math.trunc(a) : 0)),
};

const time: Scan = { name: 'clock', domain: R, consumes: 'always', run: (input) => datumOf(input.now()) };

export const clock: Operator<0> = {
  name: 'clock',
  arity: 0,
  sort: sortOf([], [R]),
  meaning: (state) => give(state.read(time)),
};

const laws = `
law add-commutes:  real1. real2. (real1 + real2)! = real1. real2. (real2 + real1)!
law minus-zero:    real. (real + -0.0)! = real. real!
law neg-twice:     real. (-(-real))! = real. real!
law nan-spreads:   real. (real + nan)! = real. nan!
law nan-unordered: real. (real < nan or real >= nan or real eq nan)! = real. ff!
law zeros-equal:   (0.0 eq -0.0)! ; (1.0 / 0.0 eq 1.0 / -0.0)! = tt! ; ff!
law trichotomy:    real1. real2. (real1 < real2 or real1 >= real2)! = real1. real2. (real1 eq real1 and real2 eq real2)!
law floor-rounds:  floor(-0.5)! ; floor(-0.0)! ; truncate(-1.5)! = (-1.0)! ; (-0.0)! ; (-1)!
`;

export const Reals = theory('Reals', { ...S, heap: true }, { Real: R, ...operators, clock }, laws);
