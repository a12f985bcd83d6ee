// Small changes to a program, by its grammar alone.
import type { Compound, Construct, Language, Operand, Phrase } from '../../semantics/language';
import { entry, present, range } from '../../theories/collections';
import { reject } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { Choices } from '../generators/choices';
import { PhraseGenerator } from '../generators/phrases';
import { NamePool } from './names';
import { replaced, type Change, type PhraseSite } from './trial';
import { Typings } from './typings';

/** A phrase and its sort. */
export type Sorted = Pick<PhraseSite, 'phrase' | 'of'>;

/** How a sort stands within another: `by` is the operand that it is. */
interface Way {
  readonly cost: number;
  readonly by?: { readonly head: Construct; readonly index: number };
}

export class Mutator {
  readonly generator: PhraseGenerator;
  readonly names: NamePool;
  readonly typings: Typings;
  /** Constructs that head some phrase, by sort, with the shallowest first. */
  private readonly constructs = new Map<string, Construct[]>();
  private readonly plainest = new Map<string, Phrase[]>();
  private readonly ways = new Map<string, Map<string, Way>>();

  constructor(language: Language) {
    this.generator = new PhraseGenerator(language);
    this.names = new NamePool(language, this.generator);
    this.typings = new Typings(this.names, language);
    for (const [construct] of this.generator.heights)
      entry(this.constructs, construct.sort.name, () => []).push(construct);
  }

  /** A phrase of a sort with as few parts as the grammar allows; or with `slack`, a few more. */
  plain(sort: string, change: Change, slack = 1): Phrase {
    const height = (construct: Construct): number => present(this.generator.heights.get(construct));
    const all = this.constructs.get(sort) ?? reject(`there is no phrase of sort ${sort}`);
    const allowed = height(all[0]) + (slack > 0 && change.choices.rarely(3) ? 1 : 0);
    const construct = change.choices.among(all.filter((each) => height(each) <= allowed));
    return this.headed(construct, change, slack > 0, ({ of }) => this.plain(of, change, slack - 1));
  }

  readonly least = (sort: string): Phrase[] =>
    entry(this.plainest, sort, () =>
      range(8).flatMap((n) => ifPossible(() => this.plain(sort, { sites: [], choices: new Choices([0, n]) })) ?? []),
    );

  /** The program with something small at a site: a token, a variable, a known phrase, or one more or less in a list. */
  varied(site: PhraseSite, change: Change): Phrase {
    const [{ phrase, operand, of }, { choices }] = [site, change];
    const one = (): Phrase => (operand ? this.small(operand, change) : this.plain(of, change));
    if (phrase.kind !== 'list') return replaced(site, one());
    const [{ operands }, repeat] = [phrase, operand?.group?.repeat];
    const shrinks = operands.length > Number(repeat === '+') && (repeat === '?' || choices.rarely(4));
    const others = shrinks
      ? operands.toSpliced(choices.below(operands.length), 1)
      : operands.toSpliced(choices.below(operands.length + 1), 0, one());
    return replaced(site, { ...phrase, operands: others });
  }

  /** A new phrase of a construct. If some operand can have `part` in it, one does. */
  built(construct: Construct, change: Change, part?: Sorted & Pick<PhraseSite, 'type'>): Sorted {
    const made = this.headed(construct, change, true, (operand) => this.small(operand, change));
    const places = construct.operands.flatMap((operand, i) => (part && this.holds(operand.of, part.of) ? [i] : []));
    const admitting = places.filter((i) => this.typings.admits(construct.operands[i], part?.type));
    const i = change.choices.among(admitting.length > 0 && !change.choices.rarely(4) ? admitting : places);
    return { phrase: part && places.length > 0 ? this.with(made, i, part, change) : made, of: construct.sort.name };
  }

  /** A phrase that is nothing but a declared name. */
  useOf(name: PhraseSite, { choices }: Change): Sorted | undefined {
    const isUse = ({ pattern, operands: [only] }: Construct): boolean =>
      pattern.length === 1 && this.names.goesWith(only, name.operand);
    const construct = choices.among([...this.generator.heights.keys()].filter(isUse));
    return (
      construct && {
        phrase: { kind: 'construct', construct, operands: [name.phrase], at: construct.at },
        of: construct.sort.name,
      }
    );
  }

  /** A phrase that performs one, and then has the type and the value of another. */
  before(dropped: Sorted, kept: Sorted, change: Change): Sorted | undefined {
    const sinks = this.typings.sinks.filter(
      ({ construct: { operands }, ...sink }) =>
        this.reaches(operands[sink.dropped].of, dropped.of) && this.reaches(operands[sink.kept].of, kept.of),
    );
    if (sinks.length === 0) return undefined;
    const { construct, ...sink } = change.choices.among(sinks);
    const made = this.headed(construct, change, false, ({ of }) => this.plain(of, change, 0));
    return {
      phrase: this.with(this.with(made, sink.dropped, dropped, change), sink.kept, kept, change),
      of: construct.sort.name,
    };
  }

  /** The program with a phrase at a site, if the grammar has a way to put it there. */
  placed(inner: Sorted | undefined, site: PhraseSite, change: Change): Phrase | undefined {
    return inner && this.reaches(site.of, inner.of) ? replaced(site, this.raised(inner, site.of, change)) : undefined;
  }

  /** The program with a phrase after a site, or after one around it, in a list. */
  listed(inner: Sorted, site: PhraseSite, change: Change): Phrase | undefined {
    const members: PhraseSite[] = [];
    for (let up = site; up.parent; up = up.parent)
      if (up.parent.phrase.kind === 'list' && up.operand?.group?.repeat !== '?' && this.reaches(up.of, inner.of))
        members.push(up);
    const { parent: list, index, of } = members[change.choices.rarely(4) ? members.length - 1 : 0] ?? {};
    if (list === undefined) return undefined;
    const { operands } = list.phrase;
    const place = change.choices.rarely(2) ? index + 1 : operands.length;
    return replaced(list, { ...list.phrase, operands: operands.toSpliced(place, 0, this.raised(inner, of, change)) });
  }

  /** Whether a phrase of one sort can be one of another, with little or nothing around it. */
  holds(outer: string, inner: string): boolean {
    return (this.waysFrom(outer).get(inner)?.cost ?? Infinity) < 10;
  }

  /** Whether every phrase of a sort starts from a name, as the left side of an assignment does. */
  isRootedInName(sort: string): boolean {
    const isRooted = ({ operands: [first] }: Construct): boolean =>
      first !== undefined && (first.of === sort || (this.names.isName(first.of) && !this.names.binds(first)));
    return this.constructs.get(sort)?.every(isRooted) ?? false;
  }

  reaches(outer: string, inner: string): boolean {
    return this.waysFrom(outer).has(inner);
  }

  private with(whole: Compound, i: number, part: Sorted, change: Change): Compound {
    const { of, group } = whole.construct.operands[i];
    const phrase = this.raised(part, of, change);
    return {
      ...whole,
      operands: whole.operands.with(i, group ? { ...whole.operands[i], operands: [phrase] } : phrase),
    };
  }

  /** A phrase of a sort that has a given one within it, with as little else as can be. */
  private raised(inner: Sorted, sort: string, change: Change): Phrase {
    if (inner.of === sort) return inner.phrase;
    const { head, index } = present(this.waysFrom(sort).get(inner.of)?.by);
    const made = this.headed(head, change, false, ({ of }) => this.plain(of, change, 0));
    return this.raised({ phrase: this.with(made, index, inner, change), of: head.sort.name }, sort, change);
  }

  /** For each sort that can stand within a phrase of this one, the way with the fewest other parts. */
  private waysFrom(sort: string): ReadonlyMap<string, Way> {
    return entry(this.ways, sort, () => {
      const found = new Map<string, Way>([[sort, { cost: 0 }]]);
      for (const pending = [sort]; pending.length > 0;) {
        const outer = present(pending.shift());
        for (const head of this.constructs.get(outer) ?? [])
          head.operands.forEach(({ kind, of }, index) => {
            const cost = present(found.get(outer)).cost + 10 * (head.operands.length - 1) + head.pattern.length;
            if (kind !== 'phrase' || cost >= (found.get(of)?.cost ?? Infinity)) return;
            found.set(of, { cost, by: { head, index } });
            pending.push(of);
          });
      }
      return found;
    });
  }

  /** Often a use of a name, since it is names that carry values from one typing rule to another. */
  private small(operand: Operand, change: Change): Phrase {
    const { sites, choices } = change;
    if (operand.kind === 'token') return this.names.token(operand, change);
    const declared = this.names.in(sites).filter((site) => this.names.binds(site.operand));
    const isUse = ({ pattern, operands: [name], sort }: Construct): boolean =>
      pattern.length === 1 &&
      !this.names.binds(name) &&
      declared.some(({ of }) => of === name?.of) &&
      this.holds(operand.of, sort.name);
    const uses =
      choices.rarely(2) || this.isRootedInName(operand.of) ? [...this.generator.heights.keys()].filter(isUse) : [];
    if (uses.length > 0 && !choices.rarely(6))
      return this.raised(this.built(choices.among(uses), change), operand.of, change);
    return (
      (choices.rarely(6) ? undefined : this.typings.pick(operand, sites, choices)) ?? this.plain(operand.of, change)
    );
  }

  private headed(
    construct: Construct,
    change: Change,
    repeats: boolean,
    phrase: (operand: Operand) => Phrase,
  ): Compound {
    const operands = construct.operands.map((operand): Phrase => {
      const { kind, group } = operand;
      const one = (): Phrase => (kind === 'token' ? this.names.token(operand, change) : phrase(operand));
      if (group === undefined) return one();
      const count = group.repeat === '+' || (repeats && !change.choices.rarely(3)) ? 1 : 0;
      return { kind: 'list', operands: range(count).map(one), at: construct.at };
    });
    return { kind: 'construct', construct, operands, at: construct.at };
  }
}
