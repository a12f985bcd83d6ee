import { entry } from './collections';
import type { Action, Operator } from './terms/action';
import { integers, truths, type Domain, type Letter } from './terms/domain';
import type { Domains } from './terms/sort';
import { isFunction, valueOperators, type Family, type ValueOperator } from './terms/value-operators';

export interface ValueSignature {
  readonly domains: readonly Domain[];
  readonly valueOperators: readonly ValueOperator[];
  readonly families?: readonly Family[];
  readonly formers?: readonly DomainFormer[];
  /** Other names for domains. */
  readonly aliases?: readonly (readonly [name: string, domain: Letter])[];
  /** Whether it has any theory of heap values. A variable then has the domain of whatever it is given. */
  readonly heap?: boolean;
}

/** Makes domains from others, as `Ref[Z]` is made. */
export interface DomainFormer {
  readonly name: string;
  readonly example: string;
  /** `arrow` says that the rows are a source and a target. Nothing is given for rows that do not fit. */
  readonly make: (rows: readonly Domains[], arrow: boolean) => Letter | undefined;
}

/** The forms and operators that a theory's terms may use. */
export interface Signature extends ValueSignature {
  readonly name: string;
  /** Whether it is T or an extension of T: `->` in place of `>-`, and value operators as actions. */
  readonly stack: boolean;
  /** Whether it has value variables. */
  readonly variables: boolean;
  /** Whether it has the combinators of Table 6. */
  readonly combinators: boolean;
  readonly operators: readonly Operator[];
  /** Any named actions, whose names serve for suggestions. */
  readonly named?: ReadonlyMap<string, unknown>;
}

/** What every theory has. */
export const basicValues: ValueSignature = {
  domains: [integers, truths],
  valueOperators: Object.values(valueOperators),
};

/**
 * The domain that a variable's name tells. `colour` and `colour2` are of the domain Colour, if there is one. Otherwise a
 * name that starts with t is of T, and any other of Z.
 */
export function domainNamedBy(name: string, { domains }: ValueSignature): Letter {
  const stem = name.replace(/[\d_']+$/, '');
  return (domains.find((domain) => domain.stem === stem) ?? (name.startsWith(truths.stem) ? truths : integers)).letter;
}

/** The row that a word spells: the name of a domain, or several names of one letter side by side, as in `ZT`. */
export function rowNamedBy(word: string, { domains, aliases }: ValueSignature): Domains | undefined {
  const letterOf = (name: string): Letter | undefined =>
    aliases?.find(([alias]) => alias === name)?.[1] ?? domains.find((domain) => domain.name === name)?.letter;
  const whole = letterOf(word);
  if (whole !== undefined) return whole;
  const letters = Array.from(word, letterOf);
  return letters.includes(undefined) ? undefined : letters.join('');
}

/** The value operator that is spelled so, for operands of these domains. */
export function valueOperatorFor(sign: string, source: Domains, signature: ValueSignature): ValueOperator | undefined {
  const { valueOperators: fixed, families = [] } = signature;
  const made = families.flatMap((each) => (each.sign === sign && each.instance(source)) || []);
  return fixed.find((operator) => operator.sign === sign && operator.source === source) ?? made[0];
}

const functionsKnown = new WeakMap<ValueSignature, readonly string[]>();

/** The words that are written before their operands' brackets, as `length` is. */
export function functionsIn(signature: ValueSignature): readonly string[] {
  return entry(functionsKnown, signature, () => {
    const { valueOperators: fixed, families = [] } = signature;
    const infix = fixed.filter((operator) => !isFunction(operator)).map(({ sign }) => sign);
    return [...fixed, ...families].map(({ sign }) => sign).filter((sign) => !infix.includes(sign));
  });
}

/** Whether the outermost form of an action belongs to a signature. */
export function admits(signature: Signature, action: Action): boolean {
  switch (action.kind) {
    case 'skip':
    case 'sequence':
    case 'choice':
    case 'fix':
    case 'recur':
    case 'hole':
      return true;
    case 'pass':
      return !signature.stack;
    case 'push':
    case 'compute':
      return signature.stack;
    case 'bind':
      return signature.variables;
    case 'produce':
      return action.value.kind === 'computed' ? !signature.stack : signature.variables || action.free.size === 0;
    case 'shuffle':
      return action.name === 'switch' ? signature.stack : signature.combinators;
    case 'operation':
      return signature.operators.includes(action.operator);
  }
}
