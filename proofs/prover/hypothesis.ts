// Fixed-point induction. Where two runs reach a loop, they are assumed equal, for use once both have gone round.
// The assumption starts as narrow as it can be, and is widened until the runs come back to an instance of it.
import { entry } from '../../theories/collections';
import type { Configuration, Location } from './configuration';
import { Counters, guessesAbout, type CounterFact } from './counters';
import type { Oracle } from './oracle';
import { Outline } from './outline';
import type { Topic } from './proof';
import type { Path, Term } from './terms';
import type { Universe } from './universe';

export type Both<Item> = readonly [left: Item, right: Item];

export const both = <Item>(make: (side: 0 | 1) => Item): Both<Item> => [make(0), make(1)];

/** That two runs end alike, on a path. */
export interface Obligation {
  readonly runs: Both<Configuration>;
  readonly path: Path;
  /** The locations that must agree at the end, in corresponding order. */
  readonly observed: Both<readonly Location[]>;
  readonly hypotheses: readonly Hypothesis[];
  /** How many bodies each side has entered. */
  readonly rounds: Both<number>;
  /** How many more times one side may be taken round alone while the other waits at a loop too. */
  readonly spare: number;
  /** A side that is to go round once more before the two are compared. */
  readonly behind?: 0 | 1;
  readonly topic?: Topic;
}

export interface Hypothesis {
  readonly outline: string;
  /** The terms of both runs. Those that are `general` stand for anything; the others only for themselves. */
  readonly pattern: readonly Term[];
  readonly general: ReadonlySet<Term>;
  readonly origin: Obligation;
  /** If present, it speaks only of terms of which these facts hold. */
  readonly counting?: { readonly counters: Counters; readonly facts: readonly CounterFact[] };
}

/** The hypothesis that says just what an obligation does. */
export function narrowest(origin: Obligation, universe: Universe): Hypothesis {
  const pattern: Term[] = [];
  const outlines = both((side) => {
    const outline = new Outline(universe, (term) => (pattern.push(term), term));
    outline.configuration(origin.runs[side], origin.observed[side]);
    return outline.notes.join();
  });
  return { outline: outlines.join(' | '), pattern, general: new Set(), origin };
}

export function withCounters(hypothesis: Hypothesis, { terms }: Universe): Hypothesis {
  const { pattern } = hypothesis;
  return { ...hypothesis, counting: { counters: new Counters(pattern, terms), facts: guessesAbout(pattern) } };
}

/** The path on which a hypothesis is to be shown. */
export function pathOf({ counting, pattern, origin: { path } }: Hypothesis): Path {
  return counting ? counting.counters.assumed(counting.facts, pattern, path) : path;
}

/** The runs that a hypothesis speaks of. */
export function runsOf({ pattern, origin }: Hypothesis, universe: Universe): Both<Configuration> {
  let next = 0;
  return both((side) =>
    new Outline(universe, () => pattern[next++]).configuration(origin.runs[side], origin.observed[side]),
  );
}

/** Without progress on both sides, a loop that never ends could be shown equal to anything. */
export function guarded({ origin }: Hypothesis, { rounds }: Obligation): boolean {
  return rounds[0] > origin.rounds[0] && rounds[1] > origin.rounds[1];
}

/** The hypothesis itself if these terms are an instance of it; or else a wider one, of which they are. */
export async function covering(
  hypothesis: Hypothesis,
  { pattern: terms, origin: { path } }: Hypothesis,
  universe: Universe,
  oracle: Oracle,
): Promise<Hypothesis> {
  const { pattern, general, origin } = hypothesis;
  const classes: { before: Term; now: Term; symbol: Term }[] = [];
  const firsts = new Map<Term, Term>();
  const wider: Term[] = [];
  let covered = true;

  for (const [i, before] of pattern.entries()) {
    const now = terms[i];
    const expected = general.has(before) ? entry(firsts, before, () => now) : before;
    const fits = await oracle.evidently(path, expected, now);
    covered &&= fits;
    if (fits && !general.has(before)) {
      wider.push(before);
      continue;
    }
    let symbol: Term | undefined;
    for (const other of classes) {
      if (symbol === undefined && (await oracle.evidently(origin.path, other.before, before)))
        symbol = (await oracle.evidently(path, other.now, now)) ? other.symbol : undefined;
    }
    if (symbol === undefined) classes.push({ before, now, symbol: (symbol = universe.terms.fresh(now.sort)) });
    wider.push(symbol);
  }
  const { counting: known } = hypothesis;
  const counting = known && { ...known, facts: await known.counters.holding(known.facts, terms, path, oracle) };
  return covered && counting?.facts.length === known?.facts.length
    ? hypothesis
    : { ...hypothesis, counting, pattern: wider, general: new Set(classes.map(({ symbol }) => symbol)) };
}
