// What a program may claim about itself. A run passes over a claim; `verify` proves it.
import { S } from '../s';
import type { Operator } from '../terms/action';
import { integers, isDomain, truths } from '../terms/domain';
import type { Quantifier } from '../terms/meaning';
import { command, sameSort, showSort, sortOf } from '../terms/sort';
import { reject } from '../text/diagnostic';
import { theory } from '../theory';
import { faulting } from './escapes';

const condition = sortOf([], [truths]);

/**
 * Claims that its operand would give `tt` here, but does not perform it.
 * At the start of the body of a `fix`, it is that loop's invariant.
 */
export const invariant: Operator<1> = {
  name: 'invariant',
  arity: 1,
  sort: ([claim]) =>
    sameSort(claim, condition)
      ? command
      : reject(`ill-sorted: an invariant has sort () -> T, but this one has ${showSort(claim)}`),
  meaning: () => ({ kind: 'claim', values: [] }),
};

export const cannotQuantify = 'a quantifier cannot be run; it belongs in an invariant';

function quantifier(name: Quantifier): Operator<1> {
  return {
    name,
    arity: 1,
    sort: ([body]) =>
      body.target === condition.target &&
      ![...body.source].some((letter) => isDomain(letter) && letter !== integers.letter)
        ? condition
        : reject(`ill-sorted: ${name} needs an action from integers to T, but is given one of sort ${showSort(body)}`),
    meaning: () => ({ kind: 'quantify', quantifier: name, text: cannotQuantify, values: [] }),
  };
}

/** Within an invariant: whether the operand gives `tt` for all integers that it could consume, or for some. */
export const [forall, exists] = (['forall', 'exists'] as const).map(quantifier);

const laws = `
law invariant-skips: invariant(A) = skip                                when source A = (), target A = T
law forall-faults:   forall(A) = fault("${cannotQuantify}")[() -> T]    when source A = Z, target A = T
law exists-faults:   exists(A) = forall(A)                              when source A = Z, target A = T
`;

const base = { ...S, operators: [...S.operators, faulting] };

export const Assertions = theory('Assertions', base, { invariant, forall, exists }, laws);
