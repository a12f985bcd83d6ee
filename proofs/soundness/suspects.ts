// Operands whose type seems to make no difference. A sequence has one rightly; elsewhere, it shows a rule that forgot to check.
import type { Operand } from '../../semantics/language';
import { entry, present } from '../../theories/collections';
import { Corpus } from './corpus';
import type { NamePool } from './names';
import { isWithin, type PhraseSite } from './trial';
import { headOf } from './typings';

const mostEach = 6;

export class Suspects {
  /** The site of each is the operand. */
  readonly corpus = new Corpus();
  /** For an operand, and the types around it: a program for each kind of type that it has had there. */
  private readonly seen = new Map<
    Operand,
    Map<string, Map<string, { sites: readonly PhraseSite[]; site: PhraseSite }>>
  >();
  private readonly features = new Map<Operand, Set<string>>();
  private readonly numbers = new Map<Operand, number>();

  /** `parts` are those of a phrase in an accepted program. */
  learn(whole: PhraseSite, parts: readonly PhraseSite[], sites: readonly PhraseSite[], names: NamePool): void {
    // What is done to a part without a name in it cannot show later.
    const isNamed = (part: PhraseSite): boolean =>
      names.in(sites).some((name) => isWithin(name, part) && !names.isBuiltIn(name));
    for (const site of parts.filter(({ type }) => type !== undefined)) {
      if (!parts.some((other) => other !== site && isNamed(other))) continue;
      const operand = present(site.operand);
      const around = [whole, ...parts].map((other) => (other === site ? '_' : headOf(other.type))).join();
      const heads = entry(
        entry(this.seen, operand, () => new Map()),
        around,
        () => new Map(),
      );
      const isFirstRival = heads.size === 1 && !heads.has(headOf(site.type));
      heads.set(headOf(site.type), { sites, site });
      // Either of the first two may be the one that does not belong.
      const found = isFirstRival ? [...heads.values()] : heads.size > 1 ? [{ sites, site }] : [];
      for (const kept of found) {
        const [own, feature] = [entry(this.features, operand, () => new Set()), around + headOf(kept.site.type)];
        if (own.size >= mostEach && !own.has(feature)) continue;
        own.add(feature);
        this.corpus.note(`${entry(this.numbers, operand, () => this.numbers.size)} ${feature}`, 1, kept);
      }
    }
  }
}
