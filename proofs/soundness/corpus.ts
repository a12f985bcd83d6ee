// The programs that are worth changing: for each feature, the smallest that has it.
import type { Phrase } from '../../semantics/language';
import { range } from '../../theories/collections';
import type { Choices } from '../generators/choices';
import type { PhraseSite } from './trial';

export interface Kept {
  readonly sites: readonly PhraseSite[];
  /** Where it has the feature. */
  readonly site: PhraseSite;
  /** What is left to try of its smaller forms. */
  trimmings?: Phrase[];
}

interface Feature {
  kept: Kept;
  /** It grows by the rate with each change that starts from here. */
  wear: number;
  readonly rate: number;
}

/** The least of a few items, drawn at random. */
export function lowAmong<Item>(
  items: readonly Item[],
  draws: number,
  choices: Choices,
  measure: (item: Item) => number,
): Item {
  return range(draws)
    .map(() => choices.among(items))
    .reduce((best, item) => (measure(item) < measure(best) ? item : best));
}

export class Corpus {
  private readonly byName = new Map<string, Feature>();
  private readonly features: Feature[] = [];

  /** The less a feature matters, the higher its rate. Tells whether it is new. */
  note(name: string, rate: number, kept: Kept): boolean {
    const known = this.byName.get(name);
    if (known !== undefined) {
      if (kept.sites.length < known.kept.sites.length) known.kept = kept;
      return false;
    }
    const feature = { kept, rate, wear: 0 };
    this.features.push(feature);
    this.byName.set(name, feature);
    return true;
  }

  /** Mostly one that is new, or that matters. */
  pick(choices: Choices): Kept | undefined {
    if (this.features.length === 0) return undefined;
    const feature = lowAmong(this.features, 24, choices, ({ wear }) => wear);
    feature.wear += feature.rate * (1 + (feature.kept.sites.length / 15) ** 2);
    return feature.kept;
  }
}
