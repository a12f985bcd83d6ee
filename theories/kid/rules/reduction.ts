// The rules of the calculus: section 4.1. Those of section 3.2, and the propagation of ⊤, are in `sweep`.
import { last } from '../../collections';
import { delta, nil, strictPrimitives } from '../primitives';
import { becomes, bodyOf, definedAs, gives, loops, reads, rule, stores, type Definitions, type Rule } from '../rule';
import { altered, binding, copies, instance, variable, type Atom, type Block, type Statement } from '../term';

export const deltaRule = rule<Definitions>('delta', strictPrimitives, (statement, { fits }) => {
  const small = (atom: Atom | undefined): boolean => typeof atom !== 'bigint' || fits(atom);
  const result = statement.atoms.every(small) ? delta(statement.form, statement.atoms) : undefined;
  return small(result) ? gives(statement, result) : undefined;
});

export function enter(statement: Statement, body: Block): Statement[] {
  return becomes(statement, 'block', [], [body]);
}

const boolCase = rule('bool-case', ['Bool_case'], (statement) => {
  const [test] = statement.atoms;
  return typeof test === 'boolean' ? enter(statement, statement.blocks[test ? 0 : 1]) : undefined;
});

const listCase = rule('list-case', ['List_case'], (statement, context) => {
  const [list] = statement.atoms;
  if (list === nil) return enter(statement, statement.blocks[0]);
  return definedAs('Open_cons', list, context) && enter(statement, statement.blocks[1]);
});

/** A function with the arguments that it has so far, one more included. */
export function saturation(
  { atoms: [callee, argument] }: Statement,
  facts: Definitions,
): { readonly callee: Atom; readonly arity: number; readonly given: readonly Atom[] } | undefined {
  const definition = facts.definition(callee);
  if (definition?.form === 'Apply_i') {
    const [whole, arity, ...earlier] = definition.atoms;
    return { callee: whole, arity: Number(arity), given: [...earlier, argument] };
  }
  const arity = definition?.form === 'lambda' ? definition.blocks[0].parameters.length : 0;
  return arity === 0 ? undefined : { callee, arity, given: [argument] };
}

const arityDetection = rule('arity-detection', ['Apply', 'Apply_pe'], (statement, context) => {
  const found = saturation(statement, context);
  if (found === undefined) return undefined;
  const { callee, arity, given } = found;
  return given.length === arity
    ? becomes(statement, 'Ap', [callee, ...given])
    : becomes(statement, 'Apply_i', [callee, BigInt(arity), ...given]);
});

export const application = rule('application', ['Ap'], (statement, context) => {
  const [callee, ...given] = statement.atoms;
  const body = bodyOf(callee, given.length, statement.targets.length, context);
  const copy = body && instance(body, (i) => given[i]);
  return copy && enter(statement, copy);
});

/** The values that a loop circulates. */
export function circulated({ form, atoms }: Statement): readonly Atom[] {
  return atoms.slice(form === 'WLoop' ? 2 : 3, -1);
}

/** One round of a loop, and then the loop again. */
export function round(loop: Statement): Statement[] {
  const { form, atoms, targets, at } = loop;
  const [now, next, more] = [circulated(loop), copies(targets), variable('more')];
  if (form === 'WLoop') {
    const [predicate, body] = atoms;
    return [
      binding(next, 'Ap', [body, ...now], [], at),
      binding([more], 'Ap', [predicate, ...next], [], at),
      altered(loop, { atoms: [predicate, body, ...next, more] }),
    ];
  }
  const [upper, step, body] = atoms;
  return [
    binding(next.slice(1), 'Ap', [body, ...now], [], at),
    binding([next[0]], '+', [now[0], step], [], at),
    binding([more], '<', [next[0], upper], [], at),
    altered(loop, { atoms: [upper, step, body, ...next, more] }),
  ];
}

export const loopRound = rule('loop-round', loops, (loop) => (last(loop.atoms) === true ? round(loop) : undefined));

const loopExit = rule('loop-exit', loops, (loop) =>
  last(loop.atoms) === false ? gives(loop, circulated(loop)) : undefined,
);

const tuple = rule('tuple', ['Detuple'], (statement, context) => {
  const parts = definedAs('Make_tuple', statement.atoms[0], context)?.atoms;
  return parts?.length === statement.targets.length ? gives(statement, parts) : undefined;
});

const cons = rule('cons', ['Cons'], (statement) => [
  ...becomes(statement, 'Open_cons', []),
  binding([], 'Cons_store_1', [statement.targets[0], statement.atoms[0]], [], statement.at),
  binding([], 'Cons_store_2', [statement.targets[0], statement.atoms[1]], [], statement.at),
]);

const bounds = rule('bounds', ['Bounds'], (statement, context) =>
  gives(statement, definedAs('I_array', statement.atoms[0], context)?.atoms),
);

const read = rule('read', reads, (statement, context) => gives(statement, context.store(statement)?.atoms.at(-1)));

const secondStore = rule(
  'second-store',
  stores,
  (statement, context) => context.store(statement) && becomes(statement, 'Top_s', []),
);

/** The rules that always terminate and keep `Cons` whole, so that they can be applied at compile time. */
export const safeRules: readonly Rule[] = [
  deltaRule,
  boolCase,
  listCase,
  arityDetection,
  loopExit,
  tuple,
  bounds,
  read,
  secondStore,
];

export const reductionRules: readonly Rule[] = [...safeRules, application, loopRound, cons];
