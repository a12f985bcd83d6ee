// The algebraic identities of section 5.1, and some more that the meanings of real programs call for.
import { delta, isPrimitive } from '../primitives';
import { becomes, definedAs, gives, rule, type Definitions, type Rule } from '../rule';
import { binding, isVariable, variable, type Atom, type Constructor, type Statement } from '../term';

type Identity = (x: Atom, y: Atom) => Atom | undefined;
type Identities = Partial<Record<Constructor, Identity>>;

function identities(name: string, refines: boolean, table: Identities): Rule<Definitions> {
  return rule(name, Object.keys(table).filter(isPrimitive), (statement, { mayRefine }) => {
    const [x, y] = statement.atoms;
    return refines && !mayRefine ? undefined : gives(statement, table[statement.form]?.(x, y));
  });
}

const rightUnit =
  (e: Atom): Identity =>
  (x, y) =>
    y === e ? x : undefined;
const unit =
  (e: Atom): Identity =>
  (x, y) =>
    x === e ? y : y === e ? x : undefined;
const zero =
  (z: Atom): Identity =>
  (x, y) =>
    x === z || y === z ? z : undefined;
const ofEquals =
  (result: Atom): Identity =>
  (x, y) =>
    x === y && isVariable(x) ? result : undefined;

/** These give one of their operands, so they define nothing that was undefined. */
const alg1 = identities('alg1', false, {
  And: unit(true),
  Or: unit(false),
  '+': unit(0n),
  '*': unit(1n),
  '-': rightUnit(0n),
  Div: rightUnit(1n),
  Quot: rightUnit(1n),
});

/** These give a constant even if an operand never gets a value. */
const alg2 = identities('alg2', true, {
  And: zero(false),
  Or: zero(true),
  '*': zero(0n),
  '-': ofEquals(0n),
  'Equal?': ofEquals(true),
  'Eq?': ofEquals(true),
  'Unequal?': ofEquals(false),
  '<': ofEquals(false),
  '>': ofEquals(false),
  '<=': ofEquals(true),
  '>=': ofEquals(true),
});

/** An expression as `base + offset`, if it adds or subtracts a numeral. */
function sumOf({ form, atoms: [x, y] }: Statement): readonly [Atom, bigint] | undefined {
  if (form === '-') return typeof y === 'bigint' ? [x, -y] : undefined;
  if (form !== '+') return undefined;
  return typeof y === 'bigint' ? [x, y] : typeof x === 'bigint' ? [y, x] : undefined;
}

/** Any integer as `base + offset`. */
export function offsetOf(atom: Atom, facts: Definitions): readonly [Atom, bigint] {
  if (typeof atom === 'bigint') return [0n, atom];
  const definition = facts.definition(atom);
  return (definition && sumOf(definition)) ?? [atom, 0n];
}

const opposites = new Map<Constructor, Constructor>([
  ['<', '>='],
  ['>=', '<'],
  ['>', '<='],
  ['<=', '>'],
  ['Equal?', 'Unequal?'],
  ['Unequal?', 'Equal?'],
]);

/** `X = +(X1, m)` decides how X compares with X1. */
const alg3 = rule<Definitions>('alg3', [...opposites.keys()], (statement, facts) => {
  const [x, y] = statement.atoms;
  if (!facts.mayRefine || !isVariable(x) || !isVariable(y)) return undefined;
  const [[xBase, m], [yBase, n]] = [offsetOf(x, facts), offsetOf(y, facts)];
  const offsets = xBase === yBase ? [m, n] : xBase === y ? [m, 0n] : yBase === x ? [0n, n] : undefined;
  return offsets && becomes(statement, statement.form, offsets);
});

/** Whether following `base + offset` down from an atom comes to an end. In a cycle of bindings it would not. */
function grounded(atom: Atom, facts: Definitions): boolean {
  return offsetOf(atom, facts)[0] === atom && offsetOf(atom, facts)[1] === 0n;
}

/** `(X + m) + n` is `X + (m + n)`. */
const offsets = rule<Definitions>('offsets', ['+', '-'], (statement, facts) => {
  const [inner, n] = sumOf(statement) ?? [];
  if (inner === undefined || n === undefined || !isVariable(inner)) return undefined;
  const [base, m] = offsetOf(inner, facts);
  if (base === inner || !grounded(base, facts) || !facts.fits(m + n)) return undefined;
  return m + n < 0n ? becomes(statement, '-', [base, -m - n]) : becomes(statement, '+', [base, m + n]);
});

/** `(X mod k + n) mod k` is `(X + n) mod k`. */
const residues = rule<Definitions>('residues', ['Mod'], (statement, facts) => {
  const [dividend, modulus] = statement.atoms;
  if (typeof modulus !== 'bigint' || modulus === 0n) return undefined;
  const [base, n] = offsetOf(dividend, facts);
  const [x, earlier] = definedAs('Mod', base, facts)?.atoms ?? [];
  if (earlier !== modulus || definedAs('Mod', offsetOf(x, facts)[0], facts)) return undefined;
  const sum = variable('t');
  return [binding([sum], '+', [x, n], [], statement.at), ...becomes(statement, 'Mod', [sum, modulus])];
});

const negation = rule<Definitions>('negation', ['Not'], (statement, facts) => {
  const negated = facts.definition(statement.atoms[0]);
  if (negated?.form === 'Not') return gives(statement, negated.atoms);
  const opposite = negated && opposites.get(negated.form);
  return opposite && becomes(statement, opposite, negated.atoms);
});

/** A language without truth values tests `Bool_case(T, 1, 0)` against 0, which is to test T. */
const selection = rule<Definitions>('selection', [...opposites.keys()], (statement, facts) => {
  const [x, numeral] = statement.atoms;
  const selected = typeof numeral === 'bigint' ? definedAs('Bool_case', x, facts) : undefined;
  if (selected === undefined || selected.blocks.some(({ statements }) => statements.length > 0)) return undefined;
  const position = selected.targets.findIndex((target) => target === x);
  const [ifTrue, ifFalse] = selected.blocks.map(({ results }) => delta(statement.form, [results[position], numeral]));
  if (typeof ifTrue !== 'boolean' || ifFalse !== !ifTrue) return undefined;
  return becomes(statement, ifTrue ? 'atoms' : 'Not', selected.atoms);
});

export const identityRules: readonly Rule<Definitions>[] = [alg1, alg2, alg3, offsets, residues, negation, selection];
