// The conditions that a law's author may have forgotten, and what `not free in` says of a name.
import { procedure } from '../../theories/extensions/scope';
import type { Condition } from '../../theories/law';
import { isOperation, subjectOf, type Action } from '../../theories/terms/action';
import type { Span } from '../../theories/text/source';
import { hasPart, visit } from '../../theories/traverse';
import { isPrivate, mentionsOf } from '../generators/draw';
import type { Sides } from '../testing/context';
import { nameInLaw } from '../testing/written';
import { letterOf, withLetter } from './metavariables';
import type { LawTemplate, Schema } from './templates';

export type Proviso = Condition & { readonly written: string };

/** The cells, arrays, labels and procedures that an action may not name. A word that is a variable too means that. */
function shunnedBy(term: string, { conditions, variables, loops }: Schema): string[] {
  return conditions
    .flatMap((condition) => (condition.kind === 'not free' && condition.term === term ? [condition.variable] : []))
    .filter((name) => letterOf(name) === undefined && !variables.has(name) && !loops.has(name));
}

export function namesShunned(term: string, action: Action, schema: Schema): boolean {
  return shunnedBy(term, schema).some((name) =>
    hasPart(
      action,
      (part) => part.kind === 'operation' && part.operator.subject !== 'text' && subjectOf(part) === name,
    ),
  );
}

/** The procedures that no metavariable calls. A free action variable could call any that is not private. */
export function uncalledIn(sides: Sides, schema: Schema): string[] {
  const [terms, closed] = [withLetter(schema, 'A'), sides.every(({ calls }) => calls.size === 0)];
  const names: string[] = [];
  for (const side of sides) {
    visit(side, (action) => {
      if (!isOperation(action, procedure) || action.indices.some(({ unknown }) => unknown)) return action.operands;
      const name = subjectOf(action);
      if (isPrivate(action) || (closed && terms.every((term) => shunnedBy(term, schema).includes(name))))
        names.push(name);
      return action.operands;
    });
  }
  return names;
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
  const variables = [...withLetter(schema, 'X'), ...schema.variables];
  const called = [...new Set(procedures.map(({ name }) => name))].filter((name) => nameInLaw(name) === name);
  const notFree = (term: string, free: readonly string[]): Proviso[] =>
    free.map((variable) => ({ kind: 'not free', variable, term, at, written: `${variable} not free in ${term}` }));
  const places = [...names].flatMap(([kind, each]) => (kind === 'text' ? [] : [...each]));
  return [
    ...[...actions.keys()].flatMap((term) =>
      notFree(term, [...new Set([...schema.loops, ...withLetter(schema, 'Y'), ...variables, ...called])]),
    ),
    ...[...values.keys()].flatMap((term) => notFree(term, variables)),
    ...namesApart(withLetter(schema, 'Id'), places, at),
    ...namesApart(withLetter(schema, 'X'), [...schema.variables], at),
    ...namesApart(withLetter(schema, 'Y'), [], at),
  ];
}
