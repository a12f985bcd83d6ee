// Programs that a static side accepts, found by changing those that it has accepted already.
//
// Nothing is known of the types, so the static side is the oracle. As in a coverage-guided fuzzer, a program is kept if it
// is the smallest to have some feature, and an error's position says which phrase to try again.
import fc from 'fast-check';
import type { Compound, Construct, Language, Phrase } from '../../semantics/language';
import { entry } from '../../theories/collections';
import { ifPossible } from '../../theories/text/possible';
import { sizeOf } from '../../theories/traverse';
import { Choices } from '../generators/choices';
import { Corpus, lowAmong } from './corpus';
import { Mutator, type Change } from './mutate';
import { holderOf, keyOf, trial, type Site } from './trial';
import { headOf } from './typings';

export interface Accepted {
  readonly program: Phrase;
  readonly sites: readonly Site[];
  readonly impossible: boolean;
}

const [mostSites, mostRepairs] = [60, 8];

const constructAt = (site: Site): Construct => (holderOf(site).phrase as Compound).construct;
const partsAt = (site: Site, sites: readonly Site[]): Site[] =>
  sites.filter(({ parent }) => parent && holderOf(parent) === site);

/** A rate that puts types with many parts last. */
const complexity = (type: string): number => 1 + type.split(/[(,]/).filter(Boolean).length ** 3 / 40;

export class Search {
  /** Programs that were put to the static side. */
  tried = 0;
  readonly mutator: Mutator;
  private readonly numbers: ReadonlyMap<Construct, number>;
  /** Programs with a phrase that is worth putting to use, and those with a declaration that is. */
  private readonly values = new Corpus();
  private readonly scopes = new Corpus();
  /** For each kind of error, how often a repair was tried, and how often that led to an accepted program. */
  private readonly repairs = new Map<string, { tried: number; mended: number }>();
  /** How many features concern each construct. */
  private readonly counts = new Map<Construct, number>();
  private readonly seen = new Set<string>();

  constructor(private readonly language: Language) {
    this.mutator = new Mutator(language);
    this.numbers = new Map(language.constructs.map((construct, i) => [construct, i]));
  }

  /** Each accepted program once, until so many have been tried. */
  *programs(seed: number, tries: number): Generator<Accepted> {
    const decisions = fc.noBias(fc.uint32Array({ minLength: 240, maxLength: 240 }));
    for (let batch = 0; this.tried < tries; batch++)
      for (const made of fc.sample(decisions, { seed: seed + 7919 * batch, numRuns: 100 })) {
        const found = this.tried < tries ? this.next(new Choices([...made])) : undefined;
        if (found !== undefined) yield found;
      }
  }

  private next(choices: Choices): Accepted | undefined {
    const records: { mended: number }[] = [];
    for (let program = ifPossible(() => this.changed(choices)); program !== undefined;) {
      const key = keyOf(program);
      if (this.seen.has(key) || sizeOf(program) > mostSites) break;
      this.seen.add(key);
      this.tried++;
      const result = trial(this.language, program);
      if (result.accepted) {
        for (const record of records) record.mended++;
        this.keep(result.sites);
        return { program, ...result };
      }
      const { blamed, sites, message } = result;
      if (blamed === undefined || records.length === mostRepairs) return undefined;
      const kind = `${this.numbers.get(constructAt(blamed))} ${message.replace(/\b\w\b/g, '')}`;
      const record = entry(this.repairs, kind, () => ({ tried: 0, mended: 0 }));
      // An error that is new may be a near miss. One that repairs seldom mend is not worth the time.
      if (record.tried > 12 + 4 * record.mended) return undefined;
      records.push(record);
      record.tried++;
      program = ifPossible(() => this.repaired(blamed, { sites, choices }));
    }
    // A language with few programs must not keep the search waiting for new ones.
    this.tried += 1 / 32;
    return undefined;
  }

  private changed(choices: Choices): Phrase | undefined {
    const scope = choices.below(5) < 2 ? this.scopes.pick(choices) : undefined;
    const kept = scope ?? this.values.pick(choices);
    if (kept === undefined)
      return this.mutator.plain(this.language.program.name, { sites: [], choices }, choices.below(4));
    const change = { sites: kept.sites, choices };
    if (choices.rarely(6)) {
      const near = partsAt(kept.site, kept.sites);
      return this.mutator.varied(choices.among(near.length > 0 && !choices.rarely(4) ? near : kept.sites), change);
    }
    return scope ? this.inScope(kept.site, change) : this.putToUse(kept.site, change);
  }

  /** Of those that pass a test, mostly one that few features concern. */
  private construct(choices: Choices, test: (construct: Construct) => boolean): Construct {
    const all = [...this.mutator.generator.heights.keys()].filter(
      ({ pattern, operands }) => pattern.length > 1 || operands[0]?.kind !== 'phrase',
    );
    const some = all.filter(test);
    return lowAmong(some.length > 0 ? some : all, 1 + choices.below(3), choices, (each) => this.counts.get(each) ?? 0);
  }

  /** The program with a phrase made an operand of something: often of a declaration, or of what is known to take its type. */
  private putToUse(site: Site, change: Change): Phrase | undefined {
    const [{ mutator }, { choices }] = [this, change];
    const way = choices.below(4);
    const construct = this.construct(choices, ({ operands }) => {
      const places = operands.filter(({ of }) => mutator.holds(of, site.of));
      if (way === 0) return places.length > 0 && operands.some((operand) => mutator.names.binds(operand));
      return places.some((operand) => way !== 1 || mutator.typings.admits(operand, site.type));
    });
    const around = mutator.built(construct, change, site);
    const isFree = site.parent?.parent === undefined && mutator.typings.takesAny(site.operand);
    return mutator.placed(
      (isFree || choices.rarely(3) ? undefined : mutator.before(around, site, change)) ?? around,
      site,
      change,
    );
  }

  /** The program with something new where a declaration is likely to be seen: at the end of a phrase that has it. */
  private inScope(declaration: Site, change: Change): Phrase | undefined {
    const [{ mutator }, { choices, sites }] = [this, change];
    const usesNames = choices.below(4) > 0;
    const construct = this.construct(choices, ({ operands }) =>
      operands.some(
        (operand) =>
          !usesNames ||
          (mutator.names.isName(operand.of) && !mutator.names.binds(operand)) ||
          mutator.isRootedInName(operand.of),
      ),
    );
    const lastOf = (site: Site): Site[] => {
      const part = sites.findLast(({ parent }) => parent === site);
      return part ? [part, ...lastOf(part)] : [];
    };
    const ends: Site[] = [];
    for (let up: Site | undefined = declaration; up; up = up.parent) {
      const fitting = lastOf(up).filter(
        ({ phrase, of }) => phrase.kind === 'construct' && mutator.reaches(of, construct.sort.name),
      );
      const end = fitting.findLast(({ of }) => of === construct.sort.name) ?? fitting.at(-1);
      if (end !== undefined && !ends.includes(end)) ends.push(end);
    }
    if (ends.length === 0) return undefined;
    const end = ends[choices.rarely(3) ? ends.length - 1 : 0];
    const fresh = mutator.built(construct, change);
    const way = choices.below(3);
    const both =
      way === 0 ? undefined : way === 1 ? mutator.before(end, fresh, change) : mutator.before(fresh, end, change);
    return mutator.placed(both ?? fresh, end, change);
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
    const number = (site: Site): string => `${this.numbers.get(constructAt(site))}`;
    const note = (corpus: Corpus, feature: string, rate: number, site: Site): void => {
      if (corpus.note(feature, rate, { sites, site }))
        this.counts.set(constructAt(site), (this.counts.get(constructAt(site)) ?? 0) + 1);
    };
    const { values, scopes } = this;
    for (const site of sites.filter(({ phrase }) => phrase.kind === 'construct')) {
      const [{ type = '', value }, parts] = [site, partsAt(site, sites)];
      const types = parts.map((part) => part.type ?? '').join(' ');
      note(values, number(site), 8, site);
      // A value that is new for its type may well be of another.
      if (value !== undefined) note(values, `${headOf(type)} is ${headOf(value)}`, 1 / 2, site);
      if (value !== undefined) note(values, `${type} holds ${value}`, complexity(type), site);
      const tokens = names.in(parts);
      if (tokens.some(({ operand }) => names.binds(operand))) {
        const declared = parts
          .filter((part) => part !== parts.at(-1) || part.type !== site.type)
          .map((part) => part.type ?? '')
          .join(' ');
        note(scopes, `${number(site)} ${declared}`, complexity(declared), site);
      } else if (tokens.length > 0 || parts.some(({ of }) => this.mutator.isRootedInName(of))) {
        // What follows an assignment or a call may show what it has done.
        const used = `${number(site)} ${types} ${type}`;
        note(scopes, used, 2 * complexity(types + type), site);
        note(values, used, 2 * complexity(types + type), site);
      } else if (parts.length > 1)
        note(values, `${number(site)} ${parts.map((part) => headOf(part.type)).join()}`, 16, site);
    }
  }

  /** Whether some accepted program has a construct. */
  has(construct: Construct): boolean {
    return this.counts.has(construct);
  }
}
