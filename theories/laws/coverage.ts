// Going through a law's templates in order: to find a first, to show that there is none, or to prove them all.
import { showDomains, showSort } from '../terms/sort';
import { attempt, Failure, stop, type Diagnostic } from '../text/diagnostic';
import type { Sides } from './law';
import { metavariablesOf } from './metavariables';
import { sidesOf, templatesOf, type LawTemplate, type Schema, type Search } from './templates';

export interface Instances {
  readonly found: readonly { readonly template: LawTemplate; readonly sides: Sides }[];
  /** Whether the search came to its end, and not to a limit. */
  readonly complete: boolean;
  readonly longest: number;
}

/** Anything but a clash of sorts is an error in the law, whatever its metavariables stand for. */
function sorted(schema: Schema, template: LawTemplate): Sides | Diagnostic {
  const sides = attempt(() => sidesOf(schema, template));
  if (sides._tag === 'Right') return sides.right;
  if (sides.left.message.startsWith('ill-sorted')) return sides.left;
  throw new Failure(sides.left);
}

/** `wanted` bounds the instances. The tries and the misses, which cost less, have bounds in proportion. */
export function instancesOf(schema: Schema, search: Search, wanted: number, tries = 25 * wanted): Instances {
  const found: Instances['found'][number][] = [];
  const { longest } = search;
  for (const template of templatesOf(schema, search)) {
    if (found.length === wanted || (tries -= template ? 4 : 1) < 0) return { found, complete: false, longest };
    const sides = template && sorted(schema, template);
    if (template !== undefined && sides !== undefined && !('message' in sides)) found.push({ template, sides });
  }
  return { found, complete: true, longest };
}

/** The greatest length at which a law is searched for an instance. */
export const reachOf = ({ width }: Schema): number => Math.min(Math.max(width, 4), 24);

export type Inhabitation =
  | { readonly kind: 'inhabited'; readonly shortest: number; readonly template: LawTemplate; readonly sides: Sides }
  | { readonly kind: 'ill-sorted'; readonly diagnostic: Diagnostic }
  | { readonly kind: 'unknown'; readonly reason: string };

export function showSorts({ actions, values, counts }: LawTemplate): string {
  return [
    ...[...actions].map(([name, sort]) => `${name} : ${showSort(sort)}`),
    ...[...values].map(([name, { domain }]) => `${name} : ${showDomains(domain)}`),
    ...[...counts].map(([name, count]) => `${name} = ${count}`),
  ].join(', ');
}

function illustration(template: LawTemplate, longest: number): string[] {
  const others = template.schematic ? `sorts of up to ${longest} values fit` : 'choice fits';
  return showSorts(template) === '' ? [] : [`That is with ${showSorts(template)}; no other ${others} either.`];
}

/** A law claims nothing where its left side is well sorted and its right side does not fit. Its author may not know. */
export function silence(schema: Schema): string | undefined {
  const leftOnly = { ...schema, right: schema.left };
  const own = metavariablesOf({ ...leftOnly, conditions: [] }, schema.signature);
  if (own.places.size < schema.places.size || own.counts.size < schema.counts.size) return undefined;
  const { found } = instancesOf(leftOnly, { longest: 2, mixed: true }, 200);
  const misfit = found.find(({ template }) => 'message' in sorted(schema, template));
  const sorts = misfit === undefined ? '' : showSorts(misfit.template);
  return sorts === '' ? undefined : `only where both sides have one sort, so not for ${sorts}`;
}

export function inhabitation(schema: Schema): Inhabitation {
  // The sort checker goes first, so that a misspelt word is reported as one.
  const [first] = firstOf(schema, { longest: reachOf(schema), mixed: false, unsorted: true });
  if (first === undefined) return { kind: 'unknown', reason: 'its conditions are never met' };
  sorted(schema, first);

  let searched = -1;
  for (let longest = 0; longest <= reachOf(schema); searched = longest++) {
    const { found, complete } = instancesOf(schema, { longest, mixed: true }, 1, 60_000);
    if (found.length > 0) return { kind: 'inhabited', shortest: longest, ...found[0] };
    if (!complete) break;
  }
  // The clash is best shown where the left side, at least, is well sorted.
  const [shown = first] = [0, 1, 2, 3].flatMap((longest) =>
    firstOf({ ...schema, right: schema.left }, { longest, mixed: false }),
  );
  const diagnostic = sorted(schema, shown);
  if (searched < 3 || !('message' in diagnostic))
    return { kind: 'unknown', reason: 'no well-sorted instance was found' };
  return { kind: 'ill-sorted', diagnostic: { ...diagnostic, notes: illustration(shown, searched) } };
}

function firstOf(schema: Schema, search: Search): LawTemplate[] {
  let tries = 60_000;
  for (const template of templatesOf(schema, search)) {
    if (template !== undefined) return [template];
    if (--tries === 0) break;
  }
  return [];
}

/**
 * Every instance up to the greatest length that is affordable. Where the sides only hand a value on, a proof for an
 * integer holds for a truth value too, since each is an integer in disguise; so one instance serves for all domains.
 */
export function coverage(schema: Schema, shortest: number, mixed: boolean, wanted: number): Instances {
  const at = (longest: number): Instances =>
    instancesOf(schema, { longest, mixed: mixed || schema.inspectsDomains }, wanted);
  // A law that handles many values itself may fail only where an action gives as many.
  const further = (known: Instances): Instances => {
    const worth = known.longest < Math.min(schema.span, reachOf(schema)) && known.found.length < wanted / 4;
    const next = worth ? at(known.longest + 1) : undefined;
    return next?.complete ? further(next) : known;
  };
  for (let longest = Math.max(3, shortest); longest >= shortest; longest--) {
    const instances = at(longest);
    if (instances.complete) return longest < 3 ? instances : further(instances);
  }
  return stop('it has too many instances');
}
