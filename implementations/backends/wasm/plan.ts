// The checks that a function leaves out, because one test stands for many. Such a test may fail where none of the checks
// would have, so each is an assumption.
import { withCursors } from '../cursors';
import { applicationsIn } from '../formulas';
import { countedLoopsOf, coveredBy, type CountedLoop } from '../hoisting';
import { withConstant, type PlannedStatement, type RegisterStatement } from '../statement';

export const cursorAssumption = (array: number): string => `window for a cursor in ${array}`;
export const loopAssumption = (address: number): string => `window for the loop at ${address}`;

/** Whether an assumption that has failed may hold once a window is wider. */
export const concernsWindows = (assumption: string): boolean => assumption.startsWith('window ');

export interface Plan {
  readonly statements: readonly PlannedStatement[];
  /** The loops that their copies have replaced, by address. */
  readonly counted: ReadonlyMap<number, CountedLoop>;
}

/** Other primitives may emit code, or use the scratch local, and so cannot be parts of one expression. */
function isPlain({ bound, steps, factors, requirements }: CountedLoop): boolean {
  return [bound, ...steps, ...factors, ...requirements.map(({ formula }) => formula)]
    .flatMap(applicationsIn)
    .every(({ statement }) => statement.kind !== 'primitive' || withConstant(statement.primitive.plain, statement));
}

function decided(statement: PlannedStatement): PlannedStatement[] {
  if (statement.kind !== 'unless' || statement.holds === undefined) return [statement];
  const { label, address, slots } = statement;
  return statement.holds ? [] : [{ kind: 'jump', label, address, slots, operands: [] }];
}

export function planOf(statements: readonly RegisterStatement[], mayAssume: (assumption: string) => boolean): Plan {
  const loops = countedLoopsOf(statements);
  for (const [head, loop] of loops)
    if (!mayAssume(loopAssumption(statements[head].address)) || !isPlain(loop)) loops.delete(head);
  const covered = coveredBy(loops, statements.length);
  const planned = withCursors(statements, (array, i) => !covered[i] && mayAssume(cursorAssumption(array)));
  return {
    statements: planned.flatMap((statement, i) => loops.get(i)?.copy.flatMap(decided) ?? (covered[i] ? [] : statement)),
    counted: new Map([...loops].map(([head, loop]) => [statements[head].address, loop])),
  };
}
