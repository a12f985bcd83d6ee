// What compiled code takes for granted about a run. When any of it changes, the code is thrown away.
import type { Window } from '../backends/wasm/context';
import type { WasmEnvironment } from '../backends/wasm/function';
import type { Arrays } from '../runtime/arrays';
import { Numbering } from '../stack/draft';

/** The weight of code that may be thrown away before nothing more is taken for granted. */
const mostWaste = 30_000;

export class Speculation {
  private readonly assumptions = { numbers: new Numbering(), failed: new Set<string>() };
  private windows: readonly Window[] = [];
  private marked = false;
  private stale = true;
  /** The weight of all code that has been compiled, and of the part of it that has been thrown away. */
  private compiled = 0;
  private waste = 0;

  constructor(private readonly arrays: Arrays) {
    // Reading an element opens a first window, which is all that most programs need.
    arrays.windows.forEach((_, array) => arrays.fetch(array, 0n));
  }

  /** What some new code of this weight may assume. */
  grant(weight: number): Pick<WasmEnvironment, 'marked' | 'windows' | 'assumptions'> {
    const { marked, windows, assumptions } = this;
    this.compiled += weight;
    return this.waste > mostWaste ? { marked } : { marked, windows, assumptions };
  }

  giveUp(assumption: number): void {
    this.assumptions.failed.add(this.assumptions.numbers.names[assumption]);
    this.stale = true;
  }

  /** Whether the code so far must go. If so, the speculation is brought up to date. */
  revised(): boolean {
    const { windows, marked } = this.arrays;
    const moved =
      this.waste <= mostWaste && windows.some(({ elements }, i) => elements.length !== this.windows[i]?.length);
    if (!this.stale && !moved && marked() === this.marked) return false;
    this.windows = windows.map(({ low, elements }) => ({ low, length: elements.length, base: elements.byteOffset }));
    [this.marked, this.stale, this.waste] = [marked(), false, this.compiled];
    return true;
  }
}
