// The checks that a function leaves out, because one test stands for many.
import { holdsLoops, type CountedLoop, type Step } from './counted-loop';
import { withoutBranches } from './counting';
import { withCursors } from './cursors';
import { countedLoopOf, type FaultsAt } from './hoisting';
import { interchanged } from './interchange';
import type { RegisterCode } from './registers';
import { register, type Location, type RegisterStatement } from './statement';

export interface PlanOptions {
  /** Whether the code counts its steps, and so may skip no round. */
  readonly metered: boolean;
  /** Whether overflow checks alone are no reason to copy a loop. */
  readonly sparing?: boolean;
  readonly allowsLoop?: (loop: CountedLoop) => boolean;
  readonly allowsSums?: (loop: CountedLoop) => boolean;
  readonly allowsCursor?: (array: number) => boolean;
}

export interface Plan {
  readonly steps: readonly Step[];
  /** Registers are numbered below this. */
  readonly registers: number;
}

const longestLoop = 200;

function faultsIn(statements: readonly RegisterStatement[]): FaultsAt {
  const places = new Map<RegisterStatement | number, number>();
  statements.forEach((it, i) =>
    it.kind === 'unless' ? places.set(it, i) : it.kind === 'label' && places.set(it.label, i),
  );
  return (place) => {
    let i = (places.get(place) ?? statements.length) + 1;
    while (['move', 'compute', 'label'].includes(statements[i]?.kind)) i++;
    return statements[i]?.kind === 'fault';
  };
}

/** For the index of each loop's last jump back, that of its head. */
function headsOf(statements: readonly RegisterStatement[]): Map<number, number> {
  const [heads, ends] = [new Map<number, number>(), new Map<number, number>()];
  statements.forEach((statement, i) => {
    if (statement.kind === 'loop') heads.set(statement.label, i);
    const head = statement.kind === 'jump' || statement.kind === 'unless' ? heads.get(statement.label) : undefined;
    if (head !== undefined) ends.set(head, i);
  });
  return new Map([...ends].map(([head, end]) => [end, head]));
}

/** C has each counted loop twice, so only two levels are counted. */
const isNest = (step: Step): boolean => step.kind === 'counted' && holdsLoops(step.original);

function improved(loop: CountedLoop, { metered, allowsSums }: PlanOptions, spare: () => Location): CountedLoop {
  const turned = metered ? loop : interchanged(loop, spare);
  return withoutBranches(turned.sums && (allowsSums?.(turned) ?? true) ? turned : loop, spare, metered);
}

function withCountedLoops(
  statements: readonly RegisterStatement[],
  options: PlanOptions,
  spare: () => Location,
): readonly Step[] {
  const heads = headsOf(statements);
  if (heads.size === 0) return statements;
  const [steps, faultsAt] = [[] as Step[], faultsIn(statements)];
  statements.forEach((statement, i) => {
    steps.push(statement);
    const head = heads.get(i);
    if (head === undefined || i - head >= longestLoop) return;
    const start = steps.lastIndexOf(statements[head]);
    const loop = steps.slice(start);
    if (loop.findLastIndex(({ kind }) => kind === 'loop') !== 0 || loop.some(isNest)) return;
    const counted = countedLoopOf(loop, faultsAt, options.sparing === true);
    if (counted === undefined || options.allowsLoop?.(counted) === false) return;
    const best = improved(counted, options, spare);
    // Beside an inner loop, overflow checks cost too little to be worth a copy.
    if (!isNest(best) || best.indices.size > 0 || best.sums) steps.splice(start, loop.length, best);
  });
  return steps;
}

export function planOf({ statements, registers }: RegisterCode, options: PlanOptions): Plan {
  let used = registers;
  const steps = withCountedLoops(statements, options, () => register(used++));
  const outside = new Set<Step>(steps);
  const wanted = (array: number, i: number): boolean =>
    outside.has(statements[i]) && (options.allowsCursor?.(array) ?? true);
  const planned = withCursors(statements, wanted).filter((_, i) => outside.has(statements[i]));
  let next = 0;
  return { steps: steps.map((step) => (step.kind === 'counted' ? step : planned[next++])), registers: used };
}
