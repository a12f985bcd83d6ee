// An equation whose parts nest, or whose right side has braces, stands for a plain one for each number of repetitions.
// Phrases are made of those, so no later stage knows of such parts.
import { entry, last, present, product, range } from '../theories/collections';
import type { Assignment, RepeatedPart } from '../theories/notation/assignment';
import type { Action } from '../theories/terms/action';
import { sequenceOf } from '../theories/terms/build';
import { quote } from '../theories/text/quoting';
import type { Construct, Group, Operand, PatternItem, Repeats } from './language';

/** What a group holds, with any groups within it. */
export const itemsOf = ({ nested, items }: Group): readonly PatternItem[] => nested ?? items;

/** A group of nothing but terminals means nothing, so it is left as it is. */
export const isUnrolled = (item: PatternItem): item is Group =>
  item.kind === 'group' && itemsOf(item).some(({ kind }) => kind !== 'terminal');

/** The equation as its definition has it. */
export const statedOf = (construct: Construct): Construct => construct.unrolled?.from ?? construct;

export const statedAmong = (constructs: readonly Construct[]): Construct[] => [...new Set(constructs.map(statedOf))];

/** Among the actions that a stated equation is given: those of all its phrases, in the order of the text. */
export const allInTurn = '(all)';

/** Where the operands of a pattern, or of one repetition of a part, have gone in the plain pattern. */
interface Placement {
  readonly own: readonly (readonly [stated: string, plain: string])[];
  readonly parts: readonly { readonly operands: readonly Operand[]; readonly repetitions: readonly Placement[] }[];
}

function writtenOut(stated: Construct, repeats: Repeats): { pattern: PatternItem[]; placement: Placement } {
  const pattern: PatternItem[] = [];
  const taken = new Set(stated.operands.map(({ name }) => name));
  const numbered = (name: string, number: string): string => {
    let made = name.replace(/'*$/, (primes) => number + primes);
    while (taken.has(made)) made += "'";
    return (taken.add(made), made);
  };

  function write(items: readonly PatternItem[], counts: Repeats, number: string): Placement {
    const own: [string, string][] = [];
    const parts: Placement['parts'][number][] = [];
    for (const item of items) {
      if (item.kind === 'phrase' || item.kind === 'token') {
        own.push([item.name, number === '' ? item.name : numbered(item.name, number)]);
        pattern.push({ ...item, name: last(own)[1] });
      } else if (isUnrolled(item)) {
        const repetitions = counts[parts.length].map((inner, i) => {
          if (i > 0 && item.separator !== undefined) pattern.push({ kind: 'terminal', text: item.separator });
          return write(itemsOf(item), inner, item.repeat === '?' ? number : `${number}${i + 1}`);
        });
        parts.push({
          operands: item.items.filter((inner): inner is Operand => inner.kind !== 'terminal'),
          repetitions,
        });
      } else pattern.push(item);
    }
    return { own, parts };
  }
  return { pattern, placement: write(stated.pattern, repeats, '') };
}

/** An assignment to the stated operands, from one to the plain ones. Outside its braces, a phrase is all of its kind. */
function regrouped({ own, parts }: Placement, given: Assignment): Assignment {
  const renamed = <Item>(from?: ReadonlyMap<string, Item>): Map<string, Item> =>
    new Map(own.flatMap(([stated, plain]) => (from?.has(plain) ? [[stated, present(from.get(plain))]] : [])));
  const [actions, values, names] = [renamed(given.actions), renamed(given.values), renamed(given.names)];
  const regroupedParts = parts.map(({ operands, repetitions: placements }): RepeatedPart => {
    const repetitions = placements.map((placement) => regrouped(placement, given));
    for (const { name } of operands.filter(({ kind }) => kind === 'phrase')) {
      actions.set(name, sequenceOf(repetitions.map((each) => present(each.actions?.get(name)))));
      // A static action may ask for its place, which is that of the first.
      const first = repetitions.find((each) => each.names?.has(name))?.names?.get(name);
      if (given.names) names.set(name, first ?? { text: name, quoted: true });
    }
    return { operands: operands.map(({ name }) => name), repetitions };
  });
  return { actions, values, names, parts: regroupedParts };
}

function spelled(item: PatternItem): string {
  const word = (text: string): string => (/[\s"]|^\p{Lu}\p{Ll}/u.test(text) ? quote(text) : text);
  if (item.kind !== 'group') return item.kind === 'terminal' ? word(item.text) : item.name;
  return `(${item.items.map(spelled).join(' ')})${item.separator === undefined ? '' : quote(item.separator)}${item.repeat}`;
}

const known = new WeakMap<Construct, Map<string, Construct>>();

/** The plain equation for these numbers of repetitions. */
export function unroll(stated: Construct, repeats: Repeats): Construct {
  const plainOnes = entry(known, stated, () => new Map<string, Construct>());
  return entry(plainOnes, JSON.stringify(repeats), () => {
    const { pattern, placement } = writtenOut(stated, repeats);
    const operands = pattern.filter((item): item is Operand => item.kind === 'phrase' || item.kind === 'token');
    const meaning = (given: Assignment): Action => {
      const { actions = [], values = [], ...rest } = regrouped(placement, given);
      const all = sequenceOf(operands.flatMap(({ name }) => given.actions?.get(name) ?? []));
      const constants = [...(given.values ?? [])].filter(([name]) => stated.constants?.().has(name));
      return stated.meaning({
        ...rest,
        actions: new Map([...actions, [allInTurn, all]]),
        values: new Map([...values, ...constants]),
      });
    };
    const written = pattern.map(spelled).join(' ');
    return { ...stated, pattern, written, operands, meaning, unrolls: false, unrolled: { from: stated, repeats } };
  });
}

/** Another equation with the pattern of a construct's, unrolled as that construct is. */
export function unrolledLike({ unrolled }: Construct, stated: Construct): Construct {
  return unrolled ? unroll(stated, unrolled.repeats) : stated;
}

/** Each repeated part so many times, and each optional part there or not. */
export function evenly(items: readonly PatternItem[], count: number, optional: boolean): Repeats {
  return items
    .filter(isUnrolled)
    .map((group) =>
      range(group.repeat === '?' ? Number(optional) : count).map(() => evenly(itemsOf(group), count, optional)),
    );
}

const mostSamples = 12;

/** Each part up to twice. Where the combinations are many, they are thinned, but for the least and the fullest. */
export function someRepeats(items: readonly PatternItem[]): Repeats[] {
  const thinned = (all: Repeats[]): Repeats[] =>
    all.length <= mostSamples
      ? all
      : range(mostSamples).map((i) => all[Math.round((i * (all.length - 1)) / (mostSamples - 1))]);
  return items.filter(isUnrolled).reduce<Repeats[]>(
    (before, group) => {
      const inner = someRepeats(itemsOf(group));
      const choices = [
        ...(group.repeat === '+' ? [] : [[]]),
        ...inner.map((one) => [one]),
        ...(group.repeat === '?' ? [] : [[last(inner), inner[0]]]),
      ];
      const pairs = product([range(before.length), range(choices.length)]);
      return thinned([...pairs].map(([i, j]) => [...before[i], choices[j]]));
    },
    [[]],
  );
}
