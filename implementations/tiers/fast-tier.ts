// Hands the machine's state to WebAssembly, and takes it back.
import { entry } from '../../theories/collections';
import { attempt } from '../../theories/text/diagnostic';
import { loopsOf } from '../backends/loops';
import { fits } from '../backends/statement';
import { touchedBy, Units, type CodeUnit } from '../backends/unit';
import { assemble } from '../backends/wasm/assemble';
import type { HostFunction } from '../backends/wasm/context';
import { failedAssumptionAt, fuelAt, stoppedAt } from '../backends/wasm/layout';
import { isCallable } from '../backends/wasm/limits';
import { regionModule } from '../backends/wasm/module';
import { importModule } from '../backends/wasm/text';
import type { Runtime } from '../runtime';
import type { Machine } from '../stack/state';
import { needsPauses, unrollLoops } from './engine';
import { takeFrames } from './frames';
import { costOf, Heat, now } from './heat';
import type { SharedMemory } from './shared-memory';
import { Speculation } from './speculation';

interface CompiledUnit {
  readonly unit: CodeUnit;
  readonly cells: readonly number[];
  readonly written: readonly number[];
  readonly callees: readonly CodeUnit[];
  /** Its code so far, by the list of the cells that were too large for it; `null` if the engine would refuse it. */
  readonly variants: Map<string, (() => void) | null>;
  /** A large region is compiled only when the run has lost as much time in it as that will take. */
  readonly cost: number;
}

/**
 * How much code can be compiled, by weight: before anything is known to be hot; the same for code that lies mostly in nested
 * loops, which would otherwise be compiled again with each loop around it; in all; and in one function.
 */
const budgets = { cold: 10_000, nested: 80_000, hot: 1_000_000, function: 200_000 };

const mostVariants = 4;

/** Loops in one module. */
const mostUnrolled = 100;

/** Some milliseconds' worth. */
const roundsToPause = 2 ** 22;

function weightOf(units: readonly CodeUnit[]): number {
  return units.reduce((sum, { weight }) => sum + weight, 0);
}

function hostFunctionsOf({ channels, texts }: Runtime): Record<HostFunction, CallableFunction> {
  return {
    hasint: () => {
      const next = channels.peekInt();
      return typeof next === 'bigint' && fits(next);
    },
    readint: channels.takeInt,
    readbyte: channels.readByte,
    eof: channels.ended,
    writeint: channels.writeHalves,
    writebyte: channels.writeByte,
    writetext: (text: number) => channels.writeBytes(texts[text]),
  };
}

export class FastTier {
  private readonly units: Units;
  private readonly metered: boolean;
  /** By address; `null` for one that is too large. */
  private readonly compiledUnits = new Map<number, CompiledUnit | null>();
  private readonly speculation: Speculation;
  private readonly heat: Heat;

  constructor(
    private readonly machine: Machine,
    private readonly shared: SharedMemory,
  ) {
    this.units = new Units(machine.program);
    this.speculation = new Speculation(machine.runtime.arrays);
    this.heat = new Heat(machine);
    this.metered = machine.state.fuel !== Infinity;
  }

  /** Runs the region that starts where the machine stands, if it can. Gives the milliseconds spent in its code. */
  visit(): number | undefined {
    const { program, state } = this.machine;
    if (this.speculation.revised()) this.compiledUnits.clear();
    const region = entry(this.compiledUnits, state.address, () => this.plan(state.address));
    const lost = this.heat.charge(state.address);
    if (region === null || (lost < region.cost && region.variants.size === 0)) return undefined;
    const slots = state.stack.length - (program.heights[state.address] - region.unit.floor);
    if (!state.stack.slice(slots).every(fits)) return undefined;

    // A cell that is too large need not keep the run out, since the code may never come to it.
    const large = region.cells.filter((cell) => !fits(state.cells[cell]));
    const key = large.join();
    if (key !== '' && !region.variants.has(key) && region.variants.size >= mostVariants) return undefined;
    const code = entry(region.variants, key, () => this.compile(region, new Set(large)));
    if (code === null) return undefined;

    this.handOver(region, state.stack.splice(slots));
    this.heat.charge(state.address);
    const start = now();
    code();
    const spent = now() - start;
    this.heat.restart();
    this.takeBack(region, large);
    return spent;
  }

  private budgetAtStart({ from, to }: CodeUnit): number {
    const nested = loopsOf(this.machine.program)
      .depths.subarray(from, to)
      .filter((depth) => depth > 1);
    return 2 * nested.length > to - from ? budgets.nested : budgets.cold;
  }

  private plan(address: number): CompiledUnit | null {
    const unit = this.units.region(address);
    // A `loop` that nothing jumps back to only counts a step.
    if (unit.to === address + 1) return null;
    const wanted = this.units.calledBy(unit);
    let budget = (address === 0 ? this.budgetAtStart(unit) : budgets.hot) - unit.weight;
    const callees = wanted
      .filter(({ routine }) => isCallable(this.machine.program.routines[routine]))
      .filter(({ weight }) => weight <= budgets.function && (budget -= weight) >= 0);
    if (unit.weight > budgets.function || (address === 0 && budget < 0)) return null;

    const { cells, written } = touchedBy([unit, ...wanted]);
    const units = [unit, ...callees];
    const atOnce = address === 0 || weightOf(units) <= budgets.cold;
    const cost = atOnce ? 0 : units.reduce((time, { weight }) => time + costOf(weight), 0);
    return { unit, callees, cells: [...cells], written: [...written], variants: new Map(), cost };
  }

  private compile({ unit, callees }: CompiledUnit, largeCells: ReadonlySet<number>): (() => void) | null {
    const [{ program, runtime }, { layout, memory }] = [this.machine, this.shared];
    const assumed = this.speculation.grant(weightOf([unit, ...callees]));
    const env = { program, layout, units: this.units, metered: this.metered, largeCells, ...assumed };
    const pauseAfter = needsPauses() ? roundsToPause : undefined;
    const bytes = attempt(() => assemble(regionModule(unit, callees, { ...env, pauseAfter }), true));
    if (bytes._tag === 'Left') return null;
    const loops = [unit, ...callees].flatMap(({ from, to }) =>
      program.code.slice(from, to).filter(({ op }) => op === 'loop'),
    );
    unrollLoops(loops.length <= mostUnrolled);
    const module = new WebAssembly.Module(bytes.right);
    const imports = { [importModule]: { memory, ...hostFunctionsOf(runtime) } };
    return new WebAssembly.Instance(module, imports).exports.region as () => void;
  }

  private handOver({ cells }: CompiledUnit, slots: readonly bigint[]): void {
    const { state, runtime } = this.machine;
    const { view, layout } = this.shared;
    for (const cell of cells) view.setBigInt64(layout.cell(cell), state.cells[cell], true);
    slots.forEach((value, i) => view.setBigInt64(layout.frames + 8 * i, value, true));
    if (this.metered) view.setBigInt64(fuelAt, BigInt(state.fuel), true);
    view.setUint32(stoppedAt, 0, true);
    view.setUint32(layout.caller, runtime.caller, true);
    view.setInt32(failedAssumptionAt, -1, true);
    this.shared.publish(runtime.arrays.windows);
  }

  private takeBack({ unit, callees, written }: CompiledUnit, large: readonly number[]): void {
    const { state } = this.machine;
    const { view, layout } = this.shared;
    for (const cell of written)
      if (!large.includes(cell)) state.cells[cell] = view.getBigInt64(layout.cell(cell), true);
    if (this.metered) state.fuel = Number(view.getBigInt64(fuelAt, true));
    const failed = view.getInt32(failedAssumptionAt, true);
    if (failed >= 0) {
      this.speculation.giveUp(failed, weightOf([unit, ...callees]));
      this.compiledUnits.delete(unit.from);
    }

    this.machine.runtime.caller = view.getUint32(layout.caller, true);

    takeFrames(this.machine, this.shared, unit);
  }
}
