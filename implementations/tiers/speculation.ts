// What compiled code takes for granted about a run. When any of it changes, the code is thrown away.
import type { Window } from '../backends/wasm/context';
import type { WasmEnvironment } from '../backends/wasm/function';
import { concernsWindows } from '../backends/wasm/plan';
import type { Arrays, Width } from '../runtime/arrays';
import { Numbering } from '../stack/draft';

/** The weight of code that may be thrown away before no range and no window's place is taken for granted; and before nothing is. */
const mostWaste = { ranges: 30_000, all: 600_000 };

export class Speculation {
  private readonly numbers = new Numbering();
  private readonly failed = new Set<string>();
  private windows: readonly Window[] = [];
  private widths: readonly Width[] = [];
  private marked = false;
  /** The weight of the code that relies on the windows' places, and of all that has been thrown away. */
  private placed = 0;
  private waste = 0;

  constructor(private readonly arrays: Arrays) {
    // Reading an element opens a first window, which is all that most programs need.
    arrays.windows.forEach((_, array) => arrays.fetch(array, 0n));
  }

  /** What some new code of this weight may assume. */
  grant(weight: number): Pick<WasmEnvironment, 'marked' | 'windows' | 'widths' | 'assumptions'> {
    const { marked, windows, widths, waste, failed, numbers } = this;
    const bold = waste <= mostWaste.ranges;
    if (bold) this.placed += weight;
    const allows = (name: string): boolean =>
      !failed.has(name) && (bold || (waste <= mostWaste.all && concernsWindows(name)));
    return {
      marked,
      widths,
      windows: bold ? windows : undefined,
      assumptions: { allows, numberOf: (name) => numbers.of(name) },
    };
  }

  /** The code of this weight that made the assumption is thrown away. */
  giveUp(assumption: number, weight: number): void {
    this.failed.add(this.numbers.names[assumption]);
    this.waste += weight;
  }

  /** Whether all the code so far must go. The speculation is brought up to date. */
  revised(): boolean {
    const { windows, marked } = this.arrays;
    const moved = windows.some(({ elements }, i) => elements.length !== this.windows[i]?.length);
    const widened = windows.some(({ width }, i) => width !== this.widths[i]);
    if (!moved && !widened && marked() === this.marked) return false;
    const retried = [...this.failed].filter(concernsWindows);
    const stale = this.placed > 0 || retried.length > 0 || widened || marked() !== this.marked;
    for (const name of retried) this.failed.delete(name);
    this.windows = windows.map(({ low, elements }) => ({ low, length: elements.length, base: elements.byteOffset }));
    this.widths = windows.map(({ width }) => width);
    // Widths change only a few times, so that is not counted as waste.
    [this.marked, this.waste, this.placed] = [marked(), this.waste + (moved ? this.placed : 0), 0];
    return stale;
  }
}
