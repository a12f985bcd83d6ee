// When a region is worth compiling: once the run has lost as much time in it as compiling it will take.
import { loopsOf, type Loops } from '../backends/loops';
import { labelAt } from '../stack/code';
import type { Machine } from '../stack/state';

/** In milliseconds. Node takes several of them to load `performance`. */
export const now = (): number => (typeof process === 'undefined' ? performance.now() : process.uptime() * 1000);

/** A guess at the milliseconds that compiling a function takes, which grows faster than its weight. */
export function costOf(weight: number): number {
  return 0.006 * weight * (1 + weight / 60_000);
}

/** The usual weight of an instruction. */
const instructionWeight = 2.5;

/** How many of the loops around a place are charged. */
const mostCharged = 32;

export class Heat {
  private readonly loops: Loops;
  /** By the address of a loop: the milliseconds spent within it, other than in fast code. */
  private readonly lost = new Map<number, number>();
  private since = now();

  constructor(private readonly machine: Machine) {
    this.loops = loopsOf(machine.program);
  }

  /** Fast code has just run. */
  restart(): void {
    this.since = now();
  }

  /**
   * Charges the time since then to a loop and to those around it, and gives the first's total. An outer loop may have few
   * rounds, so it need not wait for more of them once it has cost enough.
   */
  charge(address: number): number {
    const { program, state } = this.machine;
    const spent = -this.since + (this.since = now());
    let head: number | undefined = address;
    for (let level = 0; level < mostCharged && head !== undefined; level++, head = this.loops.parents.get(head)) {
      const [before, end] = [this.lost.get(head) ?? 0, this.loops.ends.get(head) ?? head];
      const cost = costOf(instructionWeight * (end - head));
      this.lost.set(head, before + spent);
      if (level > 0 && before <= cost && before + spent > cost) state.waits[labelAt(program, head)] = 0;
    }
    return this.lost.get(address) ?? 0;
  }
}
