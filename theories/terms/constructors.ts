// The value operators that make a value of a data type, and that take it apart.
import { entry } from '../collections';
import { domainOf, structureOf, truths as T, type Constructor, type Datum, type Letter, type Smt } from './domain';
import { valueFunction, type Family, type ValueOperator } from './value-operators';

export interface Constructed {
  readonly maker: Constructor;
  readonly fields: readonly Datum[];
}

/** How the value operators of a constructor are related, for the prover and the machines. */
export interface DataOperator extends ValueOperator {
  readonly maker: Constructor;
  /** Whether it makes a value, tests one, or gives the field with this number. */
  readonly role: 'make' | 'test' | number;
}

export const isDataOperator = (operator: ValueOperator | undefined): operator is DataOperator =>
  operator?.family === constructors;

/** Each data type brings its own. */
export const constructors: Family = { sign: '', instance: () => undefined };

export const smtName = ({ domain, tag }: Constructor): Smt => `c${domain.charCodeAt(0)}_${tag}`;
export const smtApplied = (name: Smt, operands: readonly Smt[]): Smt =>
  operands.length === 0 ? name : `(${name} ${operands.join(' ')})`;

const known = new Map<Constructor, { make: DataOperator; test: DataOperator; fields: DataOperator[] }>();

export function operatorsOf(maker: Constructor): { make: DataOperator; test: DataOperator; fields: DataOperator[] } {
  return entry(known, maker, () => {
    const [{ name }, type, fields, own] = [
      maker,
      domainOf(maker.domain),
      Array.from(maker.fields, domainOf),
      smtName(maker),
    ];
    const related = (role: DataOperator['role'], ...parts: Parameters<typeof valueFunction>): DataOperator => ({
      ...valueFunction(...parts),
      family: constructors,
      maker,
      role,
    });
    const made = (...values: Datum[]): Constructed => ({ maker, fields: values });
    const isOwn = (datum: Constructed): boolean => datum.maker === maker;
    return {
      make: related('make', name, [fields, type], made, (...values) => smtApplied(own, values)),
      test: related('test', `is-${name}`, [[type], T], isOwn, (value) => `((_ is ${own}) ${value})`),
      fields: fields.map((field, i) => {
        const taken = (datum: Constructed): Datum => (isOwn(datum) ? datum.fields[i] : field.simplest[0]);
        return related(i, `${name}-${i + 1}`, [[type], field], taken, (value) => `(${own}_${i} ${value})`);
      }),
    };
  });
}

export function constructorsOf(domain: Letter | undefined): readonly Constructor[] {
  return structureOf(domain, 'data')?.constructors ?? [];
}
