// A test that stands for many checks may fail where none of them would have. So here each is an assumption, and a counted
// loop is only its copy.
import type { CountedLoop, Step } from '../counted-loop';
import { planOf } from '../plan';
import type { RegisterCode } from '../registers';
import type { PlannedStatement } from '../statement';
import { isPlain, type WasmScope } from './formulas';
import { withoutIdleTests, type IdleContext } from './idle-arms';
import { canSum } from './sums';

export const cursorAssumption = (array: number): string => `window for a cursor in ${array}`;
export const loopAssumption = (address: number): string => `window for the loop at ${address}`;
/** Sums are wasted if the code stops before it has used them. */
export const sumsAssumption = (address: number): string => `window for the sums at ${address}`;

/** Whether an assumption that has failed may hold once a window is wider. */
export const concernsWindows = (assumption: string): boolean => assumption.startsWith('window ');

export interface WasmPlan extends RegisterCode {
  readonly statements: readonly PlannedStatement[];
  /** The loops that their copies have replaced, by address. */
  readonly counted: ReadonlyMap<number, CountedLoop>;
}

export function wasmPlanOf(
  code: RegisterCode,
  scope: Pick<WasmScope, 'metered' | 'width'> & IdleContext,
  mayAssume: (assumption: string) => boolean,
): WasmPlan {
  const { steps, registers } = planOf(code, {
    metered: scope.metered,
    allowsLoop: ({ address, bound, conditions }) =>
      mayAssume(loopAssumption(address)) && isPlain(bound) && conditions.every(({ formula }) => isPlain(formula)),
    allowsSums: ({ address, sums }) =>
      sums !== undefined && mayAssume(sumsAssumption(address)) && canSum(sums, (array) => scope.width(array)),
    allowsCursor: (array) => mayAssume(cursorAssumption(array)),
  });
  const counted = new Map<number, CountedLoop>();
  const copied = (step: Step): PlannedStatement | PlannedStatement[] =>
    step.kind === 'counted' ? (counted.set(step.address, step), step.copy.flatMap(copied)) : step;
  return { statements: withoutIdleTests(steps.flatMap(copied), scope), registers, counted };
}
