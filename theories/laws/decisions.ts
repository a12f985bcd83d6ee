/** Picks one of so many options, by its number. */
export type Decide = (options: number) => number;

/**
 * Every result of `make`, which is run again for each sequence of decisions. One that gives up early is not asked what
 * it would have decided next, so that a conflict prunes the search. `shift` says which option is to be tried first.
 */
export function* explore<Result>(
  make: (decide: Decide) => Result | undefined,
  shift: (options: number) => number = () => 0,
): Generator<Result | undefined> {
  const trail: { options: number; first: number; tried: number }[] = [];
  do {
    let depth = 0;
    yield make((options) => {
      const { first, tried } = (trail[depth++] ??= { options, first: shift(options), tried: 0 });
      return (first + tried) % options;
    });
    for (let last = trail.at(-1); last !== undefined && ++last.tried === last.options; last = trail.at(-1)) trail.pop();
  } while (trail.length > 0);
}
