// Programs that a static side accepts, found by changing those that it has accepted already.
//
// Nothing is known of the types, so the static side is the oracle. As in a coverage-guided fuzzer, a program is kept if it
// is the smallest to have some feature, and an error's position says which phrase to try again.
import fc from 'fast-check';
import type { Construct, Language, Phrase } from '../../semantics/language';
import { Compound } from '../../semantics/language';
import { range } from '../../theories/collections';
import { ifPossible } from '../../theories/text/possible';
import { sizeOf } from '../../theories/traverse';
import { Choices } from '../generators/choices';
import { Change, Mutator } from './mutate';
import { holderOf, keyOf, trial, type Site } from './trial';
import { headOf } from './typings';

export interface Accepted {
  readonly program: Phrase;
  readonly sites: readonly Site[];
  readonly impossible: boolean;
}

/** The smallest program with some feature. */
interface Kept {
  sites: readonly Site[];
  /** Where it has the feature. */
  site: Site;
  /** It grows with each change that starts from here, and the more quickly the less the feature matters. */
  wear: number;
  readonly rate: number;
}

const [mostSites, mostRepairs] = [60, 4];

const constructAt = (site: Site): Construct => (holderOf(site).phrase as Compound).construct;

const isLast = ({ parent, index }: Site): boolean =>
  parent === undefined || (index === parent.phrase.operands.length - 1 && isLast(parent));

function leastOf<Item>(items: readonly Item[], measure: (item: Item) => number): Item {
  return items.reduce((best, item) => (measure(item) < measure(best) ? item : best));
}

export class Search {
  /** Programs that were put to the static side. */
  tried = 0;
  readonly mutator: Mutator;
  private readonly numbers: ReadonlyMap<Construct, number>;
  private readonly features = new Map<string, Kept>();
  private readonly kept: Kept[] = [];
  /** How many features concern each construct. */
  private readonly counts = new Map<Construct, number>();
  private readonly seen = new Set<string>();

  constructor(private readonly language: Language) {
    this.mutator = new Mutator(language);
    this.numbers = new Map(language.constructs.map((construct, i) => [construct, i]));
  }

  /** Each accepted program once, until so many have been tried. */
  *programs(seed: number, tries: number): Generator<Accepted> {
    const decisions = fc.noBias(fc.uint32Array({ minLength: 160, maxLength: 160 }));
    for (let batch = 0; this.tried < tries; batch++)
      for (const made of fc.sample(decisions, { seed: seed + 7919 * batch, numRuns: 100 })) {
        const found = this.tried < tries ? this.next(new Choices([...made])) : undefined;
        if (found !== undefined) yield found;
      }
  }

  private next(choices: Choices): Accepted | undefined {
    let program = ifPossible(() => this.changed(choices));
    for (let repairs = 0; program !== undefined; repairs++) {
      const key = keyOf(program);
      if (this.seen.has(key) || sizeOf(program) > mostSites) break;
      this.seen.add(key);
      this.tried++;
      const result = trial(this.language, program);
      if (result.accepted) return (this.keep(result.sites), { program, ...result });
      const { blamed, sites } = result;
      if (blamed === undefined || repairs === mostRepairs) return undefined;
      program = ifPossible(() => this.repaired(blamed, { sites, choices }));
    }
    // A language with few programs must not keep the search waiting for new ones.
    this.tried += 1 / 16;
    return undefined;
  }

  private changed(choices: Choices): Phrase | undefined {
    const { mutator, language, kept } = this;
    if (kept.length === 0) return mutator.plain(language.program.name, { sites: [], choices }, choices.below(4));
    const parent = leastOf(
      range(6).map(() => choices.among(kept)),
      ({ wear }) => wear,
    );
    parent.wear += parent.rate * (1 + parent.sites.length / 15);
    const { sites, site } = parent;
    const change = { sites, choices };
    const way = choices.below(10);
    if (way === 0) return mutator.varied(choices.among(sites), change);
    if (way === 1)
      return mutator.varied(
        choices.among(sites.filter((each) => each === site || (each.parent && holderOf(each.parent) === site))),
        change,
      );

    const all = [...mutator.generator.heights.keys()].filter(({ pattern }) => pattern.length > 1);
    const fitting = all.filter(({ operands }) => operands.some(({ of }) => language.tokens.get(of)?.kind === 'name'));
    const among = fitting.length > 0 && choices.rarely(3) ? fitting : all;
    const construct = leastOf(
      range(1 + choices.below(4)).map(() => choices.among(among)),
      (each) => this.counts.get(each) ?? 0,
    );
    // The last phrase of a program sees the most names.
    const ends = sites.filter((each) => each.type !== undefined && isLast(each));
    const end = ends.length > 0 ? ends[Math.max(0, ends.length - 1 - choices.below(3))] : site;
    if (way <= 5) {
      const around = mutator.built(construct, change, site);
      return mutator.placed(way <= 3 ? around : mutator.before(around, site, change), site, change);
    }
    const fresh = mutator.built(construct, change);
    return mutator.placed(
      way === 6 ? fresh : way === 7 ? mutator.before(end, fresh, change) : mutator.before(fresh, end, change),
      end,
      change,
    );
  }

  /** Another try at the phrase that an error points to, or at one of its parts. */
  private repaired(blamed: Site, change: Change): Phrase {
    const parts = change.sites.filter(({ parent }) => parent === blamed);
    return this.mutator.varied(
      parts.length > 0 && change.choices.rarely(2) ? change.choices.among(parts) : blamed,
      change,
    );
  }

  private keep(sites: readonly Site[]): void {
    const { names, typings } = this.mutator;
    if (!names.learn(sites, (other) => trial(this.language, other).accepted)) return;
    typings.learn(sites);
    const note = (feature: string, rate: number, site: Site): void => {
      const known = this.features.get(feature);
      if (known === undefined) {
        const kept = { sites, site, rate, wear: 0 };
        this.kept.push(kept);
        this.features.set(feature, kept);
        this.counts.set(constructAt(site), (this.counts.get(constructAt(site)) ?? 0) + 1);
      } else if (sites.length < known.sites.length) Object.assign(known, { sites, site });
    };
    const number = (site: Site): string => `${this.numbers.get(constructAt(site))}`;
    const tokens = names.in(sites);
    for (const site of sites.filter(({ phrase }) => phrase.kind === 'construct')) {
      const { type = '', value } = site;
      const parts = sites.filter(({ parent }) => parent && holderOf(parent) === site);
      const size = 1 + type.split(/[(,]/).length ** 2 / 9;
      note(number(site), 3, site);
      // A value that is new for its type may well be of another.
      if (value !== undefined) note(`${headOf(type)} is ${headOf(value)}`, 1 / 2, site);
      if (value !== undefined) note(`${type} holds ${value}`, size, site);
      note(type, size, site);
      if (parts.length > 1) note(`${number(site)} of ${parts.map((part) => headOf(part.type)).join()}`, 12, site);
    }
    for (const use of tokens.filter(({ operand }) => !names.binds(operand)))
      for (const binder of names.declarersOf(use, sites))
        note(`${number(use)} ${use.index} names ${number(binder)} ${headOf(holderOf(use).type)}`, 2, holderOf(use));
  }

  /** Whether some accepted program has a construct. */
  has(construct: Construct): boolean {
    return this.counts.has(construct);
  }
}
