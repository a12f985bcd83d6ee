// A program as one flat set of equations, with every use linked to its definition: Farah's linked tree.
// A term has a value at each time and place. A place is one call of a function or one run of a nested loop.
import { reachable } from '../../theories/collections';
import type { Span } from '../../theories/text/source';
import { partsOf } from '../../theories/traverse';
import type { Item } from './items';
import type { Special, Standard } from './syntax/tree';
import { needsData } from './syntax/tree';

/** The program, a function's body, or a `where` that freezes something. Each place belongs to one region. */
export interface Clause {
  readonly depth: number;
}

export type FlatNode =
  | { readonly kind: 'constant'; readonly item: Item }
  | { readonly kind: 'variable'; readonly variable: StreamVariable }
  /** The whole definition of a variable that is read from standard input. */
  | { readonly kind: 'input'; readonly name: string }
  | { readonly kind: 'operation'; readonly operator: Standard | Special }
  /** Its operand, in the place of the region that lies `hops` further out. */
  | { readonly kind: 'outer'; readonly hops: number }
  /** Its operand, in a new place that remembers the present time for `latest`. */
  | { readonly kind: 'nest'; readonly site: number }
  /** Its operand, in the place of this call. The function is defined `hops` regions further out. */
  | { readonly kind: 'call'; readonly site: number; readonly hops: number }
  /** The whole definition of a parameter: its operand for the site that made this place, in the caller's place. */
  | { readonly kind: 'argument'; readonly sites: readonly number[] };

export type FlatTerm = FlatNode & {
  readonly operands: readonly FlatTerm[];
  readonly region: Clause;
  readonly at: Span;
};
export type TermOf<Kind extends FlatNode['kind']> = FlatTerm & { readonly kind: Kind };

export interface StreamVariable {
  readonly name: string;
  /** If so, the user did not write it, and its name is that of the definition in which it arose. */
  readonly auxiliary: boolean;
  readonly region: Clause;
  readonly at: Span;
  /** Set once, after the variable is made, since definitions refer to each other. */
  term: FlatTerm;
}

export interface Flat {
  /** Those that the output may need. */
  readonly variables: readonly StreamVariable[];
  /** What the program defines, whether or not the output needs it. */
  readonly defined: readonly StreamVariable[];
  readonly output: StreamVariable;
  /** What an input holds once standard input has ended: `eod`, or nothing. */
  readonly endsInEod: boolean;
}

export function declare(name: string, auxiliary: boolean, region: Clause, at: Span): StreamVariable {
  return { name, auxiliary, region, at, term: { kind: 'operation', operator: 'error', operands: [], region, at } };
}

export function use(variable: StreamVariable, at = variable.at): FlatTerm {
  return { kind: 'variable', variable, operands: [], region: variable.region, at };
}

/** Makes terms that stand at one spot of the program. */
export function termsAt(
  region: Clause,
  at: Span,
): { constant: (item: Item) => FlatTerm; apply: (operator: Standard | Special, ...operands: FlatTerm[]) => FlatTerm } {
  return {
    constant: (item) => ({ kind: 'constant', item, operands: [], region, at }),
    apply: (operator, ...operands) => ({ kind: 'operation', operator, operands, region, at }),
  };
}

export function applies(term: FlatTerm, ...operators: (Standard | Special)[]): boolean {
  return term.kind === 'operation' && operators.includes(term.operator);
}

/** Whether a term is about other data than integers and truth values. */
export function hasData(term: FlatTerm): boolean {
  if (term.kind === 'constant') return typeof term.item === 'object' || typeof term.item === 'number';
  return term.kind === 'operation' && needsData(term.operator);
}

export function variablesIn(root: FlatTerm): StreamVariable[] {
  return partsOf(root).flatMap((term) => (term.kind === 'variable' ? [term.variable] : []));
}

/** Hoffmann's smallest nest that holds a variable, and any others. */
export function nestOf(variable: StreamVariable, others: readonly StreamVariable[] = []): StreamVariable[] {
  return [...reachable([variable, ...others], ({ term }) => variablesIn(term))];
}

/** The streams that have the user's names, with those that the output does not need. */
export function namedIn({ output, defined }: Flat): StreamVariable[] {
  return nestOf(output, defined).filter(({ auxiliary }) => !auxiliary);
}

export function inputsOf({ variables }: Flat): StreamVariable[] {
  return variables.filter(({ term }) => term.kind === 'input');
}
