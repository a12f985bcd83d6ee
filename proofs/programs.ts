// `trace`, `wp` and `verify` as functions. Whatever can be rejected gives an `Either`.
import type { Either } from 'fp-ts/Either';
import * as t from 'io-ts';
import { asProgram, prepared, type RunOptions } from '../compiler/library';
import { decoded, Seconds, Whole } from '../compiler/options';
import type { Program } from '../compiler/program';
import type { Action } from '../theories/terms/action';
import type { Datum } from '../theories/terms/domain';
import { onHeap } from '../theories/terms/domain';
import { showData } from '../theories/terms/sort';
import { attempt, attemptLater, orThrow, reject, type Diagnostic } from '../theories/text/diagnostic';
import { sourceOf } from '../theories/text/source';
import { withSolver } from './solver/solver';
import { reportOf, type TraceReport, type Wanted } from './trace/report';
import { trace as traceAction } from './trace/trace';
import { readCondition } from './verify/conditions';
import { placesOf } from './verify/show';
import type { Limits, Triple } from './verify/triple';
import { verify as verifyTriple } from './verify/verify';
import { wp as wpOfAction, type Precondition } from './verify/wp';

export type TraceOptions = Omit<RunOptions, 'via' | 'optimise'> & Wanted;

/** A run that fails keeps its trace so far, and has an `error`. */
export interface Traced extends TraceReport {
  readonly output: string;
  readonly values: readonly Datum[];
  /** Takes the place of the values if any is a heap value. */
  readonly printed?: readonly string[];
  readonly error?: Diagnostic;
}

export function trace(subject: Program | Action, options: TraceOptions = {}): Either<Diagnostic, Traced> {
  return attempt(() => {
    const { program, setup, output } = orThrow(prepared(subject, options));
    orThrow(decoded(t.type({ first: Whole }), options));
    const run = traceAction(program.resolved, setup);
    const report = reportOf(run, { first: options.first, cells: run.failure ? [] : options.cells });
    const values = run.values.map(({ datum }) => datum);
    const { target } = program.resolved;
    const results = onHeap(target) ? { values: [], printed: showData(target, values, 'print') } : { values };
    return { ...report, output: output(), ...results, error: run.failure };
  });
}

export interface VerifyOptions {
  readonly pre?: string;
  readonly post: string;
  /** How far to unroll a loop without an invariant, or a recursion. */
  readonly unroll?: number;
  /** How many seconds the solver may take. */
  readonly timeout?: number;
}

function question(subject: Program | Action, { pre, post, unroll, timeout }: VerifyOptions): [Triple, Limits] {
  orThrow(decoded(t.type({ unroll: Whole, timeout: Seconds }), { unroll, timeout }));
  const program = orThrow(asProgram(subject)).resolved;
  if (program.source !== '') reject('an action that consumes values cannot be verified');
  const read = (name: string, text: string): Action => readCondition(sourceOf(name, text), program);
  const triple = { pre: pre === undefined ? undefined : read('pre', pre), program, post: read('post', post) };
  return [triple, { bound: unroll, milliseconds: timeout && 1000 * timeout }];
}

/** A store names array elements as `a[3]`, so `run` takes it as it is. */
export type Verification =
  | { readonly kind: 'verified'; readonly vacuous: boolean }
  | { readonly kind: 'refuted'; readonly store: ReadonlyMap<string, bigint>; readonly fault?: Diagnostic }
  | { readonly kind: 'undecided'; readonly reasons: readonly Diagnostic[] };

export function verify(subject: Program | Action, options: VerifyOptions): Promise<Either<Diagnostic, Verification>> {
  return attemptLater(async () => {
    const [triple, limits] = question(subject, options);
    const verdict = await withSolver((solver) => verifyTriple(triple, solver, limits));
    if (verdict.kind !== 'refuted') return verdict;
    const found = verdict.counterexample;
    const fault = 'fault' in found ? found.fault : undefined;
    return { kind: 'refuted', store: new Map(placesOf(found.initial)), fault };
  });
}

export function wp(
  subject: Program | Action,
  options: Omit<VerifyOptions, 'pre'>,
): Promise<Either<Diagnostic, Precondition>> {
  return attemptLater(() => {
    const [{ program, post }, limits] = question(subject, options);
    return withSolver((solver) => wpOfAction(program, post, solver, limits));
  });
}
