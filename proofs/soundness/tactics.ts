// Which change to try on a program that has been kept.
import type { Construct, Operand, Phrase } from '../../semantics/language';
import { present } from '../../theories/collections';
import { lowAmong } from './corpus';
import type { Mutator, Sorted } from './mutate';
import { spellingAt } from './names';
import { holderOf, isWithin, partsAt, replaced, type Change, type PhraseSite } from './trial';

/** Where a phrase of a sort could come after all of a site, from the nearest outwards; or if asked, also last within it. */
function endsAround(
  site: PhraseSite,
  within: boolean,
  sites: readonly PhraseSite[],
  sort: string,
  mutator: Mutator,
): PhraseSite[] {
  const lastOf = (outer: PhraseSite): PhraseSite[] => {
    const part = within || outer !== site ? sites.findLast(({ parent }) => parent === outer) : undefined;
    return part ? [part, ...lastOf(part)] : [];
  };
  const ends = new Set<PhraseSite>();
  for (let up: PhraseSite | undefined = site; up; up = up.parent) {
    const later = lastOf(up).filter((each) => !within || !isWithin(site, each));
    const fitting = later.filter(({ phrase, of }) => phrase.kind === 'construct' && mutator.reaches(of, sort));
    const end = fitting.findLast(({ of }) => of === sort) ?? fitting.at(-1);
    if (end !== undefined) ends.add(end);
  }
  return [...ends];
}

/** Another try at the phrase that an error points to, or at one of its parts. */
export function repaired(blamed: PhraseSite, change: Change, mutator: Mutator): Phrase {
  const parts = change.sites.filter(({ parent }) => parent === blamed);
  return mutator.varied(parts.length > 0 && change.choices.rarely(2) ? change.choices.among(parts) : blamed, change);
}

/** The program with other numerals, since its run ended early at a phrase: a smaller one there, or a larger one elsewhere. */
export function renumbered(
  faulting: PhraseSite,
  { sites, choices }: Change,
  { generator }: Mutator,
): Phrase | undefined {
  const numerals = sites.filter(({ phrase }) => phrase.kind === 'token' && phrase.value.integer !== undefined);
  const site = choices.among(numerals.filter((each) => isWithin(each, faulting) === (spellingAt(each) !== '0')));
  const other = site && generator.tokenLike(site.of, isWithin(site, faulting) ? '0' : '1');
  return other && replaced(site, other);
}

export class Tactics {
  /** `counts` tells how many features concern each construct. */
  constructor(
    private readonly mutator: Mutator,
    private readonly counts: ReadonlyMap<Construct, number>,
    private readonly change: Change,
  ) {}

  /** A change about the site that the program was kept for, which is a declaration or gives a value. */
  any(site: PhraseSite, isDeclaration: boolean): Phrase | undefined {
    const { sites, choices } = this.change;
    if (choices.rarely(5) && !isDeclaration) return this.retyped(site);
    if (!choices.rarely(5)) return isDeclaration ? this.inScope(site) : this.putToUse(site);
    const near = sites.filter(({ parent }) => isWithin(parent, site));
    return this.mutator.varied(choices.among(near.length > 0 && !choices.rarely(4) ? near : sites), this.change);
  }

  /** A change that may show what has become of an operand: another part of its phrase is used afterwards, or is made to use names. */
  exposing(operand: PhraseSite): Phrase | undefined {
    const { mutator, change } = this;
    const { choices, sites } = change;
    const whole = holderOf(present(operand.parent));
    const others = partsAt(whole, sites).filter((part) => part !== operand && part.type !== undefined);
    if (others.length === 0) return undefined;
    const other = lowAmong(others, 2, choices, ({ index }) => index);
    const inner = sites.filter(({ parent }) => isWithin(parent, other));
    if (inner.length > 3 && !choices.rarely(3)) return mutator.varied(choices.among(inner), change);
    // Only through a name can what was done to a part be seen again.
    if (mutator.names.in(inner).length === 0) return undefined;
    const construct = this.construct(
      ({ operands }) => operands.some((place) => this.suits(place, other)),
      ({ operands }) => operands.length,
    );
    const use = mutator.built(construct, change, other);
    const ends = endsAround(whole, false, sites, use.of, mutator);
    const end = ends.length === 0 || choices.rarely(2) ? whole : choices.among(ends);
    return (
      (choices.rarely(2) ? mutator.listed(use, whole, change) : undefined) ??
      mutator.placed(mutator.before(end, use, change), end, change) ??
      mutator.listed(use, whole, change)
    );
  }

  /** The program with an operand of a phrase given another type. */
  private retyped(site: PhraseSite): Phrase | undefined {
    const { sites, choices } = this.change;
    const parts = partsAt(site, sites).filter(({ type }) => type !== undefined);
    const part = parts.length === 0 ? undefined : lowAmong(parts, 2, choices, ({ index }) => -index);
    const other = part && this.mutator.typings.unlike(part, choices);
    return part && other && replaced(part, other);
  }

  /** Of those that pass a test, mostly one that is low by some measure: by default, that few features concern. */
  private construct(
    test: (construct: Construct) => boolean,
    measure = (each: Construct): number => this.counts.get(each) ?? 0,
  ): Construct {
    const all = [...this.mutator.generator.heights.keys()].filter(
      ({ pattern, operands }) => pattern.length > 1 || operands[0]?.kind !== 'phrase',
    );
    const { choices } = this.change;
    const some = all.filter(test);
    return lowAmong(some.length > 0 ? some : all, 1 + choices.below(4), choices, measure);
  }

  /** The program with a phrase made an operand of something: often of a declaration, or of what is known to take its type. */
  private putToUse(site: PhraseSite): Phrase | undefined {
    const { mutator, change } = this;
    const { choices } = change;
    const way = choices.below(4);
    const construct = this.construct(({ operands }) => {
      const places = operands.filter(({ of }) => mutator.holds(of, site.of));
      if (way === 0) return places.length > 0 && operands.some((operand) => mutator.names.binds(operand));
      return places.some(
        (operand) => way === 1 || (mutator.typings.admits(operand, site.type) && !mutator.typings.takesAny(operand)),
      );
    });
    const around = mutator.built(construct, change, site);
    const isFree = site.parent?.parent === undefined && mutator.typings.takesAny(site.operand);
    return mutator.placed(
      (isFree || choices.rarely(3) ? undefined : mutator.before(around, site, change)) ?? around,
      site,
      change,
    );
  }

  /** Whether an operand is particular to some such type as a phrase has, or may yet be found to be. */
  private suits(place: Operand, { of, type }: Pick<PhraseSite, 'of' | 'type'>): boolean {
    const { typings } = this.mutator;
    return (
      this.mutator.holds(place.of, of) &&
      (typings.isUntried(place) || (typings.admits(place, type) && !typings.takesAny(place)))
    );
  }

  /** A phrase that takes a declared variable's value. */
  private consuming(declaration: PhraseSite, name: PhraseSite): Sorted | undefined {
    const { mutator, change } = this;
    const { type } = partsAt(declaration, change.sites).find((part) => part.type !== undefined) ?? {};
    const use = mutator.useOf(name, change);
    if (use === undefined || type === undefined) return undefined;
    const construct = this.construct(({ operands }) => operands.some((place) => this.suits(place, { ...use, type })));
    return mutator.built(construct, change, { ...use, type });
  }

  /** The program with something new where a declaration is likely to be seen: at the end of a phrase that has it. */
  private inScope(declaration: PhraseSite): Phrase | undefined {
    const { mutator, change } = this;
    const { choices, sites } = change;
    const { names } = mutator;
    const usesName = ({ operands }: Construct): boolean =>
      operands.some((operand) =>
        names.isName(operand.of) ? !names.binds(operand) : mutator.isRootedInName(operand.of),
      );
    const name = partsAt(declaration, sites).find(({ operand }) => names.binds(operand));
    const takesName = ({ operands }: Construct): boolean =>
      operands.some((operand) => names.goesWith(operand, name?.operand));
    const kind = choices.below(6);
    // The shortest constructs that use a name are those that only read it.
    const reads = kind > 3 ? ({ operands }: Construct): number => operands.length : undefined;
    const isOwn = kind > 2 && [...mutator.generator.heights.keys()].some(takesName);
    const fresh =
      (name && choices.rarely(2) ? this.consuming(declaration, name) : undefined) ??
      mutator.built(this.construct(isOwn ? takesName : kind === 0 ? () => true : usesName, reads), { ...change, name });
    const ends = endsAround(declaration, name !== undefined, sites, fresh.of, mutator);
    // Where statements stand in a list, the next in it is the likeliest place.
    const isStatement = declaration.type === undefined;
    const next = choices.below(4) < (isStatement ? 3 : 1) ? mutator.listed(fresh, declaration, change) : undefined;
    if (next !== undefined || ends.length === 0) return next;
    const end = choices.among(ends);
    const way = choices.below(3);
    const both =
      way === 0 ? undefined : way === 1 ? mutator.before(end, fresh, change) : mutator.before(fresh, end, change);
    return mutator.placed(both ?? fresh, end, change);
  }
}
