// Builders for S whose types are their sorts, so that TypeScript itself rejects an ill-sorted action.
import { fetch, store } from '../extensions/arrays';
import { endOfInput, readByte, readInt, writeByte, writeInt, writeText } from '../extensions/io';
import { contents, div, mod, quot, rem, update } from '../s';
import type { Action, Operator } from './action';
import * as build from './build';
import type { Domains, Sort } from './sort';
import { computed, integer, truth, variable, type Value } from './value';
import { valueOperators, type ValueOperatorName } from './value-operators';

type BasicDomain = 'Z' | 'T';

/** `Typed<'Z', 'ZT'>` is an action that consumes an integer, and produces an integer and a truth value. */
export type Typed<Source extends Domains, Target extends Domains> = Action & Sort<Source, Target>;
export type TypedValue<D extends BasicDomain> = Value & { readonly domain: D };

type After<Whole extends string, Front extends string> = Whole extends `${Front}${infer Rest}` ? Rest : never;

/** What is left of a target and of a source once as many values as both allow have been passed. */
type Leftover<Target extends string, Source extends string> = Target extends `${Source}${infer Rest}`
  ? [Rest, '']
  : Source extends `${Target}${infer Rest}`
    ? ['', Rest]
    : never;

type Fitting<Check> = [Check] extends [never] ? { readonly 'ill-sorted': never } : unknown;

type Joined<Actions extends readonly Action[], Side extends keyof Sort> = Actions extends readonly [
  infer First extends Action,
  ...infer Rest extends Action[],
]
  ? `${First[Side]}${Joined<Rest, Side>}`
  : '';

/** The builders that are untyped have checked the sort already. */
function typed<Source extends Domains, Target extends Domains>(action: Action): Typed<Source, Target> {
  return action as Typed<Source, Target>;
}

/** Variables are named by how deep their binder lies, so none can capture another. */
let depth = 0;

function binding<Result>(stem: string, body: (name: string) => Result): Result {
  try {
    return body(`${stem}${++depth}`);
  } finally {
    depth--;
  }
}

function operator<Operands extends Value[], D extends BasicDomain>(
  name: ValueOperatorName,
): (...operands: Operands) => TypedValue<D> {
  return (...operands) => computed(valueOperators[name], operands) as TypedValue<D>;
}

function about<Source extends Domains, Target extends Domains>(of: Operator): (name: string) => Typed<Source, Target> {
  return (name) => typed(build.operation(of, { indices: build.named(name) }));
}

type Z = TypedValue<'Z'>;
type T = TypedValue<'T'>;

export const values = {
  integer: (value: bigint | number): Z => integer(BigInt(value)) as Z,
  truth: (value: boolean): T => truth(value) as T,
  plus: operator<[Z, Z], 'Z'>('+'),
  minus: operator<[Z, Z], 'Z'>('-'),
  times: operator<[Z, Z], 'Z'>('*'),
  neg: operator<[Z], 'Z'>('neg'),
  su: operator<[Z], 'Z'>('su'),
  pr: operator<[Z], 'Z'>('pr'),
  even: operator<[Z], 'T'>('even'),
  eq: operator<[Z, Z], 'T'>('eq'),
  ne: operator<[Z, Z], 'T'>('ne'),
  lt: operator<[Z, Z], 'T'>('<'),
  le: operator<[Z, Z], 'T'>('<='),
  gt: operator<[Z, Z], 'T'>('>'),
  ge: operator<[Z, Z], 'T'>('>='),
  not: operator<[T], 'T'>('not'),
  and: operator<[T, T], 'T'>('and'),
  or: operator<[T, T], 'T'>('or'),
};

export const actions = {
  skip: typed<'', ''>(build.skip),

  /** `A1 ; A2 ; …` */
  sequence: <Actions extends Action[]>(
    ...parts: Actions
  ): Typed<Joined<Actions, 'source'>, Joined<Actions, 'target'>> => typed(build.sequenceOf(parts)),

  /** `A1 >- A2`, passing as many values as both sides allow. */
  pass: <First extends Action, Second extends Action>(
    first: First,
    second: Second & Fitting<Leftover<First['target'], Second['source']>>,
  ): Typed<
    `${First['source']}${Leftover<First['target'], Second['source']>[1]}`,
    `${Leftover<First['target'], Second['source']>[0]}${Second['target']}`
  > => typed(build.pass(first, second)),

  /** `A1 >-[n] A2`, where `passed` lists the n domains. */
  passOnly: <Passed extends Domains, First extends Action, Second extends Action>(
    passed: Passed,
    first: First & Fitting<After<First['target'], Passed>>,
    second: Second & Fitting<After<Second['source'], Passed>>,
  ): Typed<
    `${First['source']}${After<Second['source'], Passed>}`,
    `${After<First['target'], Passed>}${Second['target']}`
  > => typed(build.pass(first, second, passed.length)),

  /** `V!` */
  produce: <D extends BasicDomain>(value: TypedValue<D>): Typed<'', D> => typed(build.produce(value)),

  /** `X. A` */
  bind: <D extends BasicDomain, Body extends Action>(
    domain: D,
    body: (x: TypedValue<D>) => Body,
  ): Typed<`${D}${Body['source']}`, Body['target']> =>
    binding(domain.toLowerCase(), (name) => {
      const x = variable(name, domain);
      return typed(build.bind(x, body(x as TypedValue<D>)));
    }),

  /** `tt? A1 / ff? A2` */
  choice: <Branch extends Action>(
    ifTrue: Branch,
    ifFalse: NoInfer<Typed<Branch['source'], Branch['target']>>,
  ): Typed<`T${Branch['source']}`, Branch['target']> => typed(build.choice(ifTrue, ifFalse)),

  /** `fix Y[source -> target]. A` */
  fix: <Source extends Domains, Target extends Domains>(
    source: Source,
    target: Target,
    body: (again: NoInfer<Typed<Source, Target>>) => NoInfer<Typed<Source, Target>>,
  ): Typed<Source, Target> =>
    binding('a', (name) =>
      typed(build.fixOfSort(name, { source, target }, body(typed(build.recur(name, { source, target }))))),
    ),

  contents: about<'', 'Z'>(contents),
  update: about<'Z', ''>(update),
  div: typed<'ZZ', 'Z'>(build.operation(div)),
  mod: typed<'ZZ', 'Z'>(build.operation(mod)),
  quot: typed<'ZZ', 'Z'>(build.operation(quot)),
  rem: typed<'ZZ', 'Z'>(build.operation(rem)),
  fetch: about<'Z', 'Z'>(fetch),
  store: about<'ZZ', ''>(store),
  readInt: typed<'', 'Z'>(build.operation(readInt)),
  readByte: typed<'', 'Z'>(build.operation(readByte)),
  eof: typed<'', 'T'>(build.operation(endOfInput)),
  writeInt: typed<'Z', ''>(build.operation(writeInt)),
  writeByte: typed<'Z', ''>(build.operation(writeByte)),
  writeText: about<'', ''>(writeText),
};
