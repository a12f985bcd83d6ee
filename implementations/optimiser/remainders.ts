// A language without a remainder spells it `a - a / b * b`. With the machine's own, the result need not wait for the product.
import { becomes, definedAs, rule, type Definitions, type Rule } from '../../theories/kid/rule';

/** The quotient stays where it was if it can fault, so the remainder never does. */
export const remainderRule: Rule<Definitions> = rule('remainder', ['-'], (statement, facts) => {
  const [dividend, product] = statement.atoms;
  const factors = definedAs('*', product, facts)?.atoms ?? [];
  for (const [i, factor] of factors.entries()) {
    const [division, divisor] = [facts.definition(factor), factors[1 - i]];
    const form = division?.form === 'Div' ? 'Mod' : division?.form === 'Quot' ? 'Rem' : undefined;
    if (form && division?.atoms[0] === dividend && division.atoms[1] === divisor)
      return becomes(statement, form, [dividend, divisor]);
  }
  return undefined;
});
