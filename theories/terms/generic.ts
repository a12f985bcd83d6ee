// Operators that serve at many domains, and domains that are made from others.
import { entry } from '../collections';
import { reject } from '../text/diagnostic';
import type { Inference, Operator } from './action';
import { domain, type DomainDescription, type Letter, type Structure } from './domain';
import type { Meaning } from './meaning';
import { command, showDomains, type Domains, type Sort } from './sort';

/** Such an operator's annotation is its sort, unless it says otherwise. */
export function generic(name: string, inference: Inference, meaning: Meaning): Operator<0> {
  return { name, arity: 0, annotation: () => command, sort: (_, annotation) => annotation, inference, meaning };
}

/** Rejects a use that is not offered what it takes. */
export function misfit(name: string, takes: string, offered: Domains): never {
  const given = offered === '' ? 'nothing here tells which' : `is given ${showDomains(offered)}`;
  return reject(`ill-sorted: ${name} takes ${takes}, but ${given}`);
}

/** The inference of an operator that takes just the domains in its square brackets. */
export function fromBrackets(
  usage: string,
  annotation: (written: Domains) => Sort | undefined,
  written: (annotation: Sort) => Domains,
): Inference {
  return {
    annotation: (use) => annotation(use.written) ?? reject(`this needs its domains in square brackets, as in ${usage}`),
    written,
  };
}

const made = new Map<string, Letter>();

/** One domain for each structure, however often it is asked for. */
export function structured<Element>(structure: Structure, describe: () => DomainDescription<Element>): Letter {
  return entry(made, JSON.stringify(structure), () => domain({ ...describe(), structure }).letter);
}

/** A domain whose elements the notation cannot spell. Laws are tested on a few samples. */
export function opaque<Element>(name: string, samples: readonly Element[]): DomainDescription<Element> {
  return {
    name,
    simplest: [samples[0], samples[1]],
    generate: ({ below }) => samples[below(samples.length)],
    smaller: (element) => samples.slice(0, Math.max(0, samples.indexOf(element))),
    show: (element) => `<${name} ${samples.includes(element) ? samples.indexOf(element) : 'new'}>`,
    read: () => undefined,
    print: () => `<${name}>`,
    solver: { sort: 'Int', write: (element) => String(samples.indexOf(element)), read: () => undefined },
  };
}
