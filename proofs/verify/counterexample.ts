// The solver only proposes an initial store. It is a counterexample once a real run from it has gone wrong.
import { range } from '../../theories/collections';
import { cannotQuantify } from '../../theories/extensions/assertions';
import type { Host, Memory } from '../../theories/model/run';
import { runModel } from '../../theories/model/scott';
import type { Action } from '../../theories/terms/action';
import { attempt, stop, type Diagnostic } from '../../theories/text/diagnostic';
import { equationsIn, modelFor, namesIn, type Triple } from './analysis';
import type { Prover } from './prover';
import { stateOf } from './state';
import { integerOf, type Term } from './terms';

/** A store that meets the precondition; and the run's fault, or its final store, which fails the postcondition. */
export type FailingStart = { readonly initial: Memory } & ({ readonly fault: Diagnostic } | { readonly final: Memory });

const mostSteps = 50_000;
const [mostShrinks, mostGuesses] = [60, 200];
/** The sizes of the stores that are looked for first, since they are easier to read and quicker to run. */
const sizes = [3, 12];

/** A run that reads depends on more than its store, so it confirms nothing. */
const host: Host = { read: () => stop('the run reads'), write: () => undefined };

/** `undefined` if it cannot be told. */
async function holdsIn(
  memory: Memory,
  condition: Action,
  triple: Triple,
  prover: Prover,
): Promise<boolean | undefined> {
  const run = attempt(() => runModel(condition, memory).values[0] === true);
  if (run._tag === 'Right') return run.right;
  if (run.left.message !== cannotQuantify) return run.left.kind === 'fault' ? false : undefined;

  const model = modelFor(triple, { bound: 0, invariants: false });
  const state = stateOf(model.table, memory, namesIn(triple, 'cell'), namesIn(triple, 'array'));
  const closed = attempt(() => model.condition(condition, state));
  const kind = closed._tag === 'Left' ? 'unknown' : (await prover.find(closed.right, { share: 1 / 15 })).kind;
  return kind === 'unknown' ? undefined : kind === 'possible';
}

async function confirm(
  initial: Memory,
  triple: Triple,
  prover: Prover,
  steps = mostSteps,
): Promise<FailingStart | undefined> {
  if (triple.pre !== undefined && (await holdsIn(initial, triple.pre, triple, prover)) !== true) return undefined;
  const run = attempt(() => runModel(triple.program, { ...initial, host, steps }));
  if (run._tag === 'Left') return run.left.kind === 'fault' ? { initial, fault: run.left } : undefined;
  const final = { store: run.right.store, arrays: run.right.arrays() };
  return (await holdsIn(final, triple.post, triple, prover)) === false ? { initial, final } : undefined;
}

/** Clears what it can of each array, in ever smaller pieces. */
async function shrunk(found: FailingStart, triple: Triple, prover: Prover): Promise<FailingStart> {
  let tries = 0;
  for (const [name, array] of found.initial.arrays) {
    const indices = [...array.keys()].filter((index) => array.get(index) !== 0n).sort((a, b) => (a < b ? -1 : 1));
    const pieces = indices.length === 0 ? [] : [indices];
    for (const piece of pieces) {
      if (++tries > mostShrinks || prover.outOfTime) return found;
      const rest = new Map(found.initial.arrays.get(name));
      for (const index of piece) rest.delete(index);
      const arrays = new Map(found.initial.arrays).set(name, rest);
      const smaller = await confirm({ ...found.initial, arrays }, triple, prover);
      if (smaller !== undefined) found = smaller;
      else if (piece.length > 1) pieces.push(piece.slice(0, piece.length >> 1), piece.slice(piece.length >> 1));
    }
  }
  return found;
}

/** Tries stores in which `violation` holds: small ones, and then the one that the solver first `proposed`, if it did. */
export async function counterexampleFor(
  violation: Term,
  proposed: Memory | undefined,
  triple: Triple,
  prover: Prover,
): Promise<FailingStart | undefined> {
  const cells = [...namesIn(triple, 'cell')];
  const tried = async ({ store, arrays }: Memory): Promise<FailingStart | undefined> => {
    const whole = new Map([...cells.map((name) => [name, 0n] as const), ...store]);
    const found = await confirm({ store: whole, arrays }, triple, prover);
    return found && shrunk(found, triple, prover);
  };
  for (const largest of sizes) {
    const finding = await prover.find(violation, { largest, share: 1 / 20 });
    const found = finding.kind === 'possible' ? await tried(finding.memory) : undefined;
    if (found !== undefined) return found;
  }
  return proposed && tried(proposed);
}

/** Where the solver is lost, as among products of unknowns, a run from some small store may still go wrong. */
export async function guessedCounterexample(
  pre: Term,
  triple: Triple,
  prover: Prover,
): Promise<FailingStart | undefined> {
  const [cells, arrays, equations] = [[...namesIn(triple, 'cell')], [...namesIn(triple, 'array')], equationsIn(pre)];
  let seed = 1;
  for (let guess = 0; guess < mostGuesses && !prover.outOfTime; guess++) {
    const size = 4 + (guess >> 1);
    // Mostly positive, as preconditions mostly ask.
    const integer = (): bigint => BigInt(((seed = (seed * 48271) % 0x7fffffff) % size) - (size >> 2));
    const store = new Map(cells.map((name) => [name, integer()]));
    for (const [cell, value] of equations)
      store.set(cell, (value.kind === 'cell' ? store.get(value.name) : integerOf(value)) ?? integer());
    const elements = arrays.map((name) => [name, new Map(range(size).map((i) => [BigInt(i), integer()]))] as const);
    const found = await confirm({ store, arrays: new Map(elements) }, triple, prover, mostSteps / 50);
    if (found !== undefined) return shrunk(found, triple, prover);
  }
  return undefined;
}
