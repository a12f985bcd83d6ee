import type { Computation, Precision } from '../../machine-code';
import type { CContext, CExpression } from './context';
import { arithmetic, wrapping } from './runtime';

export const tight = ({ text, loose }: CExpression): string => (loose ? `(${text})` : text);

export const negated = (truth: CExpression): CExpression => ({ text: `!${tight(truth)}`, loose: true });

export function infix(sign: string): (a: CExpression, b: CExpression) => CExpression {
  return (a, b) => ({ text: `${tight(a)} ${sign} ${tight(b)}`, loose: true });
}

const signs = { add: '+', sub: '-', mul: '*' };

export function calculated(
  how: keyof typeof signs,
  a: CExpression,
  b: CExpression,
  { call }: CContext,
  { safe, wraps }: Precision,
): CExpression {
  // Between two numerals, C would compute in `int`.
  if (safe) return infix(signs[how])(/^-?\d+$/.test(a.text) ? { text: `${a.text}LL` } : a, b);
  return { text: call((wraps ? wrapping : arithmetic)[how], wraps ? `wrapping_${how}` : how, a.text, b.text) };
}

/** The value of an operator, or the opposite truth value if it `fails`. */
export function applied(
  context: CContext,
  operator: Computation,
  [a, b]: readonly CExpression[],
  how: Precision & { readonly fails?: boolean },
): CExpression {
  if (!how.fails) return operator.c(a, b, context, how);
  return operator.opposite?.(a, b) ?? negated(operator.c(a, b, context, how));
}
