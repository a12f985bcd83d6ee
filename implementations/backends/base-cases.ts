// Most calls of a recursive routine may end at its first test. A caller can make that test itself, and spare the call.
import { entry } from '../../theories/collections';
import type { StackProgram } from '../stack/code';
import { locationsIn, perform, substituted, valueIn, type Contents, type Formula } from './formulas';
import { statementsOf } from './registers';
import { cellAt, keyOf, type RegisterStatement, type StatementOf } from './statement';

/** If the test comes out this way, the routine only gives the result. */
export interface BaseCase {
  readonly test: Formula;
  readonly holds: boolean;
  readonly result: Formula;
}

/** Goes on from a statement, through nothing that can fail, to a test or a return. */
function walk(statements: readonly RegisterStatement[], from: number, contents: Contents): number | undefined {
  for (let i = from; i >= 0 && i < statements.length; i++) {
    const statement = statements[i];
    if (statement.kind === 'unless' || statement.kind === 'return') return i;
    if (statement.kind === 'jump') i = placeOf(statements, statement.label) ?? -2;
    else if (statement.kind === 'move') perform(contents, statement);
    else if (statement.kind !== 'label' && statement.kind !== 'loop') return undefined;
  }
  return undefined;
}

/** Nothing for the head of a loop. */
function placeOf(statements: readonly RegisterStatement[], label: number): number | undefined {
  const place = statements.findIndex((it) => it.kind === 'label' && it.label === label);
  return place < 0 ? undefined : place;
}

function baseCaseOf(program: StackProgram, routine: number): BaseCase | undefined {
  const { start, end, sort, recursive, privates } = program.routines[routine];
  if (!recursive || sort.target.length !== 1) return undefined;
  const [{ statements }, contents] = [statementsOf(program, start, end), new Map() as Contents];
  const place = walk(statements, 0, contents) ?? -1;
  const first: RegisterStatement | undefined = statements[place];
  const test = first?.kind === 'unless' ? perform(contents, first) : undefined;
  if (first?.kind !== 'unless' || test === undefined) return undefined;
  for (const holds of [true, false]) {
    const after = new Map(contents);
    const last = walk(statements, holds ? place + 1 : (placeOf(statements, first.label) ?? -1), after) ?? -1;
    const result = statements[last]?.kind === 'return' ? valueIn(after, statements[last].operands[0]) : undefined;
    const isLocal = [...after.keys()].every((key) => key >= 0 || privates.some((cell) => keyOf(cellAt(cell)) === key));
    if (result && isLocal && [test, result].flatMap(locationsIn).every(({ kind }) => kind === 'register'))
      return { test, holds, result };
  }
  return undefined;
}

const known = new WeakMap<StackProgram, Map<number, { readonly found?: BaseCase }>>();

/** The base case of a call, over its arguments. It takes no step, so it is not for code that counts them. */
export function baseCaseAt(
  program: StackProgram,
  { instruction, operands }: StatementOf<'call'>,
): BaseCase | undefined {
  if (program.heap) return undefined;
  const routines = entry(known, program, () => new Map<number, { readonly found?: BaseCase }>());
  const { found } = entry(routines, instruction.routine, () => ({ found: baseCaseOf(program, instruction.routine) }));
  const applied = (formula: Formula): Formula => substituted(formula, ({ index }) => operands[index]);
  return found && { test: applied(found.test), holds: found.holds, result: applied(found.result) };
}
