// What a hypothesis may keep of the constants that it has given up: that a counter never goes below its start, and
// that two counters stay as far apart as they began. Each guess holds where the hypothesis is made, by construction.
import { integers, truths } from '../../theories/terms/domain';
import { valueOperators } from '../../theories/terms/value-operators';
import type { Oracle } from './oracle';
import { assuming, type Path, type Term, type Terms } from './terms';

/** About the terms at two places of a pattern. If they are one place, it is a lower bound. */
export type CounterFact = readonly [place: number, other: number];

/** Every fact is a question to the solver, and a premise of each later one. So among more places, no two are compared. */
const mostCompared = 48;

/** For the terms of a hypothesis as it was first made. */
export function guessesAbout(starts: readonly Term[]): CounterFact[] {
  const places = [...starts.keys()].filter(
    (i) => typeof starts[i].datum === 'bigint' && starts[i].sort === integers.letter,
  );
  if (places.length > mostCompared) return places.map((i) => [i, i]);
  return places.flatMap((i) => places.filter((j) => j >= i).map((j): CounterFact => [i, j]));
}

export class Counters {
  constructor(
    private readonly starts: readonly Term[],
    private readonly terms: Terms,
  ) {}

  /** The path, on which the facts hold of a pattern. */
  assumed(facts: readonly CounterFact[], pattern: readonly Term[], path: Path): Path {
    const tests = new Set(facts.map((fact) => this.test(fact, pattern)));
    return [...tests].filter(({ datum }) => datum !== true).reduce(assuming, path);
  }

  /** Those of the facts that hold of a pattern, on a path. */
  async holding(
    facts: readonly CounterFact[],
    pattern: readonly Term[],
    path: Path,
    oracle: Oracle,
  ): Promise<CounterFact[]> {
    const [kept, truth] = [[] as CounterFact[], this.terms.constant(truths, true)];
    // Among many lower bounds most hold, so they are tried in halves.
    const inHalves = facts.length > mostCompared && facts.every(([i, j]) => i === j);
    const pending = inHalves ? [facts] : facts.map((fact) => [fact]).reverse();
    for (let some = pending.pop(); some !== undefined; some = pending.pop()) {
      const tests = some.map((fact) => this.test(fact, pattern));
      const all = tests.reduce((a, b) => this.terms.apply(valueOperators.and, [a, b]));
      if (await oracle.evidently(path, all, truth)) kept.push(...some);
      else if (some.length > 1) pending.push(some.slice(some.length >> 1), some.slice(0, some.length >> 1));
    }
    return kept;
  }

  private test([i, j]: CounterFact, pattern: readonly Term[]): Term {
    const { starts, terms } = this;
    if (i === j) return terms.apply(valueOperators['>='], [pattern[i], starts[i]]);
    const gap = terms.apply(valueOperators['-'], [starts[i], starts[j]]);
    return terms.equal(pattern[i], gap.datum === 0n ? pattern[j] : terms.apply(valueOperators['+'], [pattern[j], gap]));
  }
}
