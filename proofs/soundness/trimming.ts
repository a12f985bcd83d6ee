// A program that is kept for one of its phrases has much else in it, which would only get in the way of later changes.
import type { Phrase } from '../../semantics/language';
import { sizeOf } from '../../theories/traverse';
import { isWithin, replaced, type PhraseSite } from './trial';
import type { Typings } from './typings';

/** Smaller programs that still have the phrase at a site, the smallest first. */
export function trimmings(kept: PhraseSite, sites: readonly PhraseSite[], typings: Typings): Phrase[] {
  const [found, around]: [Phrase[], PhraseSite[]] = [[], sites.filter((site) => isWithin(kept, site))];
  for (const site of sites) {
    const { phrase, parent, operand, of, index } = site;
    if (phrase.kind !== 'construct' || parent === undefined) continue;
    if (around.includes(site)) {
      const outer = around.filter(
        (other) => other.of === of && other.phrase.kind === 'construct' && isWithin(parent, other),
      );
      found.push(...outer.map((other) => replaced(other, phrase)));
      continue;
    }
    const { operands } = parent.phrase;
    if (parent.phrase.kind === 'list' && operands.length > Number(operand?.group?.repeat === '+'))
      found.push(replaced(parent, { ...parent.phrase, operands: operands.toSpliced(index, 1) }));
    const others = [
      typings.smallestLike(site),
      ...sites.filter((part) => part.parent === site && part.of === of).map((part) => part.phrase),
    ];
    for (const other of others)
      if (other?.kind === 'construct' && sizeOf<Phrase>(other) < sizeOf<Phrase>(phrase))
        found.push(replaced(site, other));
  }
  return found.sort((a, b) => sizeOf(a) - sizeOf(b));
}
