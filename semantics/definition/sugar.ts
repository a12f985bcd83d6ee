// `Sort [[ pattern ]] = [[ phrase ]]`: a construct that means what a phrase of other constructs does.
import { circleAmong, present } from '../../theories/collections';
import type { Assignment } from '../../theories/notation/assignment';
import type { Action } from '../../theories/terms/action';
import { sequenceOf } from '../../theories/terms/build';
import { tokenAs } from '../../theories/terms/fill';
import { showSort } from '../../theories/terms/sort';
import { valueHole } from '../../theories/terms/value';
import { amending, attempt, orThrow, reject } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { textOf, type Span } from '../../theories/text/source';
import { alternatives } from '../../theories/text/wording';
import { fold, operandsOf, partsOf } from '../../theories/traverse';
import { domainOfTokens, fitsSort } from '../equation';
import type { Compound, Construct, Phrase, Vocabulary } from '../language';
import type { Parser } from '../syntax/parser';

/** The construct that a language has in place of one that it inherits. */
export type Current = (construct: Construct) => Construct;

const mostNodes = 200_000;

const titleOf = ({ sort, written }: Construct): string => `${sort.name} [[ ${written} ]]`;

const metavariableOf = (phrase: Phrase): string | undefined =>
  phrase.kind === 'hole'
    ? phrase.name
    : phrase.kind === 'token' && phrase.value.unknown
      ? phrase.value.text
      : undefined;

/** The text with `Exp` for each `Exp,*` of the pattern. Blanks keep every position as it is. */
function withoutSuffixes(text: Span, { operands }: Construct): Span {
  const inside = operands.reduce((written, { name, group }) => {
    const suffix = group && `${group.separator ?? ''}${group.repeat}`;
    return suffix ? written.replaceAll(name + suffix, name + ' '.repeat(suffix.length)) : written;
  }, textOf(text));
  const { source, start, end } = text;
  return { ...text, source: { ...source, text: source.text.slice(0, start) + inside + source.text.slice(end) } };
}

/** An equation that unrolls would take a whole list for one of its repetitions. */
function rejectListsAmong(phrases: readonly Phrase[], { operands }: Construct): void {
  for (const phrase of phrases) {
    const name = metavariableOf(phrase);
    if (operands.some((operand) => operand.name === name && operand.group))
      reject(`${name} is a list, which sugar cannot hand to an equation that has braces or nested parts`, phrase.at);
  }
}

/** A list is named as on any right side, or else as in the pattern. */
export function readSugar(text: Span, construct: Construct, parser: Parser): Phrase {
  const read = (span: Span): Phrase => parser(span, construct.sort.name, { inLaw: true });
  const plain = attempt(() => read(text));
  const phrase = (plain._tag === 'Left' && ifPossible(() => read(withoutSuffixes(text, construct)))) || orThrow(plain);
  const names = construct.operands.map(({ name }) => name);
  for (const part of partsOf<Phrase>(phrase)) {
    if (part.kind === 'construct' && part.construct.unrolled) rejectListsAmong(part.operands, construct);
    const name = metavariableOf(part);
    if (name !== undefined && !names.includes(name))
      reject(
        `the pattern has no operand ${name}; ${names.length === 0 ? 'it has none' : `expected ${alternatives(names)}`}`,
        part.at,
      );
  }
  return phrase;
}

function applied(
  phrase: Compound,
  construct: Construct,
  parts: readonly (Action | undefined)[],
  given: Assignment,
  { tokens }: Vocabulary,
): Action {
  const assignment = { actions: new Map(), values: new Map(), names: new Map() } satisfies Assignment;
  construct.operands.forEach(({ name, of }, i) => {
    const operand = phrase.operands[i];
    if (operand.kind !== 'token') return void assignment.actions.set(name, parts[i]);
    const { text, quoted, unknown } = operand.value;
    const value = unknown ? given.values?.get(text) : tokenAs(domainOfTokens(present(tokens.get(of))), operand.value);
    assignment.names.set(name, unknown ? given.names?.get(text) : { text, quoted });
    if (value !== undefined) assignment.values.set(name, value);
  });
  // The static side hands each phrase constants of its own.
  construct
    .constants?.()
    .forEach((domain, name) => assignment.values.set(name, valueHole(`${name}#${phrase.at.start}`, domain)));
  // The other equation has been checked by itself, so it is this use of it that is at fault.
  const action = amending(
    (diagnostic) => ({ ...diagnostic, at: phrase.at }),
    () => construct.meaning(assignment),
  );
  if (action.size > mostNodes) reject(`this stands for an action of more than ${mostNodes} nodes`, phrase.at);
  return fitsSort(action, construct.sort)
    ? action
    : reject(`ill-sorted: this ${construct.sort.name} would have sort ${showSort(action)}`, phrase.at);
}

/** The construct, with the meaning that its phrase has in a language. Overriding what it uses so changes it too. */
export function desugaring(construct: Construct, current: Current, names: Vocabulary): Construct {
  const { sugar } = construct;
  if (sugar === undefined) return construct;
  const meaning = (given: Assignment): Action =>
    present(
      fold<Phrase, Action | undefined>(sugar.phrase(), operandsOf, (phrase, parts) => {
        if (phrase.kind === 'construct') return applied(phrase, current(phrase.construct), parts, given, names);
        if (phrase.kind === 'list') return sequenceOf(parts.map(present));
        return phrase.kind === 'hole' ? given.actions?.get(phrase.name) : undefined;
      }),
    );
  return { ...construct, meaning };
}

/** The search starts from the `suspects`, so that the error is in the definition in hand. */
export function rejectCircle(suspects: readonly Construct[], current: Current): void {
  const used = ({ sugar }: Construct): Construct[] =>
    (sugar ? partsOf<Phrase>(sugar.phrase()) : []).flatMap((part) =>
      part.kind === 'construct' ? current(part.construct) : [],
    );
  const circle = circleAmong(suspects, used);
  if (circle === undefined) return;
  reject(
    `this sugar leads back to itself in a circle: ${[...circle, circle[0]].map(titleOf).join(' uses ')}`,
    circle[0].at,
    'Give one of these an action for its meaning. For recursion, write fix a. …',
  );
}
