import { entry, lazy } from './collections';
import type { Law } from './laws/law';
import { entriesOf } from './notation/entries';
import { readLaw } from './notation/read-law';
import type { DomainFormer, Signature } from './signature';
import type { Operator } from './terms/action';
import type { Domain } from './terms/domain';
import type { Family, ValueOperator } from './terms/value-operators';
import { reject } from './text/diagnostic';
import { sourceOf } from './text/source';

/** What a theory adds to those that it extends. The keys are for its implementation to go by. */
export type Members = Readonly<Record<string, Domain | DomainFormer | ValueOperator | Family | Operator>>;

/** A signature with named equations. */
export interface Theory<Own extends Members = Members> extends Signature {
  readonly own: Own;
  /** Its own equations, without those of the theories that it extends. Read on first use. */
  readonly laws: () => readonly Law[];
}

/** The signature that has everything of several others. */
export function combine(name: string, signatures: readonly Signature[]): Signature {
  const all = <Item>(of: (signature: Signature) => readonly Item[]): Item[] => [
    ...new Set(([] as Item[]).concat(...signatures.map(of))),
  ];
  return {
    name,
    stack: signatures.some(({ stack }) => stack),
    variables: signatures.some(({ variables }) => variables),
    combinators: signatures.some(({ combinators }) => combinators),
    domains: all(({ domains }) => domains),
    valueOperators: all(({ valueOperators }) => valueOperators),
    operators: all(({ operators }) => operators),
    ...(signatures.some(({ heap }) => heap) && {
      heap: true,
      families: all(({ families = [] }) => families),
      formers: all(({ formers = [] }) => formers),
      aliases: all(({ aliases = [] }) => aliases),
    }),
  };
}

/** Equations that share a name become the cases of one law. */
export function readLaws(text: string, signature: Signature): Law[] {
  const laws = new Map<string, Law[]>();
  for (const span of entriesOf(sourceOf(signature.name, text))) {
    const law = readLaw(span, signature);
    if ('phrases' in law) reject('a theory has no phrases', law.at);
    entry(laws, law.name, () => []).push(law);
  }
  return [...laws.values()].map((family) => ({ ...family[0], cases: family.flatMap((law) => law.cases) }));
}

/** A signature with some more members, and with equations in the notation. */
export function theory<const Own extends Members>(
  name: string,
  base: Signature,
  own: Own,
  laws: string | (() => string),
): Theory<Own> {
  const members = Object.values(own);
  const added = {
    domains: members.filter((member) => 'letter' in member),
    valueOperators: members.filter((member) => 'compute' in member),
    operators: members.filter((member) => 'meaning' in member),
    families: members.filter((member) => 'instance' in member),
    formers: members.filter((member) => 'make' in member),
  };
  const signature = combine(name, [base, { ...base, ...added }]);
  return { ...signature, own, laws: lazy(() => readLaws(typeof laws === 'string' ? laws : laws(), signature)) };
}
