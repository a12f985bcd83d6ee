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
import { Corpus } from './corpus';
import { Mutator } from './mutate';
import { Suspects } from './suspects';
import { renumbered, repaired, Tactics } from './tactics';
import { holderOf, keyOf, partsAt, trial, type PhraseSite } from './trial';
import { trimmings } from './trimming';
import { headOf } from './typings';

export interface Accepted {
  readonly program: Phrase;
  readonly sites: readonly PhraseSite[];
  readonly impossible: boolean;
}

const [mostSites, mostRepairs, mostIdle] = [60, 8, 3000];

const constructAt = (site: PhraseSite): Construct => (holderOf(site).phrase as Compound).construct;

/** A rate that puts types with many parts last. */
const complexity = (type: string): number => 1 + type.split(/[(,]/).filter(Boolean).length ** 3 / 40;

export class Search {
  /** Programs that were put to the static side. */
  tried = 0;
  /** Changes in a row that gave nothing new. */
  private idle = 0;
  readonly mutator: Mutator;
  private readonly numbers: ReadonlyMap<Construct, number>;
  /** Programs with a phrase that is worth putting to use, and those with a declaration that is. */
  private readonly values = new Corpus();
  private readonly scopes = new Corpus();
  private readonly suspects = new Suspects();
  /** For each kind of error, how often a repair was tried, and how often that led to an accepted program. */
  private readonly repairs = new Map<string, { tried: number; mended: number }>();
  /** How many features concern each construct. */
  private readonly counts = new Map<Construct, number>();
  /** Programs to try next. */
  private readonly pending: Phrase[] = [];
  private readonly seen = new Set<string>();

  constructor(private readonly language: Language) {
    this.mutator = new Mutator(language);
    this.numbers = new Map(language.constructs.map((construct, i) => [construct, i]));
  }

  /** Each accepted program once, until so many have been tried or no new ones come. */
  *programs(seed: number, tries: number): Generator<Accepted> {
    const decisions = fc.noBias(fc.uint32Array({ minLength: 240, maxLength: 240 }));
    for (let batch = 0; this.tried < tries && this.idle < mostIdle; batch++)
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
      this.idle = 0;
      const result = trial(this.language, program);
      if (result.accepted) {
        for (const record of records) record.mended++;
        this.keep(result.sites);
        const again = result.faulting && renumbered(result.faulting, { sites: result.sites, choices }, this.mutator);
        if (again !== undefined && !choices.rarely(4)) this.pending.push(again);
        return { program, ...result };
      }
      const { blamed, sites, message } = result;
      if (blamed === undefined || records.length === mostRepairs) return undefined;
      const where = [blamed, blamed.parent ?? blamed].map((site) => this.numbers.get(constructAt(site)));
      const kind = `${where.join()} ${message.replace(/\b\w\b/g, '')}`;
      const record = entry(this.repairs, kind, () => ({ tried: 0, mended: 0 }));
      // An error that is new may be a near miss. One that repairs seldom mend is not worth the time.
      if (record.tried > 12 + 4 * record.mended) return undefined;
      records.push(record);
      record.tried++;
      program = ifPossible(() => repaired(blamed, { sites, choices }, this.mutator));
    }
    this.idle++;
    return undefined;
  }

  private changed(choices: Choices): Phrase | undefined {
    const { mutator, pending } = this;
    if (pending.length > 0) return pending.pop();
    const suspect = choices.rarely(6) ? this.suspects.corpus.pick(choices) : undefined;
    const scope = suspect === undefined && choices.below(5) < 2 ? this.scopes.pick(choices) : undefined;
    const kept = suspect ?? scope ?? this.values.pick(choices);
    if (kept === undefined) return mutator.plain(this.language.program.name, { sites: [], choices }, choices.below(4));
    const smaller = choices.rarely(2)
      ? (kept.trimmings ??= trimmings(kept.site, kept.sites, mutator.typings)).shift()
      : undefined;
    if (smaller !== undefined) return smaller;
    const tactics = new Tactics(mutator, this.counts, { sites: kept.sites, choices });
    return suspect ? tactics.exposing(kept.site) : tactics.any(kept.site, scope !== undefined);
  }

  private keep(sites: readonly PhraseSite[]): void {
    const { names, typings } = this.mutator;
    if (!names.learn(sites, (other) => trial(this.language, other).accepted)) return;
    typings.learn(sites);
    const number = (site: PhraseSite): string => `${this.numbers.get(constructAt(site))}`;
    const note = (corpus: Corpus, feature: string, rate: number, site: PhraseSite): void => {
      if (corpus.note(feature, rate, { sites, site }))
        this.counts.set(constructAt(site), (this.counts.get(constructAt(site)) ?? 0) + 1);
    };
    const { values, scopes } = this;
    for (const site of sites.filter(({ phrase }) => phrase.kind === 'construct')) {
      const [{ type = '', value }, parts] = [site, partsAt(site, sites)];
      const types = parts.map((part) => part.type ?? '').join(' ');
      note(values, number(site), 8, site);
      this.suspects.learn(site, parts, sites, names);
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
        // The first variable of a kind of type opens the way to the constructs that take it apart.
        if (parts[1]?.type !== undefined && parts[1] !== parts.at(-1))
          note(scopes, `variable ${headOf(parts[1].type)}`, 1 / 4, site);
      } else if (tokens.length > 0 || parts.some(({ of }) => this.mutator.isRootedInName(of))) {
        // What follows an assignment or a call may show what it has done.
        const declarers = tokens.flatMap((token) => names.declarersOf(token, sites)).map(holderOf);
        const declared = declarers.flatMap((each) => partsAt(each, sites)).find((part) => part.type !== undefined);
        const used = `${number(site)} ${types} ${type} ${site.type === undefined ? headOf(declared?.type) : ''}`;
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
