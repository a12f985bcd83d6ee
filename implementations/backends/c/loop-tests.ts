// The tests at both ends of a counted loop, as C.
import type { Formula } from '../formulas';
import type { CountedLoop } from '../hoisting';
import { moderate } from '../magnitudes';
import { isAt, type Operand } from '../statement';
import { arrayPieces } from './arrays';
import { piece, type CContext, type CExpression } from './context';
import { applied } from './expressions';
import { preamble } from './runtime';

const isShort = piece(preamble)`
/* Whether a number fits in 32 bits, so that a little arithmetic on it cannot overflow. */
static inline int is_short(Z value) { return (unsigned long long)value + (1ULL << 31) < 1ULL << 32; }`;

const isModerate = piece(preamble)`
static inline int is_moderate(Z value) { return (unsigned long long)value + ${String(-moderate.low)}ULL <= ${String(moderate.high - moderate.low)}ULL; }`;

/** Such a constant needs no test, as a factor or as a step. */
const isSmall = (formula: Formula): boolean =>
  formula.kind === 'constant' && formula.value >= 0n && formula.value < 2n ** 31n;

/** All must hold for the copy of the loop to run. Each may be computed only if those before it hold. */
export function conditionsOf(counted: CountedLoop, context: CContext, named: (operand: Operand) => string): string[] {
  const { counter, bound, rising, strict } = counted;
  const first = { text: named(counter) };
  const expressionOf = (formula: Formula, count: CExpression = first, fails = false): CExpression => {
    if (formula.kind !== 'application') return isAt(formula, counter) ? count : { text: named(formula) };
    const { statement } = formula;
    const operands = formula.operands.map((operand) => expressionOf(operand, count));
    if (statement.kind !== 'primitive')
      return statement.operator ? applied(context, statement.operator, operands, { safe: true, fails }) : operands[0];
    return { text: statement.primitive.c(context, statement, operands[0].text, operands[1].text) };
  };
  const shortOfBound = (): CExpression =>
    bound.kind === 'constant'
      ? expressionOf({ ...bound, value: bound.value + (rising ? -1n : 1n) })
      : { text: `${expressionOf(bound).text} ${rising ? '-' : '+'} 1`, loose: true };
  const final = strict ? shortOfBound() : expressionOf(bound);

  const shorts = counted.factors
    .filter((factor) => !isSmall(factor))
    .map((factor) => context.call(isShort, 'is_short', expressionOf(factor).text));
  const moderates = counted.summands
    .filter((summand) => !isSmall(summand))
    .map((summand) => context.call(isModerate, 'is_moderate', expressionOf(summand).text));
  const steps = counted.steps.filter((step) => !isSmall(step)).map((step) => `${expressionOf(step).text} >= 0`);
  const requirements = counted.requirements.map((requirement) =>
    [first, final].map((count) =>
      'holds' in requirement
        ? expressionOf(requirement.formula, count, !requirement.holds).text
        : context.call(arrayPieces.structure, 'in_window', expressionOf(requirement.formula, count).text),
    ),
  );
  return [
    ...new Set([[...shorts, ...moderates, ...steps], ...requirements].map((tests) => [...new Set(tests)].join(' && '))),
  ];
}
