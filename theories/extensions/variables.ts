// Variables of any domain. One is visible from its `let` to the end of the scope around that, and each `let` makes a new
// one. In the outermost scope `let` defines a global instead, which is what a name means wherever no other is visible.
import { S } from '../s';
import { subjectOf, type Inference, type Operation, type Operator } from '../terms/action';
import { truths as T, type Letter } from '../terms/domain';
import { fromBrackets, generic, misfit } from '../terms/generic';
import { give } from '../terms/meaning';
import { command, showDomains, sortOf } from '../terms/sort';
import { theory } from '../theory';
import { scope } from './scope';

export const undefinedVariable = 'this variable is not defined';

const aboutVariable = (...parts: Parameters<typeof generic>): Operator<0> => ({
  ...generic(...parts),
  subject: 'variable',
});

const takingOne = (name: string): Inference => ({
  annotation: ({ offered, written }) => ({
    source: written[0] ?? offered[0] ?? misfit(name, 'a value', ''),
    target: '',
  }),
});

const givingOne = (name: string): Inference =>
  fromBrackets(
    `${name}(x)[Z]`,
    (written) => (written.length === 1 ? { source: '', target: written } : undefined),
    ({ target }) => target,
  );

/** The domain of the variable that an operation is about. Two variables of different domains are never the same. */
export function variableDomain({ annotation }: Operation): Letter {
  return annotation.source + annotation.target;
}

/** A name for the cell that stands for a variable, apart from those of other domains. */
export const variableName = (action: Operation): string =>
  `${subjectOf(action)}#:${showDomains(variableDomain(action))}`;

export const letVariable: Operator<0> = {
  ...aboutVariable('let', takingOne('let'), (state, [value]) => (state.heap().declare(value), give())),
  declares: 'let',
};

export const lookup = aboutVariable('lookup', givingOne('lookup'), (state) => {
  state.require(state.heap().isDefined(), undefinedVariable);
  return give(state.heap().lookUp());
});

export const assign = aboutVariable('assign', takingOne('assign'), (state, [value]) => {
  state.require(state.heap().isDefined(), undefinedVariable);
  return (state.heap().rebind(value), give());
});

export const defined: Operator<0> = {
  ...aboutVariable('defined', givingOne('defined'), (state) => give(state.heap().isDefined())),
  sort: () => sortOf([], [T]),
};

/**
 * Does nothing, but says that a `let` of this name is to come. The program is rejected if the scope has declared the
 * name already, or if the name is used before that `let`. The outermost scope may do both.
 */
export const announce: Operator<0> = {
  name: 'announce',
  subject: 'variable',
  arity: 0,
  sort: command,
  meaning: () => give(),
};

const laws = `
law lookup-let:   scope(V! >- let(Id) ; lookup(Id)[domain V]) = V!
law let-defines:  scope(V! >- let(Id) ; defined(Id)[domain V]) = tt!
law let-hidden:   scope(V1! >- let(Id) ; V2! >- assign(Id)) = skip                            when domain V1 = domain V2
law let-other:    scope(V! >- let(Id) ; defined(Id')[Z]) = defined(Id')[Z]                    when Id ne Id'
law let-shadows:  scope(V1! >- let(Id) ; V2! >- let(Id) ; lookup(Id)[domain V2]) = V2!
law from-here-on: scope(lookup(Id)[Z] ; V! >- let(Id)) = lookup(Id)[Z]
law get-assigned: V! >- assign(Id) ; lookup(Id)[domain V] = V! >- assign(Id) ; V!
law announce:     announce(Id) = skip
`;

export const Variables = theory(
  'Variables',
  { ...S, heap: true, operators: [...S.operators, scope] },
  { letVariable, lookup, assign, defined, announce },
  laws,
);
