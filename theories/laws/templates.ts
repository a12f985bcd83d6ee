// A template is one way to read a law's metavariables: a hole of a definite sort for each action and value, and a name
// for each variable. The prover takes the holes as unknowns, and testing fills them.
import { entry, present } from '../collections';
import type { Assignment } from '../notation/assignment';
import { elaborate } from '../notation/elaborate';
import { sortIn } from '../notation/elaborate-word';
import type { FormOf } from '../notation/forms';
import { letterOf } from '../notation/metavariable';
import { domainNamedBy, type Signature } from '../signature';
import type { Action, Index } from '../terms/action';
import { hole, recur } from '../terms/build';
import { domainOf, isDomain } from '../terms/domain';
import { fresh } from '../terms/names';
import { command, sameSort, showSort, type Domains, type Sort } from '../terms/sort';
import { valueHole, variable, type Value } from '../terms/value';
import { reject } from '../text/diagnostic';
import { between } from '../text/source';
import { explore, type Decide } from './decisions';
import type { LawCase, Sides } from './law';
import { metavariablesOf, operandOf, withLetter, type Metavariables, type Occurrence } from './metavariables';
import { conflict, Sorting } from './sorts';

/** One case of a law, ready for use. */
export interface Schema extends LawCase, Metavariables {
  readonly signature: Signature;
}

export function schemaOf(lawCase: LawCase, signature: Signature): Schema {
  return { ...lawCase, ...metavariablesOf(lawCase, signature), signature };
}

export interface Search {
  /** The greatest length of a source or target that no condition fixes. */
  readonly longest: number;
  /** Whether to decide the domains that sorting leaves free, instead of taking Z for each. */
  readonly mixed: boolean;
  /** Whether to heed the conditions alone, and not the sorts of the sides. */
  readonly unsorted?: boolean;
  /** Further variables that actions and values may have free. */
  readonly spare?: readonly string[];
}

export interface LawTemplate extends Required<Omit<Assignment, 'operators' | 'sortOf' | 'parts'>> {
  readonly schematic: boolean;
}

export function sidesOf({ left, right, signature }: Schema, assignment: Assignment): Sides {
  const [a, b] = [left, right].map((form) => elaborate(form, { signature, assignment, open: true }));
  if (sameSort(a, b)) return [a, b];
  const message = `ill-sorted: the left side has sort ${showSort(a)}, but the right has ${showSort(b)}`;
  return reject(message, between(left.at, right.at));
}

export function distinctIn({ conditions }: Schema): [Index, Index][] {
  return conditions.flatMap((c) => (c.kind === 'distinct' ? [[operandOf(c.left), operandOf(c.right)]] : []));
}

/** Whether these names for some of the metavariables keep apart all that the conditions do. */
export function keepsApart(distinct: readonly (readonly Index[])[], named: ReadonlyMap<string, string>): boolean {
  return distinct.every((pair) => {
    const [a, b] = pair.map(({ text, unknown }) => (unknown ? named.get(text) : text));
    return a === undefined || a !== b;
  });
}

/** The names from which a metavariable may take a new one, and those in use that it may share. */
export type Offers = readonly [stems: readonly string[], written: readonly string[]];

/** Each metavariable is a new name, or one that is in use already unless a condition keeps the two apart. */
export function naming(
  schema: Schema,
  letter: 'X' | 'Y' | 'Id',
  decide: Decide,
  offers: (metavariable: string, used: readonly string[]) => Offers,
): Map<string, string> {
  const named = new Map<string, string>();
  const distinct = distinctIn(schema);
  for (const metavariable of withLetter(schema, letter)) {
    const allowed = (name: string): boolean => keepsApart(distinct, new Map(named).set(metavariable, name));
    const taken = (name: string): boolean =>
      [schema.variables, schema.loops, schema.words].some((names) => names.has(name)) ||
      [...named.values()].includes(name) ||
      !allowed(name);
    const [stems, written] = offers(metavariable, [...named.values()]);
    const own = stems.find((stem) => !taken(stem)) ?? fresh(stems[0], taken);
    const options = [own, ...new Set(written.filter(allowed))];
    named.set(metavariable, options[options.length === 1 ? 0 : decide(options.length)]);
  }
  return named;
}

function bindersOf({ binders }: Occurrence): NonNullable<Occurrence['binders']>['form'][] {
  const forms = [];
  for (let rest = binders; rest !== undefined; rest = rest.outer) forms.push(rest.form);
  return forms;
}

/** Each `fix` around a place whose variable is written out, innermost first. */
function writtenLoops(place: Occurrence): FormOf<'fix'>[] {
  return bindersOf(place).flatMap((form) => (form.kind === 'fix' && !letterOf(form.variable) ? [form] : []));
}

/** Gives each hole all that it may mention. A binder around it captures these, and substitution reaches them. */
function withDependencies(schema: Schema, bare: LawTemplate, spare: readonly string[]): LawTemplate {
  const nameOf = (word: string): string => bare.variables.get(word)?.name ?? bare.recursions.get(word)?.name ?? word;
  const mayMention = (metavariable: string, name: string): boolean =>
    !schema.own?.has(name) &&
    !schema.conditions.some((c) => c.kind === 'not free' && c.term === metavariable && nameOf(c.variable) === name) &&
    present(schema.places.get(metavariable)).every(
      (place) => !place.sealed || bindersOf(place).some((form) => nameOf(form.variable) === name),
    );
  const pool = schema.signature.variables
    ? [...new Set([...schema.variables, ...[...bare.variables.values()].map(({ name }) => name), ...spare])]
    : [];
  const values = (metavariable: string): Value[] =>
    pool
      .filter((name) => mayMention(metavariable, name))
      .map((name) => variable(name, domainNamedBy(name, schema.signature)));

  /** An action variable that is written out must be bound, so only an action that always stands in its `fix` can call it. */
  function written(metavariable: string): [string, Sort][] {
    const [first, ...others] = present(schema.places.get(metavariable)).map((place) => {
      const loops = writtenLoops(place).reverse();
      return new Map(loops.map((loop) => [loop.variable, loop.annotation ? sortIn(loop.annotation, bare) : command]));
    });
    return [...first].filter(([name, sort]) =>
      others.every((loops) => loops.has(name) && sameSort(present(loops.get(name)), sort)),
    );
  }
  const calls = (metavariable: string): Action[] =>
    [...new Map([...[...bare.recursions.values()].map((y) => [y.name, y] as const), ...written(metavariable)])]
      .filter(([name]) => mayMention(metavariable, name))
      .map(([name, sort]) => recur(name, sort));

  return {
    ...bare,
    actions: new Map([...bare.actions].map(([name, sort]) => [name, hole(name, sort, values(name), calls(name))])),
    values: new Map([...bare.values].map(([name, { domain }]) => [name, valueHole(name, domain, values(name))])),
  };
}

function decided(schema: Schema, search: Search, decide: Decide): LawTemplate {
  const itself = ([a, b]: readonly Index[]): boolean => a.text === b.text && a.unknown === b.unknown;
  if (distinctIn(schema).some(itself)) throw conflict;
  const sorting = new Sorting(schema.signature, search.longest, decide);
  sorting.conditions(schema.conditions);
  if (!search.unsorted) sorting.equation(schema);

  const domain = (name: string): Domains => sorting.row('domain', name);
  const variables = naming(schema, 'X', decide, (x, used) => [
    ['', '7', '8', '9'].map((digit) => domainOf(domain(x)).stem + digit),
    [...schema.variables, ...used].filter(
      (name) => !schema.own?.has(name) && domainNamedBy(name, schema.signature) === domain(x),
    ),
  ]);
  const loops = naming(schema, 'Y', decide, (_, used) => [['c', 'd', 'e'], used]);
  for (const [y, name] of loops)
    for (const [other, its] of loops) if (its === name) sorting.same(sorting.sortOf(y), sorting.sortOf(other));

  const { domains } = schema.signature;
  const chosen = new Map<string, string>();
  const choose = (): string => domains[search.mixed ? decide(domains.length) : 0].letter;
  const spelled = (row: Domains): Domains =>
    Array.from(row, (letter) => sorting.resolved(letter))
      .map((letter) => (isDomain(letter) ? letter : entry(chosen, letter, choose)))
      .join('');
  const sortOf = (name: string): Sort => {
    const { source, target } = sorting.sortOf(name);
    return { source: spelled(source), target: spelled(target) };
  };
  const each = <Item>(names: Iterable<string>, make: (name: string) => Item): Map<string, Item> =>
    new Map([...names].map((name) => [name, make(name)]));
  const bare = {
    actions: each(withLetter(schema, 'A'), (name) => hole(name, sortOf(name))),
    values: each(withLetter(schema, 'V'), (name) => valueHole(name, domain(name))),
    variables: each(variables.keys(), (x) => variable(present(variables.get(x)), domain(x))),
    recursions: each(loops.keys(), (y) => ({ ...sortOf(y), name: present(loops.get(y)) })),
    names: each(withLetter(schema, 'Id'), (text) => ({ text, quoted: false, unknown: true })),
    counts: each(schema.counts, (name) => sorting.count({ name, offset: 0 })),
  };
  return withDependencies(schema, { ...bare, schematic: sorting.schematic }, search.spare ?? []);
}

/** The template of each sequence of decisions, or nothing where they conflict. Its sides may still be ill-sorted. */
export function templatesOf(schema: Schema, search: Search, shift?: Decide): Iterable<LawTemplate | undefined> {
  return explore((decide) => {
    try {
      return decided(schema, search, decide);
    } catch (error) {
      if (error === conflict) return undefined;
      throw error;
    }
  }, shift);
}
