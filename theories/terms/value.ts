import { reject } from '../text/diagnostic';
import { domainOf, integers, truths, type Datum, type Letter } from './domain';
import { fresh, noNames, union, type Names } from './names';
import { showDomains } from './sort';
import type { ValueOperator } from './value-operators';

export type Value = {
  readonly domain: Letter;
  readonly operands: readonly Value[];
  readonly free: Names;
} & (
  | { readonly kind: 'constant'; readonly datum: Datum }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'computed'; readonly operator: ValueOperator }
  /** An unknown value, such as `Int` in an equation. It may depend on its operands. */
  | { readonly kind: 'hole'; readonly name: string }
);

export type Variable = Extract<Value, { kind: 'variable' }>;

/** For an error whose cause may be a variable of one basic domain where the other is needed. */
export const variableNaming = 'A variable whose name begins with t holds a truth value, and any other an integer.';

export function freeIn(values: readonly Value[]): Names {
  return values.reduce((names, value) => union(names, value.free), noNames);
}

const none: readonly Value[] = [];

export function constant(domain: Letter, datum: Datum): Value {
  return { kind: 'constant', domain, operands: none, free: noNames, datum };
}

export const integer = (n: bigint): Value => constant(integers.letter, n);
export const truth = (holds: boolean): Value => constant(truths.letter, holds);

/** The simplest value of a domain. */
export const zero = (domain: Letter): Value => constant(domain, domainOf(domain).simplest[0]);

export function variable(name: string, domain: Letter): Variable {
  return { kind: 'variable', domain, operands: none, free: new Set([name]), name };
}

/** A variable whose name tells its domain, as the notation has it: `z1`, or `t'`. */
export function variableOf(
  domain: Letter,
  suffix: string | number = '',
  taken: (name: string) => boolean = () => false,
): Variable {
  return variable(fresh(domainOf(domain).stem + suffix, taken), domain);
}

export function computed(operator: ValueOperator, operands: readonly Value[]): Value {
  const given = operands.map((operand) => operand.domain).join('');
  if (given !== operator.source) {
    const misnamed = operands.some(({ kind, domain }, i) => kind === 'variable' && domain !== operator.source[i]);
    reject(
      `ill-sorted: ${operator.sign} takes ${showDomains(operator.source)}, but is given ${showDomains(given)}`,
      undefined,
      ...(misnamed ? [variableNaming] : []),
    );
  }
  return { kind: 'computed', domain: operator.target, operands, free: freeIn(operands), operator };
}

export function valueHole(name: string, domain: Letter, operands: readonly Value[] = none): Value {
  return { kind: 'hole', domain, operands, free: freeIn(operands), name };
}

export function withValueOperands(value: Value, operands: readonly Value[]): Value {
  return operands.every((operand, i) => operand === value.operands[i])
    ? value
    : { ...value, operands, free: freeIn(operands) };
}
