// The instances of an equation, for several lengths of its lists and several repetitions of its parts.
import { fitsSort, sortAtLength } from '../../semantics/equation';
import type { Construct, Language, Repeats } from '../../semantics/language';
import { last, present, product, range } from '../../theories/collections';
import type { Assignment, RepeatedPart } from '../../theories/notation/assignment';
import type { Action, Index } from '../../theories/terms/action';
import { hole, sequence, sequenceOf, skip } from '../../theories/terms/build';
import { command, type Sort } from '../../theories/terms/sort';
import { valueHole, type Value } from '../../theories/terms/value';
import { ifPossible } from '../../theories/text/possible';
import { allFields, operandTerm, overRepetition, sides, varies, type Field, type FieldOf } from './fields';
import { apply, show, type Gallina } from './gallina';
import type { Lengths } from './lengths';

/** One use of a pair of braces, with the lengths that each repetition adds. */
export interface Braces {
  readonly part: FieldOf<'part'>;
  readonly nests: boolean;
  readonly repetitions: readonly Lengths[];
}

/** Stands before the action of some braces, or of one repetition. The step after the last is the `else`. */
export interface Mark {
  readonly braces: Braces;
  readonly step: number | 'whole';
}

export interface Sample {
  readonly meaning: Action;
  readonly lengths: Lengths;
  /** A mark is a hole, and this says what each stands for. */
  readonly marks: ReadonlyMap<string, Mark>;
}

/** The sorts that an operand may have, up to a length. */
export function sortsOf({ sort, repeat }: FieldOf<'phrase'>, longest: number): Sort[] {
  const counts = repeat === undefined ? [1] : range(repeat === '?' ? 2 : longest + 1).slice(Number(repeat === '+'));
  const lengths = (side: keyof Sort): number[] => (sort[side].includes('*') ? range(longest + 1) : [0]);
  const sorts = [...product([counts, lengths('source'), lengths('target')])].map(([count, from, to]) => ({
    source: sortAtLength(sort, from, count).source,
    target: sortAtLength(sort, to, count).target,
  }));
  return [...new Map(sorts.map((each) => [`${each.source} ${each.target}`, each])).values()];
}

/** The same choices on every run. */
function chooser(): <Item>(items: readonly Item[]) => Item {
  let state = 1;
  return (items) => items[(state = (state * 48271) % 2147483647) % items.length];
}

type Given = Required<Pick<Assignment, 'actions' | 'values' | 'names' | 'parts'>> & { readonly lengths: Lengths };

/** Makes the assignment for one instance, and keeps its marks. */
class Assigner {
  readonly marks = new Map<string, Mark>();

  constructor(private readonly sortOf: (field: FieldOf<'phrase'>) => Sort) {}

  assign(fields: readonly Field[], repeats: Repeats): Given {
    const [actions, values, names] = [new Map<string, Action>(), new Map<string, Value>(), new Map<string, Index>()];
    const [lengths, parts] = [new Map<string, number>(), [] as RepeatedPart[]];
    for (const field of fields) {
      const { name, variable } = field;
      if (field.kind === 'token') {
        names.set(name, { text: name, quoted: false });
        values.set(name, valueHole(name, field.domain));
      } else if (field.kind === 'phrase') {
        const sort = this.sortOf(field);
        actions.set(name, hole(name, sort));
        for (const side of sides.filter((each) => varies(field, each))) {
          const width = field.sort[side].includes('*') ? 1 : field.sort[side].length;
          lengths.set(`(${side} ${variable})`, sort[side].length);
          if (width > 1) lengths.set(`(${side} ${variable} / ${width})`, sort[side].length / width);
        }
      } else if (field.kind === 'part') {
        const repetitions = repeats[parts.length].map((inner) => this.assign(field.fields, inner));
        parts.push(this.part(field, repetitions, actions, lengths));
      }
    }
    return { actions, values, names, parts, lengths };
  }

  /** Outside its braces, an operand of a part means what it would between braces of its own. */
  private part(
    part: FieldOf<'part'>,
    repetitions: readonly Given[],
    actions: Map<string, Action>,
    lengths: Map<string, number>,
  ): RepeatedPart {
    const marker: RepeatedPart['marker'] = (nests) => {
      const braces = { part, nests, repetitions: repetitions.map((each) => each.lengths) };
      return (step, action) => {
        const name = `{${this.marks.size}}`;
        this.marks.set(name, { braces, step });
        return sequence(hole(name, command), action);
      };
    };
    lengths.set(`(length ${part.variable})`, repetitions.length);
    const inner = allFields(part.fields).filter(({ kind }) => kind !== 'part');
    for (const { name } of inner.filter(({ kind }) => kind === 'phrase')) {
      const mark = marker(false);
      const each = repetitions.map((given, i) => mark(i, present(given.actions.get(name))));
      const all = mark('whole', each.length === 0 ? mark(0, skip) : sequenceOf(each));
      actions.set(name, all);
      for (const side of sides) lengths.set(show(apply(side, joined(part, name))), all[side].length);
    }
    return { operands: inner.map(({ name }) => name), repetitions, marker };
  }
}

/** All the actions of one operand of a part, in turn. */
function joined(field: Field, name: string): Gallina {
  if (field.kind === 'phrase') return operandTerm(field);
  if (field.kind !== 'part') return 'Skip';
  const holder = present(field.fields.find((inner) => allFields([inner]).some((each) => each.name === name)));
  return apply('each', field.variable, overRepetition(field, joined(holder, name)), 'Skip');
}

const [longest, mostSamples] = [5, 300];

function someRepeats(fields: readonly Field[], count: (part: FieldOf<'part'>) => number): Repeats {
  return fields.flatMap((field) =>
    field.kind === 'part' ? [range(count(field)).map(() => someRepeats(field.fields, count))] : [],
  );
}

/** The well-sorted instances among some hundreds; or the one instance, if nothing varies. */
export function samplesOf(construct: Construct, fields: readonly Field[], language: Language): Sample[] {
  const choose = chooser();
  const sample = (repeats: Repeats, sortOf: (field: FieldOf<'phrase'>) => Sort): Sample[] => {
    const assigner = new Assigner(sortOf);
    const given = assigner.assign(fields, repeats);
    const handed = [...(construct.constants?.() ?? [])].map(
      ([name, domain]) => [name, valueHole(name, domain)] as const,
    );
    const meaning = ifPossible(() => {
      const stated = construct.meaning({ ...given, values: new Map([...given.values, ...handed]) });
      return language.lowering?.lower(stated) ?? stated;
    });
    return meaning && fitsSort(meaning, construct.sort)
      ? [{ meaning, lengths: given.lengths, marks: assigner.marks }]
      : [];
  };

  const phrases = fields.filter((field) => field.kind === 'phrase');
  const choices = phrases.map((field) => sortsOf(field, longest));
  if (!construct.unrolls && choices.reduce((n, sorts) => n * sorts.length, 1) <= mostSamples)
    return [...product(choices)].flatMap((sorts) => sample([], (field) => sorts[phrases.indexOf(field)]));

  // Lists often have to be equally long, so half the instances favour one length.
  return range(mostSamples).flatMap((i) => {
    const favoured = i % 2 === 0 ? (i / 2) % (longest + 1) : undefined;
    const count = ({ repeat }: FieldOf<'part'>): number =>
      repeat === '?' ? choose([0, 1]) : Math.max(Number(repeat === '+'), favoured ?? choose(range(longest)));
    return sample(someRepeats(fields, count), (field) =>
      favoured === undefined
        ? choose(sortsOf(field, longest))
        : (last(sortsOf(field, favoured)) ?? sortsOf(field, 1)[0]),
    );
  });
}
