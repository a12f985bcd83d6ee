import fc from 'fast-check';

/** A source of decisions. 0 is always the simplest, and is all that is left once the decisions run out. */
export class Choices {
  private next = 0;

  constructor(private readonly decisions: readonly number[]) {}

  get exhausted(): boolean {
    return this.next >= this.decisions.length;
  }

  below(bound: number): number {
    return (this.decisions[this.next++] ?? 0) % bound;
  }

  among<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** True about once in so many times. */
  rarely(times: number): boolean {
    return this.below(times) === times - 1;
  }
}

/** Whatever `make` builds is well formed by construction, and stays so as fast-check shrinks its decisions. */
export function chosen<Item>(length: number, make: (choices: Choices) => Item): fc.Arbitrary<Item> {
  return fc
    .array(fc.noBias(fc.nat(2 ** 20)), { maxLength: length, size: 'max' })
    .map((decisions) => make(new Choices(decisions)));
}

/** Mostly small; often next to a bound of 32-bit, floating-point or 64-bit arithmetic. */
export function chooseInteger(choices: Choices): bigint {
  const near = choices.among([0n, 1n, 2n, -1n, 3n, -2n, 7n, -7n]);
  if (!choices.rarely(4)) return near;
  const bound = choices.among([2n ** 31n, 2n ** 63n, 2n ** 53n, 2n ** 32n, 2n ** 62n, 3037000500n, 2n ** 64n]);
  return bound * choices.among([1n, -1n]) + near;
}
