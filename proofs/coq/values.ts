// Data and value operators, as those of Actions.v.
import { isDataOperator, type Constructed } from '../../theories/terms/constructors';
import { domainOf, elementOf, structureOf, type Datum, type Letter } from '../../theories/terms/domain';
import type { ValueOperator } from '../../theories/terms/value-operators';
import { apply, list, text, type Gallina } from './gallina';

export const numeral = (n: bigint): string => (n < 0n ? `(${n})` : String(n));

/** An object or a closure is given only as far as it can be printed. */
export function datumTerm(domain: Letter, datum: Datum): Gallina {
  if (typeof datum === 'bigint') return apply('Integer', numeral(datum));
  if (typeof datum === 'boolean') return apply('Truth', String(datum));
  if (structureOf(domain, 'text')) return apply('Text', text(elementOf<string>(datum)));
  if (structureOf(domain, 'real')) return apply('Real', text(domainOf(domain).show(datum)));
  if (!structureOf(domain, 'data')) return apply('Object', '0');
  const { maker, fields } = elementOf<Constructed>(datum);
  return apply('Data', text(maker.name), list(fields.map((field, i) => datumTerm(maker.fields[i], field))));
}

/** `show` is another function at each domain. */
export function functionName({ name, source }: ValueOperator): string {
  return name === 'show' ? `show ${domainOf(source).name}` : name;
}

export function operatorTerm(operator: ValueOperator): Gallina {
  const makes = isDataOperator(operator) && operator.role === 'make';
  return makes ? apply('Make', text(operator.name)) : apply('Function', text(functionName(operator)));
}
