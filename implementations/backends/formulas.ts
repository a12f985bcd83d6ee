// What some statements compute, in terms of what the locations held before them.
import { valueOperators, type ValueOperatorName } from '../../theories/terms/value-operators';
import { computationOf } from '../installed';
import type { Computation } from '../machine-code';
import type { Interval } from './intervals';
import { isAt, keyOf, type Location, type Operand, type RegisterStatement, type StatementOf } from './statement';

type Applying = StatementOf<'compute' | 'primitive' | 'unless'>;

export interface Application {
  readonly kind: 'application';
  /** The statement that makes it; or just an operator, for arithmetic of our own. */
  readonly statement: Applying | { readonly kind: 'own'; readonly operator: Computation };
  readonly operands: readonly Formula[];
  readonly size: number;
}

export type Formula = Operand | Application;

/** A relation that must come out one way, an index that must lie in an array's window, or a number in a range. */
export type Condition = { readonly formula: Formula } & (
  { readonly holds: boolean } | { readonly array: number } | { readonly range: Interval }
);

const largestFormula = 64;

const sizeOf = (operands: readonly Formula[]): number =>
  operands.reduce((sum, operand) => sum + (operand.kind === 'application' ? operand.size : 1), 1);

export function application(statement: Applying, operands: readonly (Formula | undefined)[]): Application | undefined {
  if (!operands.every((operand) => operand !== undefined)) return undefined;
  const size = sizeOf(operands);
  return size > largestFormula ? undefined : { kind: 'application', statement, operands, size };
}

export const numeral = (value: bigint | number): Operand => ({ kind: 'constant', value: BigInt(value) });

export const computation = (name: ValueOperatorName): Computation => computationOf(valueOperators[name]);

/** It is never checked for overflow, so the conditions before it must rule that out. */
export function combined(a: Formula, name: ValueOperatorName, b: Formula): Formula {
  const operator = computation(name);
  if (a.kind === 'constant' && b.kind === 'constant') return numeral(operator.run(a.value, b.value));
  return { kind: 'application', statement: { kind: 'own', operator }, operands: [a, b], size: sizeOf([a, b]) };
}

export function substituted(formula: Formula, value: (location: Location) => Formula): Formula {
  if (formula.kind !== 'application') return formula.kind === 'constant' ? formula : value(formula);
  const operands = formula.operands.map((operand) => substituted(operand, value));
  return { ...formula, operands, size: sizeOf(operands) };
}

/** A formula with a value in place of one location. */
export function given(formula: Formula, location: Location, value: Formula): Formula {
  return substituted(formula, (other) => (isAt(other, location) ? value : other));
}

/** Whether two formulas are one location. */
export function isLocation(a: Formula, b: Formula): boolean {
  return a.kind !== 'application' && b.kind !== 'application' && b.kind !== 'constant' && isAt(a, b);
}

export function operatorOf(formula: Formula | undefined): Computation | undefined {
  return formula?.kind === 'application' && 'operator' in formula.statement ? formula.statement.operator : undefined;
}

/** Whether two formulas are spelled alike. Neither may fetch an element or read input. */
export function isSame(a: Formula, b: Formula): boolean {
  if (a.kind === 'constant' && b.kind === 'constant') return a.value === b.value;
  if (a.kind !== 'application' || b.kind !== 'application') return isLocation(a, b);
  const [x, y] = [a, b].map(({ statement }) =>
    statement.kind === 'primitive' ? statement.primitive : statement.operator,
  );
  return x === y && a.operands.every((operand, i) => isSame(operand, b.operands[i]));
}

export interface Element {
  readonly array: number;
  readonly index: Formula;
}

/** The element that a formula fetches, if that is all that it does. */
export function elementOf(formula: Formula): Element | undefined {
  if (formula.kind !== 'application' || formula.statement.kind !== 'primitive') return undefined;
  const { primitive, subject } = formula.statement;
  return primitive.subscripts ? { array: subject, index: formula.operands[0] } : undefined;
}

/** The applications in a formula, inner ones first. */
export function applicationsIn(formula: Formula): Application[] {
  return formula.kind === 'application' ? [...formula.operands.flatMap(applicationsIn), formula] : [];
}

export function locationsIn(formula: Formula): Location[] {
  if (formula.kind === 'application') return formula.operands.flatMap(locationsIn);
  return formula.kind === 'constant' ? [] : [formula];
}

/** The locations that a formula does arithmetic on. */
export function factorsOf(formula: Formula): Formula[] {
  return applicationsIn(formula)
    .filter((part) => (operatorOf(part)?.arithmetic ?? 'neither') !== 'neither')
    .flatMap(({ operands }) => operands.filter(({ kind }) => kind === 'cell' || kind === 'register'));
}

/** What the locations hold, by key: nothing is known of one that maps to `undefined`, and an absent one is unchanged. */
export type Contents = Map<number, Formula | undefined>;

export function valueIn(contents: Contents, operand: Operand): Formula | undefined {
  return operand.kind !== 'constant' && contents.has(keyOf(operand)) ? contents.get(keyOf(operand)) : operand;
}

/** Notes what a statement assigns. Gives that, or the test of an `unless`. */
export function perform(contents: Contents, statement: RegisterStatement): Formula | undefined {
  const operands = statement.operands.map((operand) => valueIn(contents, operand));
  if (statement.kind === 'unless') return statement.operator ? application(statement, operands) : operands[0];
  if (!('to' in statement) || statement.to === undefined) return undefined;
  const applies = statement.kind === 'compute' || statement.kind === 'primitive';
  const value = applies ? application(statement, operands) : statement.kind === 'move' ? operands[0] : undefined;
  contents.set(keyOf(statement.to), value);
  return value;
}
