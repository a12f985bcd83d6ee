import { rejection, type Diagnostic } from '../../../theories/text/diagnostic';
import { showPosition } from '../../../theories/text/source';
import type { Definition } from './tree';

/** A definition as written: whole, or one half of Hoffmann's two-part form. */
export interface WrittenDefinition extends Definition {
  readonly part?: 'first' | 'next';
}

function checkParameters({ name, parameters }: Definition, errors: Diagnostic[]): void {
  const seen = new Set<string>();
  for (const parameter of parameters) {
    if (seen.has(parameter.name))
      errors.push(rejection(`${name} has two parameters named ${parameter.name}`, parameter.at));
    seen.add(parameter.name);
  }
}

/** Makes `X = E fby F` of `first X = E` and `next X = F`, and sees that each name has one definition. */
export function joinParts(parts: readonly WrittenDefinition[], errors: Diagnostic[]): Definition[] {
  const joined = new Map<string, WrittenDefinition>();
  // A second definition is kept for the errors in its body. Uses are judged only if all agree on the arity.
  const repeats: Definition[] = [];
  const unclear = new Set<string>();
  for (const later of parts) {
    const { name, at } = later;
    const earlier = joined.get(name);
    checkParameters(later, errors);
    if (earlier === undefined) joined.set(name, later);
    else if (earlier.part && later.part && earlier.part !== later.part) {
      const operands = earlier.part === 'first' ? [earlier.body, later.body] : [later.body, earlier.body];
      joined.set(name, { ...earlier, part: undefined, body: { kind: 'operation', operator: 'fby', operands, at } });
    } else {
      errors.push(rejection(`${name} is defined twice`, at, `The first definition is at ${showPosition(earlier.at)}.`));
      if (later.parameters.length !== earlier.parameters.length) unclear.add(name);
      repeats.push({ ...later, faulty: unclear.has(name) });
    }
  }
  const repeated = new Set(repeats.map(({ name }) => name));
  for (const { name, part, at } of joined.values()) {
    if (part === undefined || repeated.has(name)) continue;
    const missing = part === 'first' ? 'next' : 'first';
    errors.push(rejection(`${part} ${name} is defined, but ${missing} ${name} is not`, at));
  }
  return [...joined.values(), ...repeats];
}
