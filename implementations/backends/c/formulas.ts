// Formulas and conditions, as C.
import type { Condition, Formula } from '../formulas';
import { exactly, largest, within, type Interval } from '../intervals';
import type { Operand } from '../statement';
import { arrayPieces } from './arrays';
import { piece, type CContext, type CExpression } from './context';
import { applied } from './expressions';
import { preamble } from './runtime';

export interface CScope extends CContext {
  readonly named: (operand: Operand) => string;
}

const hasBits = piece(preamble)`
/* Whether a number fits in so many bits, so that a little arithmetic on it cannot overflow. */
static inline int has_bits(Z value, int count) { return ((unsigned long long)value + (1ULL << (count - 1))) >> count == 0; }`;

/** The value of a formula, or the opposite truth value if it `fails`. Nothing in it is checked. */
export function expressionOf(formula: Formula, scope: CScope, fails = false): CExpression {
  if (formula.kind !== 'application') return { text: `${fails ? '!' : ''}${scope.named(formula)}` };
  const { statement } = formula;
  const operands = formula.operands.map((operand) => expressionOf(operand, scope));
  if (statement.kind !== 'primitive')
    return statement.operator ? applied(scope, statement.operator, operands, { safe: true, fails }) : operands[0];
  return { text: statement.primitive.c(scope, statement, operands[0].text, operands[1].text) };
}

/** The range has no upper end, or is that of some number of bits. */
export function testOfRange(value: string, { low, high }: Interval, { call }: CContext): string {
  return high === largest
    ? `${value} >= ${low}`
    : call(hasBits, 'has_bits', value, String((high - low).toString(2).length));
}

/** Nothing, if it plainly holds. */
function testOf(condition: Condition, scope: CScope): string | undefined {
  const { formula } = condition;
  if ('holds' in condition) return expressionOf(formula, scope, !condition.holds).text;
  const { text } = expressionOf(formula, scope);
  if ('array' in condition) return scope.call(arrayPieces.structure, 'in_window', text);
  if (formula.kind === 'constant' && within(exactly(formula.value), condition.range)) return undefined;
  return testOfRange(text, condition.range, scope);
}

export function testsOf(conditions: readonly Condition[], scope: CScope): string[] {
  return [...new Set(conditions.flatMap((condition) => testOf(condition, scope) ?? []))];
}

const longestLine = 100;

/** Statements that set a variable to whether all the conditions hold. */
export function testing(variable: string, conditions: readonly Condition[], scope: CScope): string[] {
  const lines: string[] = [];
  for (const test of testsOf(conditions, scope)) {
    const line = lines.at(-1);
    if (line !== undefined && line.length + test.length < longestLine) lines[lines.length - 1] += ` && ${test}`;
    else lines.push(`${variable} = ${line === undefined ? '' : `${variable} && `}${test}`);
  }
  return (lines.length === 0 ? [`${variable} = 1`] : lines).map((line) => `${line};`);
}
