// The conditions that a law's author may have forgotten, and what `not free in` says of a name.
import type { Condition, Sides } from '../../theories/laws/law';
import { operandOf, withLetter } from '../../theories/laws/metavariables';
import type { LawTemplate, Schema } from '../../theories/laws/templates';
import type { Assignment } from '../../theories/notation/assignment';
import { letterOf } from '../../theories/notation/metavariable';
import { subjectOf, type Index, type Operation } from '../../theories/terms/action';
import { named } from '../../theories/terms/build';
import { namesSubject, operationsIn } from '../../theories/terms/subjects';
import type { Span } from '../../theories/text/source';
import { isPrivate, mentionsOf } from '../generators/draw';
import { nameInLaw } from '../testing/written';

export type Proviso = Condition & { readonly written: string };

/** The cells, arrays, labels and procedures that an action may not name. A word that is a variable too means that. */
function shunnedBy(term: string, { conditions, variables, loops }: Schema): string[] {
  return conditions
    .flatMap((condition) => (condition.kind === 'not free' && condition.term === term ? [condition.variable] : []))
    .filter((word) => (letterOf(word) ?? 'Id') === 'Id' && !variables.has(word) && !loops.has(word));
}

export function breaksProviso({ actions = new Map(), names }: Assignment, schema: Schema): boolean {
  return [...actions].some(([term, action]) =>
    shunnedBy(term, schema).some((word) => namesSubject(action, names?.get(word)?.text ?? word)),
  );
}

/** The names that no metavariable uses. A free action variable could use any that is not private. */
export function unnamedIn(sides: Sides, schema: Schema): Index[] {
  const [first = [], ...others] = withLetter(schema, 'A').map((term) => shunnedBy(term, schema));
  const closed = sides.every(({ calls }) => calls.size === 0);
  const shunned = closed ? first.filter((word) => others.every((words) => words.includes(word))) : [];
  const own = declaredIn(sides).filter((action) => isPrivate(action) && !action.indices.some(({ unknown }) => unknown));
  return [...own.flatMap((action) => named(subjectOf(action))), ...shunned.flatMap(named).map(operandOf)];
}

const declaredIn = (sides: Sides): Operation[] =>
  sides.flatMap(operationsIn).filter(({ operator }) => operator.declares !== undefined);

/** The words by which a condition can speak of the names that some actions declare. */
export function declaredWords(sides: Sides): string[] {
  const words = declaredIn(sides).flatMap(({ indices: [{ text, unknown }, more] }) =>
    more === undefined && (unknown || nameInLaw(text) === text) ? [text] : [],
  );
  return [...new Set(words)];
}

export function notFreeIn(term: string, words: readonly string[], at: Span): Proviso[] {
  return words.map((variable) => ({
    kind: 'not free',
    variable,
    term,
    at,
    written: `${variable} not free in ${term}`,
  }));
}

/** That each unknown name differs from the others, and from those that are known. */
export function namesApart(unknowns: readonly string[], known: readonly string[], at: Span): Proviso[] {
  return unknowns.flatMap((text, i) =>
    [
      ...unknowns.slice(i + 1).map((other) => ({ text: other, quoted: false })),
      ...[...new Set(known)].map((other) => ({ text: other, quoted: true })),
    ].map((right): Proviso => {
      const written = `${text} ne ${right.quoted ? nameInLaw(right.text) : right.text}`;
      return { kind: 'distinct', left: { text, quoted: false }, right, at, written };
    }),
  );
}

/** That no metavariable is captured, and that no two names meet. */
export function provisosFor(schema: Schema, { actions, values }: LawTemplate, sides: Sides): Proviso[] {
  const { at } = schema.left;
  const { names, procedures } = mentionsOf(sides);
  const variables = [...withLetter(schema, 'X'), ...schema.variables].filter((name) => !schema.own?.has(name));
  const called = [...new Set(procedures.map(({ name }) => name))].filter((name) => nameInLaw(name) === name);
  const free = [...new Set([...schema.loops, ...withLetter(schema, 'Y'), ...variables, ...called])];
  const declared = declaredWords(sides).filter((word) => !free.includes(word));
  const places = [...names].flatMap(([kind, each]) => (kind === 'text' ? [] : [...each]));
  return [
    ...[...actions.keys()].flatMap((term) => notFreeIn(term, free, at)),
    ...[...values.keys()].flatMap((term) => notFreeIn(term, variables, at)),
    ...namesApart(withLetter(schema, 'Id'), places, at),
    ...namesApart(withLetter(schema, 'X'), [...schema.variables], at),
    ...namesApart(withLetter(schema, 'Y'), [], at),
    ...[...actions.keys()].flatMap((term) => notFreeIn(term, declared, at)),
  ];
}
