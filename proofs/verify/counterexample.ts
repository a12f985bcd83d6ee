// The solver only proposes an initial store. It is a counterexample once a real run from it has gone wrong.
import { range } from '../../theories/collections';
import { cannotQuantify } from '../../theories/extensions/assertions';
import type { Host, Memory } from '../../theories/model/run';
import { runModel } from '../../theories/model/scott';
import type { Action } from '../../theories/terms/action';
import type { Names } from '../../theories/terms/names';
import { attempt, stop, type Diagnostic } from '../../theories/text/diagnostic';
import { equationsIn, modelFor } from './analysis';
import type { Prover } from './prover';
import { stateOf } from './state';
import { integerOf, type Term } from './terms';
import { namesIn, type Triple } from './triple';

/** A store that meets the precondition; and the run's fault, or its final store, which fails the postcondition. */
export type FailingStart = { readonly initial: Memory } & ({ readonly fault: Diagnostic } | { readonly final: Memory });

const mostSteps = 50_000;
const [mostShrinks, mostGuesses] = [60, 200];
/** The sizes of the stores that are looked for first, since they are easier to read and quicker to run. */
const sizes = [3, 12];

/** A run that reads depends on more than its store, so it confirms nothing. */
const host: Host = { read: () => stop('the run reads'), write: () => undefined };

const restricted = <Item>(map: ReadonlyMap<string, Item>, names: Names): Map<string, Item> =>
  new Map([...map].filter(([name]) => names.has(name)));

export class Refuter {
  private readonly cells: Names;
  private readonly arrays: Names;

  constructor(
    private readonly triple: Triple,
    private readonly prover: Prover,
  ) {
    [this.cells, this.arrays] = [namesIn(triple, 'cell'), namesIn(triple, 'array')];
  }

  /** Tries stores in which `violation` holds: small ones, and then the one that the solver first `proposed`, if it did. */
  async among(violation: Term, proposed: Memory | undefined): Promise<FailingStart | undefined> {
    for (const largest of sizes) {
      const finding = await this.prover.find(violation, { largest, share: 1 / 20 });
      const found = finding.kind === 'possible' ? await this.tried(finding.memory) : undefined;
      if (found !== undefined) return found;
    }
    return proposed && this.tried(proposed);
  }

  /** Where the solver is lost, as among products of unknowns, a run from some small store may still go wrong. */
  async guessed(pre: Term): Promise<FailingStart | undefined> {
    const equations = equationsIn(pre);
    let seed = 1;
    for (let guess = 0; guess < mostGuesses && !this.prover.outOfTime; guess++) {
      const size = 4 + (guess >> 1);
      // Mostly positive, as preconditions mostly ask.
      const integer = (): bigint => BigInt(((seed = (seed * 48271) % 0x7fffffff) % size) - (size >> 2));
      const store = new Map([...this.cells].map((name) => [name, integer()]));
      for (const [cell, value] of equations)
        store.set(cell, (value.kind === 'cell' ? store.get(value.name) : integerOf(value)) ?? integer());
      const arrays = new Map(
        [...this.arrays].map((name) => [name, new Map(range(size).map((i) => [BigInt(i), integer()]))]),
      );
      const found = await this.tried({ store, arrays }, mostSteps / 50);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private async tried({ store, arrays }: Memory, steps = mostSteps): Promise<FailingStart | undefined> {
    const whole = new Map([...[...this.cells].map((name) => [name, 0n] as const), ...store]);
    const found = await this.confirm({ store: whole, arrays }, steps);
    return found && this.shrunk(found);
  }

  private async confirm(initial: Memory, steps = mostSteps): Promise<FailingStart | undefined> {
    const { pre, program, post } = this.triple;
    if (pre !== undefined && (await this.holdsIn(initial, pre)) !== true) return undefined;
    const run = attempt(() => runModel(program, { ...initial, host, steps }));
    if (run._tag === 'Left') return run.left.kind === 'fault' ? { initial, fault: run.left } : undefined;
    const final = {
      store: restricted(run.right.store, this.cells),
      arrays: restricted(run.right.arrays(), this.arrays),
    };
    return (await this.holdsIn(final, post)) === false ? { initial, final } : undefined;
  }

  /** `undefined` if it cannot be told. */
  private async holdsIn(memory: Memory, condition: Action): Promise<boolean | undefined> {
    const run = attempt(() => runModel(condition, memory).values[0] === true);
    if (run._tag === 'Right') return run.right;
    if (run.left.message !== cannotQuantify) return run.left.kind === 'fault' ? false : undefined;

    const model = modelFor(this.triple, { bound: 0, invariants: false });
    const state = stateOf(model.table, memory, this.cells, this.arrays);
    const closed = attempt(() => model.condition(condition, state));
    const kind = closed._tag === 'Left' ? 'unknown' : (await this.prover.find(closed.right, { share: 1 / 15 })).kind;
    return kind === 'unknown' ? undefined : kind === 'possible';
  }

  /** Clears what it can of each array, in ever smaller pieces. */
  private async shrunk(found: FailingStart): Promise<FailingStart> {
    let tries = 0;
    for (const [name, array] of found.initial.arrays) {
      const indices = [...array.keys()].filter((index) => array.get(index) !== 0n).sort((a, b) => (a < b ? -1 : 1));
      const pieces = indices.length === 0 ? [] : [indices];
      for (const piece of pieces) {
        if (++tries > mostShrinks || this.prover.outOfTime) return found;
        const rest = new Map(found.initial.arrays.get(name));
        for (const index of piece) rest.delete(index);
        const smaller = await this.confirm({ ...found.initial, arrays: new Map(found.initial.arrays).set(name, rest) });
        if (smaller !== undefined) found = smaller;
        else if (piece.length > 1) pieces.push(piece.slice(0, piece.length >> 1), piece.slice(piece.length >> 1));
      }
    }
    return found;
  }
}
