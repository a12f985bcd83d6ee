// The primitive functions and commands of Figure 1 (Ariola and Arvind), with their δ rules.
import { truths, type Datum, type Letter } from '../terms/domain';
import { divisions, valueOperators, type ValueOperator } from '../terms/value-operators';

export interface KidPrimitive {
  /** The fewest and the most operands. */
  readonly inputs: readonly [number, number];
  /** How many values it gives: none for a command, and unknown if that depends on its operands. */
  readonly outputs: number | undefined;
  /** Whether it may be shared, moved and dropped: it neither stores, nor calls, nor makes a place to store in. */
  readonly pure: boolean;
  readonly commutes?: boolean;
  /** The operator of the action theories that computes it. */
  readonly operator?: ValueOperator;
  readonly divide?: (dividend: bigint, divisor: bigint) => bigint;
}

const pure = (inputs: number): KidPrimitive => ({ inputs: [inputs, inputs], outputs: 1, pure: true });
const impure = (inputs: number): KidPrimitive => ({ ...pure(inputs), pure: false });
const command = (inputs: number): KidPrimitive => ({ ...impure(inputs), outputs: 0 });
const open = (fewest: number): KidPrimitive => ({ inputs: [fewest, Infinity], outputs: undefined, pure: false });
const computed = (operator: ValueOperator, commutes = false): KidPrimitive => ({
  ...pure(operator.source.length),
  operator,
  commutes,
});

/** The primitives that have δ rules. */
const strict = {
  '+': computed(valueOperators['+'], true),
  '-': computed(valueOperators['-']),
  '*': computed(valueOperators['*'], true),
  Negate: computed(valueOperators.neg),
  'Even?': computed(valueOperators.even),
  'Equal?': computed(valueOperators.eq, true),
  'Unequal?': computed(valueOperators.ne, true),
  '<': computed(valueOperators['<']),
  '<=': computed(valueOperators['<=']),
  '>': computed(valueOperators['>']),
  '>=': computed(valueOperators['>=']),
  Not: computed(valueOperators.not),
  And: computed(valueOperators.and, true),
  Or: computed(valueOperators.or, true),
  'Eq?': { ...pure(2), commutes: true },
  Div: { ...pure(2), divide: divisions.div },
  Mod: { ...pure(2), divide: divisions.mod },
  Quot: { ...pure(2), divide: divisions.quot },
  Rem: { ...pure(2), divide: divisions.rem },
};

export const primitives = {
  ...strict,
  Make_tuple: { ...pure(2), inputs: [2, Infinity] },
  Detuple: { ...pure(1), outputs: undefined },
  Cons: pure(2),
  Open_cons: { ...impure(0), inputs: [0, 1] },
  Cons_1: pure(1),
  Cons_2: pure(1),
  Cons_store_1: command(2),
  Cons_store_2: command(2),
  I_array: impure(1),
  Bounds: pure(1),
  P_select: pure(2),
  P_store: command(3),
  Store_error: command(0),
  Top_s: command(0),

  Ap: open(1),
  Apply: impure(2),
  Apply_pe: impure(2),
  /** `Apply_i(F, n, X1, …, Xi)`: a function of n parameters, with its first i arguments. */
  Apply_i: { ...pure(3), inputs: [3, Infinity] },
  WLoop: open(3),
  FLoop: open(5),
  /** An action of S. The calculus has no rule for it. */
  Do: open(0),
} satisfies Record<string, KidPrimitive>;

export type PrimitiveName = keyof typeof primitives;

const byName = new Map<string, KidPrimitive>(Object.entries(primitives));

export function primitiveOf(name: string): KidPrimitive | undefined {
  return byName.get(name);
}

export function isPrimitive(name: string): name is PrimitiveName {
  return byName.has(name);
}

export const primitiveNames = [...byName.keys()].filter(isPrimitive);

const strictNames = new Set(Object.keys(strict));

export function isStrict(name: string): name is keyof typeof strict {
  return strictNames.has(name);
}

export const strictPrimitives: readonly PrimitiveName[] = primitiveNames.filter(isStrict);

export interface Constant {
  readonly kind: 'constant';
  readonly name: string;
}

const named = (name: string): Constant => ({ kind: 'constant', name });

export const [unit, nil, error, top] = ['()', 'Nil', 'Error', '⊤'].map(named);

/** `(+)`, `(Not)` and so on: a primitive as a function that can be passed and applied. */
export const sections: ReadonlyMap<PrimitiveName, Constant> = new Map(
  [...strictPrimitives, 'Cons' as const].map((name) => [name, named(`(${name})`)]),
);

export const makeArray = named('Make_array');

const inDomain = (operand: unknown, domain: Letter): operand is Datum =>
  typeof operand === (domain === truths.letter ? 'boolean' : 'bigint');

const comparable = (operand: unknown): boolean => typeof operand !== 'object' || operand === nil || operand === unit;

/** What a strict primitive gives, or nothing unless its operands are constants of the right types. */
export function delta(name: string, operands: readonly unknown[]): Datum | Constant | undefined {
  const [a, b = a] = operands;
  if (name === 'Eq?' || name === 'Equal?' || name === 'Unequal?') {
    return comparable(a) && comparable(b) && typeof a === typeof b ? (a === b) !== (name === 'Unequal?') : undefined;
  }
  const { operator, divide } = primitiveOf(name) ?? {};
  if (operator !== undefined) {
    return inDomain(a, operator.source[0]) && inDomain(b, operator.source[0]) ? operator.compute(a, b) : undefined;
  }
  if (divide === undefined || typeof a !== 'bigint' || typeof b !== 'bigint') return undefined;
  return b === 0n ? error : divide(a, b);
}
