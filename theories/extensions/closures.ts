// Actions as values. A closure shares the variables and cells that it can see with whatever else can see them.
import { lazy, present, range } from '../collections';
import { S } from '../s';
import type { DomainFormer } from '../signature';
import type { Action, Operator } from '../terms/action';
import { consuming, operation, pass, produce, producing, sequenceOf } from '../terms/build';
import { domainOf, structureOf, integers as Z, type Letter, type Smt } from '../terms/domain';
import { generic, misfit, opaque, structured } from '../terms/generic';
import { command, showDomains, showSort, sortOf, type Sort } from '../terms/sort';
import { constant, integer, type Value } from '../terms/value';
import { family, valueFunction, valueOperators } from '../terms/value-operators';
import { reject } from '../text/diagnostic';
import { theory } from '../theory';
import { writeInt } from './io';
import { Variables } from './variables';

/** A closure in the model. A sample has no environment. */
export interface ClosureDatum {
  readonly arity: number;
  readonly body: () => Action;
  readonly captured: readonly unknown[];
  readonly environment?: unknown;
}

/** The nth sample writes n, and then gives simple values; or, but for the first, the last argument that fits. */
function sampleOf({ source, target }: Sort, n: number): ClosureDatum {
  const body = (): Action =>
    consuming(source, (xs) => {
      const result = (domain: Letter): Value =>
        (n > 1 && xs.findLast((x) => x.domain === domain)) || constant(domain, domainOf(domain).simplest[n % 2]);
      const written = n === 0 ? [] : [pass(produce(integer(BigInt(n))), operation(writeInt))];
      return sequenceOf([...written, producing(Array.from(target, result))]);
    });
  return { arity: source.length, body: lazy(body), captured: [] };
}

export function closureOf({ source, target }: Sort, variadic = false): Letter {
  const name = `Closure[${showDomains(source)}${variadic ? '*' : ''} -> ${showDomains(target)}]`;
  const samples = (): ClosureDatum[] =>
    range(3).map((n) => sampleOf({ source: source.repeat(variadic ? n : 1), target }, n));
  return structured({ kind: 'closure', source, target, variadic }, () => opaque(name, samples()));
}

const former: DomainFormer = {
  name: 'Closure',
  example: 'Closure[Z Z -> T], or for any number of arguments Closure[Z* -> T]',
  make: ([source, target], arrow) => {
    const variadic = /^.\*$/.test(source);
    if (!arrow || target.includes('*') || (source.includes('*') && !variadic)) return undefined;
    return closureOf({ source: variadic ? source[0] : source, target }, variadic);
  },
};

function sortOfClose([body]: readonly Action[], annotation: Sort): Sort {
  const [outside] = body.calls;
  if (outside !== undefined) reject(`a closure may outlive the fix of ${outside}, so its body cannot call that`);
  const [captured, closure] = [annotation.source, structureOf(annotation.target, 'closure')];
  const taken = closure?.variadic
    ? closure.source.repeat(Math.max(0, body.source.length - captured.length))
    : closure?.source;
  if (closure?.target === body.target && body.source === captured + taken) return annotation;
  return reject(`ill-sorted: an action of sort ${showSort(body)} cannot be closed as ${showSort(annotation)}`);
}

/** `close(A)` gives A as a value. Whatever it consumes, which is nothing unless its sort is written, A takes first. */
export const close: Operator<1> = {
  name: 'close',
  arity: 1,
  opens: 'routine',
  annotation: () => command,
  sort: sortOfClose,
  inference: {
    annotation: ({ offered, exact, written, operands: [body] }) => {
      const source = exact ? offered : '';
      return {
        source,
        target: written || closureOf({ source: body.source.slice(source.length), target: body.target }),
      };
    },
    written: ({ target }) => (structureOf(target, 'closure')?.variadic ? target : ''),
  },
  meaning: (_, values) => ({ kind: 'close', values }),
};

/** How many arguments a closure takes. */
export const arity = family('arity', (source) => {
  const closure = structureOf(source, 'closure');
  const smt = closure?.variadic ? undefined : (): Smt => String(closure?.source.length);
  return closure && valueFunction('arity', [[domainOf(source)], Z], (datum: ClosureDatum) => BigInt(datum.arity), smt);
});

export const wrongArity = 'this closure takes another number of arguments';

/** Takes a closure, and then its arguments. One that is variadic takes all that are offered. */
export const enact = generic(
  'enact',
  {
    annotation: ({ offered }) => {
      const { source, target, variadic } =
        structureOf(offered[0], 'closure') ?? misfit('enact', 'a Closure first', offered);
      let count = variadic ? 0 : 1;
      while (variadic && offered[count + 1] === source) count++;
      return { source: offered[0] + source.repeat(count), target };
    },
  },
  (state, values, _, { source }) => {
    if (structureOf(source[0], 'closure')?.variadic) {
      const counts = [
        state.apply(present(arity.instance(source[0])), [values[0]]),
        state.constant(Z, BigInt(values.length - 1)),
      ];
      state.require(state.apply(valueOperators.eq, counts), wrongArity);
    }
    return { kind: 'enact', values };
  },
);

const laws = `
law beta:         close(A) >- enact = A
law beta-value:   (close(X. A) ; V!) >- enact = A{X <- V}                                   when source A = (), target A = Z
law suspends:     close(A) >- f. skip = skip                                                when source A = (), target A = ()
law static-scope: scope(V1! >- let(Id) ; close(lookup(Id)[domain V1]) >- f. scope(V2! >- let(Id) ; f! >- enact)) = V1!
                  when f not free in V2
law by-reference: scope(V1! >- let(Id) ; close(lookup(Id)[Z]) >- f. V2! >- assign(Id) ; f! >- enact) = V2!
                  when domain V1 = Z, f not free in V2
law outlives:     scope(V! >- let(Id) ; close(lookup(Id)[domain V])) >- enact = V!
law own-scope:    close(V! >- let(Id)) >- enact = skip
law arity:        close(z1. z2. z1!)[Closure[Z* -> Z]] >- f. arity(f)! = 2!
`;

/** Laws are checked at this among the endless domains of closures. */
const sample = domainOf(closureOf(sortOf([Z], [Z])));

export const Closures = theory(
  'Closures',
  { ...Variables, domains: [...S.domains, sample] },
  { Closure: former, close, enact, arity },
  laws,
);
