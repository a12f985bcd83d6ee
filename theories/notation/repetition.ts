// `{ A else B }` on a right side: A once for each repetition of a part of the pattern. In A, `...` is what remains.
// Both are read as words that no text can spell, so only the sort checker has to know of them.
import type { Action } from '../terms/action';
import { sequenceOf } from '../terms/build';
import type { Domains } from '../terms/sort';
import { reject } from '../text/diagnostic';
import { operandsOf, partsOf, visit, type Recursive } from '../traverse';
import type { Assignment, RepeatedPart } from './assignment';
import type { Form, ValueForm } from './forms';

export const [bracesWord, restWord] = ['{}', '...'];

export const isBraces = (form: Form): boolean => form.kind === 'word' && form.name === bracesWord;

/** The words of a form, leaving out the operands that `inside` does not give. */
function wordsOf(root: Form, inside: (form: Form) => readonly Form[]): string[] {
  const words: string[] = [];
  visit<Form>(root, (form) => {
    if (form.kind === 'word' && !form.fixed) words.push(form.name);
    if (form.kind === 'produce')
      for (const part of partsOf<ValueForm>(form.value)) if (part.kind === 'word') words.push(part.name);
    return inside(form);
  });
  return words;
}

/** Whether the body of some braces has `...`. Twice would double the action with each repetition. */
function hasRest(body: Form): boolean {
  const own = wordsOf(body, (form) => form.operands.slice(Number(isBraces(form))));
  const count = own.filter((word) => word === restWord).length;
  return count > 1 ? reject('"..." may stand only once between braces', body.at) : count === 1;
}

/** The part whose operands the braces name; or, if they name none, that which the braces within them do. */
function partFor({ operands: [body], at }: Form, { parts = [] }: Assignment): RepeatedPart {
  const named = (words: readonly string[]): RepeatedPart[] =>
    parts.filter(({ operands }) => words.some((word) => operands.includes(word)));
  const direct = wordsOf(body, (form) => (isBraces(form) ? [] : form.operands));
  const [part, other] = named(direct);
  if (other !== undefined) {
    const [a, b] = [part, other].map(({ operands }) => operands.find((name) => direct.includes(name)));
    reject(`${a} and ${b} are in different parts of the pattern, so one pair of braces cannot repeat both`, at);
  }
  return (
    part ??
    named(wordsOf(body, operandsOf))[0] ??
    reject(
      'these braces name no operand of a repeated or optional part of a pattern',
      at,
      'To group actions, use round brackets.',
    )
  );
}

/** What the operands stand for within one repetition of a part. */
function within(outer: Assignment, part: RepeatedPart, repetition: Assignment): Assignment {
  const both = <Item>(a?: ReadonlyMap<string, Item>, b?: ReadonlyMap<string, Item>): Map<string, Item> =>
    new Map([...(a ?? []), ...(b ?? [])]);
  return {
    ...outer,
    actions: both(outer.actions, repetition.actions),
    values: both(outer.values, repetition.values),
    names: both(outer.names, repetition.names),
    parts: [...(repetition.parts ?? []), ...(outer.parts ?? []).filter((other) => other !== part)],
  };
}

/** An action that is made once it is known what is offered to it. */
export type Pending = (offered: Domains | undefined, ambient: Domains) => Recursive<Action>;

/** What the operands stand for at some place, and what `...` does. */
export interface Surroundings {
  readonly assignment: Assignment;
  readonly rest?: Pending;
}

/** The action of a pair of braces. `read` is the sort checker. */
export function repeated(
  braces: Form,
  outer: Surroundings,
  read: (form: Form, where: Surroundings) => Pending,
): Pending {
  const skip: Form = { kind: 'word', name: 'skip', operands: [], at: braces.at };
  const [body, otherwise = skip] = braces.operands;
  const part = partFor(braces, outer.assignment);
  const { repetitions } = part;
  const nests = hasRest(body);
  const mark = part.marker?.(nests);
  const marked = (step: number | 'whole', pending: Pending): Pending =>
    mark === undefined
      ? pending
      : function* (...given) {
          return mark(step, yield pending(...given));
        };
  const from = (i: number): Pending =>
    marked(i, (...given) =>
      i === repetitions.length
        ? read(otherwise, outer)(...given)
        : read(body, { assignment: within(outer.assignment, part, repetitions[i]), rest: from(i + 1) })(...given),
    );
  if (nests || repetitions.length <= 1) return marked('whole', from(0));
  return marked('whole', function* (_, ambient) {
    const actions: Action[] = [];
    for (let [i, taken] = [0, 0]; i < repetitions.length; taken += actions[i++].source.length)
      actions.push(yield from(i)(undefined, ambient.slice(taken)));
    return sequenceOf(actions);
  });
}
