// The operations on heap values from which actions are generated.
import { entry, range } from '../../theories/collections';
import { enact } from '../../theories/extensions/closures';
import { caseOf, from } from '../../theories/extensions/data';
import {
  append,
  get,
  has,
  newArray,
  newMap,
  newRecord,
  newRef,
  remove,
  set,
  size,
} from '../../theories/extensions/references';
import { assign, defined, lookup } from '../../theories/extensions/variables';
import type { Signature } from '../../theories/signature';
import type { Action, Operator } from '../../theories/terms/action';
import { consuming, produce } from '../../theories/terms/build';
import { constructorsOf } from '../../theories/terms/constructors';
import { structureOf, type Letter } from '../../theories/terms/domain';
import { computed } from '../../theories/terms/value';
import { ifPossible } from '../../theories/text/possible';
import type { Choices } from './choices';
import { about } from './pieces';

/** An operator that serves at many domains, at one of them. Nothing, if it does not serve there. */
export function at(operator: Operator, offered: string, written = '', subject?: string): Action[] {
  const annotation = ifPossible(() =>
    operator.inference?.annotation({ offered, written, subject: subject ?? '', exact: false, operands: [] }),
  );
  return annotation === undefined ? [] : [about(operator, subject, { annotation })];
}

function operationsOn(domain: Letter, { families = [] }: Signature): Action[] {
  const [ref, array, map, closure] = [
    structureOf(domain, 'ref'),
    structureOf(domain, 'array'),
    structureOf(domain, 'map'),
    structureOf(domain, 'closure'),
  ];
  const applied = families.flatMap(({ instance }) =>
    [domain, domain + domain].flatMap((source) => instance(source) ?? []),
  );
  return [
    ...(ref
      ? at(newRef, ref.element)
      : array
        ? at(newArray, '', array.element)
        : map
          ? at(newMap, '', map.key + map.element)
          : []),
    ...range(3).flatMap((n) =>
      Array.from(structureOf(domain, 'record')?.element ?? '', (field) => at(newRecord, field.repeat(n), field)).flat(),
    ),
    ...[get, set, set, size, append, append, has, remove].flatMap((operator) => at(operator, domain)),
    ...(closure ? range(3).flatMap((n) => at(enact, domain + closure.source.repeat(n))) : []),
    ...constructorsOf(domain).flatMap(({ name }) =>
      [caseOf, caseOf, from].flatMap((operator) => at(operator, domain, '', name)),
    ),
    ...applied.map((operator) => consuming(operator.source, (xs) => produce(computed(operator, xs)))),
  ];
}

const known = new WeakMap<Signature, readonly Action[]>();

/** One that the signature has, at some of its domains. A variable is one of these names, and likely of these domains. */
export function heapOperation(
  signature: Signature,
  choices: Choices,
  names: readonly string[],
  likely: readonly Letter[],
): Action | undefined {
  const { domains, operators } = signature;
  const all = entry(known, signature, () =>
    domains
      .flatMap(({ letter }) => operationsOn(letter, signature))
      .filter((it) => it.kind !== 'operation' || operators.includes(it.operator)),
  );
  if (!operators.includes(lookup) || (all.length > 0 && !choices.rarely(3)))
    return all.length === 0 ? undefined : choices.among(all);
  const domain = likely.length > 0 && !choices.rarely(4) ? choices.among(likely) : choices.among(domains).letter;
  return at(choices.among([lookup, assign, lookup, assign, defined]), domain, domain, choices.among(names))[0];
}
