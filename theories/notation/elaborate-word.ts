// The actions that are written as a word: operators, and in T the value operators and combinators.
import type { Signature } from '../signature';
import type { Action, Index, Inference, Operator } from '../terms/action';
import { compute, consuming, operation, producing, skip } from '../terms/build';
import { isDomain } from '../terms/domain';
import { copy, down, flip, pop, swap, up } from '../terms/shuffles';
import { sameSort, showSort, type Domains, type Sort } from '../terms/sort';
import { isFunction } from '../terms/value-operators';
import { reject } from '../text/diagnostic';
import { countIn, domainsIn, type Assignment } from './assignment';
import type { Annotation, Form, FormOf } from './forms';

/** The action that a word spells whatever the assignment, if it takes no arguments. */
export function constantNamed(name: string, { valueOperators, stack }: Signature): Action | undefined {
  const operator = valueOperators.find((other) => other.name === name && (stack || !isFunction(other)));
  return name === 'skip' ? skip : name === 'switch' ? swap : operator && compute(operator);
}

export function operatorOf({ name, operator }: FormOf<'word'>, { operators }: Signature): Operator | undefined {
  return operator ?? operators.find((other) => other.name === name);
}

export const combinatorExamples: ReadonlyMap<string, string> = new Map(
  Object.entries({ pop: '[Z]', copy: '[Z]', up: '[Z, T Z]', down: '[Z, T Z]', flip: '[2, Z Z T]' }),
);

function indicesIn(annotation: Annotation | undefined, assignment: Assignment): (number | Domains)[] {
  return (annotation?.kind === 'indices' ? annotation.items : []).map((item) =>
    item.kind === 'count' ? countIn(item, assignment) : domainsIn(item, assignment),
  );
}

export function combinator({ name, annotation, at }: FormOf<'word'>, assignment: Assignment): Action {
  const [first, second, ...extra] = indicesIn(annotation, assignment);
  if (extra.length === 0 && typeof first === 'string' && first.length === 1 && isDomain(first)) {
    if (second === undefined && (name === 'pop' || name === 'copy')) return { pop, copy }[name](first);
    if (typeof second === 'string' && (name === 'up' || name === 'down')) return { up, down }[name](first, second);
  }
  if (extra.length === 0 && name === 'flip' && typeof first === 'number' && typeof second === 'string') {
    return flip(first, second);
  }
  return reject(`${name} needs indices, as in ${name}${combinatorExamples.get(name)}`, at);
}

/** `flop[n, domains]`, of Table 8. It brings the last n values to the front, last first. */
export function flop({ annotation, at }: FormOf<'word'>, assignment: Assignment): Action {
  const [count, domains, extra] = indicesIn(annotation, assignment);
  if (typeof count !== 'number' || typeof domains !== 'string' || extra !== undefined)
    reject('flop needs indices, as in flop[2, Z Z T]', at);
  const kept = domains.length - count;
  if (count < 0 || kept < 0) reject(`ill-sorted: flop cannot take ${count} of ${domains.length} values`, at);
  return consuming(domains, (xs) => producing([...xs.slice(kept).reverse(), ...xs.slice(0, kept)]));
}

/** The sort in square brackets. A source that is left out is `offered`: whatever is passed to the action. */
export function sortIn(annotation: Annotation, assignment: Assignment, offered: Domains = ''): Sort {
  if (annotation.kind !== 'sort') reject('expected a sort, such as [Z -> Z]', annotation.at);
  const { source, target } = annotation;
  return {
    source: source === undefined ? offered : domainsIn(source, assignment),
    target: domainsIn(target, assignment),
  };
}

function usage({ name, subject, arity }: Operator): string {
  const operands = arity === 1 ? ['A'] : ['A1', 'A2'].slice(0, arity);
  const parts = [...(subject === undefined ? [] : [subject === 'text' ? '"text"' : subject]), ...operands];
  return parts.length === 0 ? name : `${name}(${parts.join(', ')})`;
}

/** Splits what stands in an operator's round brackets into its indices and the forms of its operands. */
export function argumentsOf(form: FormOf<'word'>, operator: Operator): { indices: Form[]; operands: Form[] } {
  const split = form.operands.length - operator.arity;
  if (operator.parameters === undefined && (operator.subject === undefined ? split !== 0 : split < 1)) {
    reject(`${operator.name} is written ${usage(operator)}`, form.at);
  }
  return { indices: form.operands.slice(0, split), operands: form.operands.slice(split) };
}

export function indexOf(form: Form, assignment: Assignment, vet: (word: FormOf<'word'>) => void): Index {
  if (form.kind === 'text') return { text: form.text, quoted: true };
  if (form.kind !== 'word' || form.operands.length > 0 || form.annotation !== undefined) {
    reject('expected a name or a quoted text', form.at);
  }
  const assigned = assignment.names?.get(form.name);
  // In quotes, a named action's own name is not taken for the token of the same spelling.
  if (form.fixed) return { text: form.name, quoted: assigned !== undefined };
  if (assigned === undefined) vet(form);
  return assigned ?? { text: form.name, quoted: false };
}

/** The annotation of an operator that serves at many domains: from a whole sort, from some domains, or from neither. */
function inferred(
  { name, annotation }: FormOf<'word'>,
  inference: Inference,
  use: Pick<Parameters<Inference['annotation']>[0], 'offered' | 'subject' | 'operands'>,
  assignment: Assignment,
): Sort {
  if (annotation?.kind !== 'sort') {
    const items = indicesIn(annotation, assignment);
    const written = items.some((item) => typeof item === 'number')
      ? reject('expected domains', annotation?.at)
      : items.join('');
    if (written !== '' && inference.written === undefined)
      return inference.annotation({ ...use, offered: written, exact: false, written: '' });
    return inference.annotation({ ...use, exact: false, written });
  }
  const sort = sortIn(annotation, assignment, use.offered);
  const found = inference.annotation({
    ...use,
    offered: sort.source,
    exact: true,
    written: inference.written?.(sort) ?? '',
  });
  return sameSort(found, sort)
    ? found
    : reject(`ill-sorted: ${name} cannot have sort ${showSort(sort)}`, annotation.at);
}

/** `offered` is what stands directly before it, and `ambient` all that is known of what it could take. */
export function applied(
  form: FormOf<'word'>,
  operator: Operator,
  given: { indices: Index[]; operands: Action[]; offered?: Domains; ambient: Domains },
  { signature, assignment }: { signature: Signature; assignment: Assignment },
): Action {
  const { indices, operands, offered, ambient } = given;
  if (operator.inference !== undefined) {
    const use = { offered: ambient, subject: indices.map(({ text }) => text).join(''), operands };
    return operation(operator, {
      indices,
      operands,
      annotation: inferred(form, operator.inference, use, assignment),
      at: form.at,
    });
  }
  if (form.annotation !== undefined && operator.annotation === undefined) {
    reject(`${operator.name} takes no sort in square brackets`, form.annotation.at);
  }
  const open = operator.annotation !== undefined && operator.arity === 0;
  const unwritten = open ? { source: offered ?? '', target: '' } : undefined;
  const annotation = form.annotation === undefined ? unwritten : sortIn(form.annotation, assignment, offered);
  return operation(operator, { indices, operands, annotation, stacked: signature.stack, at: form.at });
}
