// The sort of each action that is written in a file. Sorts are inferred, so this listens to the checker as it reads the file.
import * as E from 'fp-ts/Either';
import type { Language } from '../../../../semantics/language';
import { Library } from '../../../../theories/abstract/library';
import { entry } from '../../../../theories/collections';
import { inhabitation } from '../../../../theories/laws/coverage';
import type { Law } from '../../../../theories/laws/law';
import { schemaOf } from '../../../../theories/laws/templates';
import { observingSorts } from '../../../../theories/notation/elaborate';
import type { Form } from '../../../../theories/notation/forms';
import type { Signature } from '../../../../theories/signature';
import { showSort } from '../../../../theories/terms/sort';
import { attempt, separately } from '../../../../theories/text/diagnostic';
import type { Source, Span } from '../../../../theories/text/source';
import { finderFrom, loadFile } from '../../../languages';
import { remembered } from '../workspace';
import { entryAt } from './words';

export interface Sorted {
  readonly at: Span;
  /** One with a list in it, or in a named action, has a sort for each use. */
  readonly sorts: Set<string>;
}

interface SortReading {
  readonly actions: readonly Sorted[];
  readonly language?: Language;
}

/** The text with spaces for the entries that hold these places, so that all else stays where it is. */
function without(source: Source, places: readonly (Span | undefined)[]): Source {
  const entries = places.flatMap((at) => (at?.source.name === source.name && entryAt(source, at.start)) || []);
  const blanked = (text: string, { at }: { readonly at: Span }): string =>
    text.slice(0, at.start) + text.slice(at.start, at.end).replace(/[^\n]/g, ' ') + text.slice(at.end);
  return { ...source, text: entries.reduce(blanked, source.text) };
}

/** Errors come a few at a time. */
const mostRounds = 4;

/** A faulty entry would hide all that is checked after it, so the file is read again without. */
function forgiving<Result>(source: Source, read: (source: Source) => Result, rounds = mostRounds): Result | undefined {
  const result = attempt(() => read(source));
  if (E.isRight(result)) return result.right;
  const rest = without(
    source,
    separately(result.left).map(({ at }) => at),
  );
  return rounds > 1 && rest.text !== source.text ? forgiving(rest, read, rounds - 1) : undefined;
}

/** The checker comes to a law only when it is checked. This has it find one instance. */
function instantiate(laws: readonly Law[], signature: Signature, source: Source): void {
  for (const { cases } of laws.filter(({ at }) => at.source.name === source.name))
    attempt(() => inhabitation(schemaOf(cases[0], signature)));
}

function read(source: Source): Language | undefined {
  const theories = new Library(finderFrom(source)).theoriesIn(source);
  for (const theory of theories) instantiate(theory.laws(), theory, source);
  if (/\.laws$/i.test(source.name)) return undefined;
  const language = loadFile(source);
  instantiate(
    language.laws.filter((law) => 'cases' in law),
    language.lexicon.signature,
    source,
  );
  return language;
}

const isSame = (a: Span, b: Span): boolean => a.start === b.start && a.end === b.end && a.source.name === b.source.name;

export const sortsIn = remembered((source): SortReading => {
  const seen = new Map<Form, Set<string>>();
  const language = observingSorts(
    (form, sort) => entry(seen, form, () => new Set()).add(showSort(sort)),
    () => forgiving(source, read),
  );
  // Each part of a named action's body has the span of the use, and its own `within` that. Only the whole is the use.
  const parts = new Set([...seen.keys()].flatMap(({ at, operands }) => operands.filter((part) => isSame(part.at, at))));
  const actions = new Map<string, Sorted>();
  for (const [form, sorts] of seen) {
    const spans = [parts.has(form) ? undefined : form.at, form.at.within?.at];
    for (const { start, end } of spans.flatMap((at) => (at?.source.name === source.name ? at : []))) {
      const sorted = entry(actions, `${start} ${end}`, () => ({
        at: { source, start, end },
        sorts: new Set<string>(),
      }));
      for (const sort of sorts) sorted.sorts.add(sort);
    }
  }
  return { actions: [...actions.values()], language };
});
