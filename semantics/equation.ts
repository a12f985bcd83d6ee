// An equation's right side as an action of S with holes for the operands.
// Where an operand is a list, or its sort has `Z*`, there is one such action for each length.
import { present } from '../theories/collections';
import { reals } from '../theories/extensions/reals';
import { texts } from '../theories/extensions/texts';
import type { Assignment } from '../theories/notation/assignment';
import type { Action } from '../theories/terms/action';
import { hole } from '../theories/terms/build';
import { integers, type Letter } from '../theories/terms/domain';
import type { Domains, Sort } from '../theories/terms/sort';
import { valueHole } from '../theories/terms/value';
import { attempt } from '../theories/text/diagnostic';
import type { Construct, Language, TokenClass, Vocabulary } from './language';

/** Whether a sort is one of those that a declared sort stands for. */
export function fitsSort(sort: Sort, declared: Sort): boolean {
  const fits = (domains: Domains, row: Domains): boolean =>
    row.includes('*') ? new RegExp(`^${row}$`).test(domains) : domains === row;
  return fits(sort.source, declared.source) && fits(sort.target, declared.target);
}

/** A declared sort, with each `Z*` at one length. */
export function sortAtLength({ source, target }: Sort, length: number, copies = 1): Sort {
  const spelled = (row: Domains): Domains =>
    row.replace(/(.)\*/g, (_, domain: string) => domain.repeat(length)).repeat(copies);
  return { source: spelled(source), target: spelled(target) };
}

/** The sorts of a construct's operands when every list has one length. A token has none. */
export function operandSorts({ operands }: Construct, { sorts }: Vocabulary, length: number): (Sort | undefined)[] {
  return operands.map(({ kind, of, group }) => {
    const copies = group === undefined ? 1 : group.repeat === '?' ? Math.min(length, 1) : length;
    return kind === 'token' ? undefined : sortAtLength(present(sorts.get(of)), length, copies);
  });
}

/** The operands whose sort is known only with the program. */
export function varyingOperands(construct: Construct, syntax: Vocabulary): string[] {
  const [none, one] = [0, 1].map((length) => operandSorts(construct, syntax, length));
  return construct.operands
    .filter((_, i) => JSON.stringify(none[i]) !== JSON.stringify(one[i]))
    .map(({ name }) => name);
}

/** The domain of a token where it stands as a value. A name is a text there. */
export function domainOfTokens({ kind }: TokenClass): Letter {
  return { integer: integers, character: integers, real: reals, name: texts, text: texts }[kind].letter;
}

/** The right side of an equation as it is stated, for operands of these sorts. */
export function statedSide(construct: Construct, { tokens }: Vocabulary, sorts: readonly (Sort | undefined)[]): Action {
  const assignment = { actions: new Map(), values: new Map(), names: new Map() } satisfies Assignment;
  construct.operands.forEach(({ name, of }, i) => {
    const sort = sorts[i];
    // A static action may ask for the place of any operand.
    if (sort === undefined || construct.isStatic) assignment.names.set(name, { text: name, quoted: false });
    if (sort !== undefined) return void assignment.actions.set(name, hole(name, sort));
    assignment.values.set(name, valueHole(name, domainOfTokens(present(tokens.get(of)))));
  });
  construct.constants?.().forEach((domain, name) => assignment.values.set(name, valueHole(name, domain)));
  return construct.meaning(assignment);
}

/** The same in S. A definition that is still being checked has no lowering yet. */
export function rightSide(
  construct: Construct,
  language: Vocabulary & Pick<Language, 'lowering'>,
  sorts: readonly (Sort | undefined)[],
): Action {
  const stated = statedSide(construct, language, sorts);
  return language.lowering?.lower(stated) ?? stated;
}

/** The lengths of lists at which an equation is tried when its definition is checked, or shown. */
export function lengthsToTry(construct: Construct, syntax: Vocabulary): number[] {
  return varyingOperands(construct, syntax).length === 0 ? [1] : [2, 1, 0, 3];
}

/** The right side, if operands of these sorts make it an action of the construct's own sort. */
export function fittingSide(
  construct: Construct,
  syntax: Vocabulary,
  sorts: readonly (Sort | undefined)[],
): Action | undefined {
  const tried = attempt(() => rightSide(construct, syntax, sorts));
  return tried._tag === 'Right' && fitsSort(tried.right, construct.sort) ? tried.right : undefined;
}

/** The first length of lists at which a checked equation is well sorted. */
export function sampleOf(
  construct: Construct,
  syntax: Vocabulary,
): { length: number; sorts: (Sort | undefined)[]; meaning: Action } {
  const samples = lengthsToTry(construct, syntax).flatMap((length) => {
    const sorts = operandSorts(construct, syntax, length);
    const meaning = fittingSide(construct, syntax, sorts);
    return meaning === undefined ? [] : [{ length, sorts, meaning }];
  });
  return present(samples[0]);
}
