// A contextual rule (Definition 3.1) rewrites one statement, and its preconditions are questions to the context.
import { entry } from '../collections';
import { atomKey, binding, type Atom, type Block, type Constructor, type Statement } from './term';

/** What the first-order rules may ask. The optimiser of actions answers these too. */
export interface Definitions {
  /** The statement that binds a variable. */
  readonly definition: (atom: Atom) => Statement | undefined;
  /** Another statement within reach that has the same pure expression. */
  readonly common: (statement: Statement) => Statement | undefined;
  /** Whether a rule may give a value where there might have been none. */
  readonly mayRefine: boolean;
  /** Whether an integer is small enough to compute with, and to write into the program. */
  readonly fits: (integer: bigint) => boolean;
}

export interface RuleContext extends Definitions {
  /** An atom, after the substitutions that have been made so far. */
  readonly resolve: (atom: Atom) => Atom;
  /** Another statement within reach that stores to the place that this one reads or stores. */
  readonly store: (statement: Statement) => Statement | undefined;
  /** Whether this is a call of a recursive function, in an arm that may never be chosen. */
  readonly speculative: (callee: Atom) => boolean;
}

export interface Rule<Known extends Definitions = RuleContext> {
  readonly name: string;
  /** The forms that it can rewrite. */
  readonly on: readonly Constructor[];
  /** The statements that take this one's place, if it is a redex. */
  readonly rewrite: (statement: Statement, context: Known) => readonly Statement[] | undefined;
}

export function rule<Known extends Definitions = RuleContext>(
  name: string,
  on: readonly Constructor[],
  rewrite: Rule<Known>['rewrite'],
): Rule<Known> {
  return { name, on, rewrite };
}

/** Each form's rules, in the order given. */
export function byForm<Known extends Definitions>(
  rules: readonly Rule<Known>[],
): ReadonlyMap<Constructor, readonly Rule<Known>[]> {
  const table = new Map<Constructor, Rule<Known>[]>();
  for (const rule of rules) for (const form of rule.on) entry(table, form, () => []).push(rule);
  return table;
}

/** The same targets, bound to another expression. */
export function becomes(
  { targets, at }: Statement,
  form: Constructor,
  atoms: readonly Atom[],
  blocks?: readonly Block[],
): Statement[] {
  return [binding(targets, form, atoms, blocks, at)];
}

/** The same targets, bound to atoms; no rewrite if there are none. */
export function gives(statement: Statement, atoms: Atom | readonly Atom[] | undefined): Statement[] | undefined {
  return atoms === undefined ? undefined : becomes(statement, 'atoms', Array.isArray(atoms) ? atoms : [atoms]);
}

/** The precondition `X = form(…)`. */
export function definedAs(form: Constructor, atom: Atom, facts: Definitions): Statement | undefined {
  const definition = facts.definition(atom);
  return definition?.form === form ? definition : undefined;
}

/** The body of the lambda that an atom is bound to, if it takes and gives so many values. */
export function bodyOf(atom: Atom, parameters: number, results: number, facts: Definitions): Block | undefined {
  const body = definedAs('lambda', atom, facts)?.blocks[0];
  return body?.parameters.length === parameters && body.results.length === results ? body : undefined;
}

export const loops: readonly Constructor[] = ['WLoop', 'FLoop'];

/** The functions that a statement calls. Those of a loop are its predicate, if it has one, and its body. */
export function callees({ form, atoms }: Statement): readonly Atom[] {
  return form === 'Ap' ? [atoms[0]] : form === 'WLoop' ? atoms.slice(0, 2) : form === 'FLoop' ? [atoms[2]] : [];
}

export const reads: readonly Constructor[] = ['Cons_1', 'Cons_2', 'P_select'];
export const stores: readonly Constructor[] = ['Cons_store_1', 'Cons_store_2', 'P_store'];

/** The place that a statement reads or stores, if it does. */
export function placeOf({ form, atoms }: Statement): string | undefined {
  if (!reads.includes(form) && !stores.includes(form)) return undefined;
  return atomKey(atoms[0]) + (form.startsWith('P_') ? `[${atomKey(atoms[1])}]` : `.${form.at(-1)}`);
}
