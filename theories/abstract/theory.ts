// A theory that is read from text. Its operators have no meaning but what its implementations give them.
import { reachable } from '../collections';
import type { NamedAction } from '../notation/expand';
import type { Signature } from '../signature';
import type { Value } from '../terms/value';
import { reject } from '../text/diagnostic';
import type { Span } from '../text/source';
import { alternatives, suggestion } from '../text/wording';
import { combine, type Theory } from '../theory';
import type { DeclaredOperator } from './operator';
import type { Rows } from './translation';

export interface Implementation extends Rows {
  readonly name: string;
  /** The theories that its own extends, whose operators it implements too. */
  readonly covers: readonly WrittenTheory[];
  /** A theory of which it has a copy to itself. */
  readonly into?: { readonly theory: WrittenTheory; readonly by?: Implementation };
  /** What holds of its hidden cells between operations. Each cell is a variable. */
  readonly invariants: readonly { readonly value: Value; readonly at: Span }[];
  /** The named actions of its section. */
  readonly actions: readonly NamedAction[];
  /** Its heading. */
  readonly at: Span;
}

export interface WrittenTheory extends Theory {
  /** Those that it extends, as far as they are written too. */
  readonly bases: readonly WrittenTheory[];
  readonly declared: readonly DeclaredOperator[];
  /** Its own named actions, without those of its bases. */
  readonly actions: readonly NamedAction[];
  readonly implementations: readonly Implementation[];
  /** Its heading. */
  readonly at: Span;
}

export const isWritten = (theory: Theory): theory is WrittenTheory => 'bases' in theory;

/** The theories and all that they extend, each before those that it extends. */
export function lineOf(theories: readonly WrittenTheory[]): WrittenTheory[] {
  const height = (theory: WrittenTheory): number => reachable([theory], ({ bases }) => bases).size;
  return [...reachable(theories, ({ bases }) => bases)].sort((a, b) => height(b) - height(a));
}

/** The implementations that a definition or another theory can use. */
export function usable({ implementations }: WrittenTheory): Implementation[] {
  return implementations.filter(({ isTable }) => !isTable);
}

export function implementationNamed(theory: WrittenTheory, { text, at }: { text: string; at: Span }): Implementation {
  const found =
    theory.implementations.find(({ name }) => name === text) ??
    theory.implementations.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  if (found?.isTable) reject(`${text} implements all of ${theory.name}, so it can be checked, but not used`, at);
  const names = usable(theory).map(({ name }) => name);
  const known = names.length === 0 ? 'it has none' : `expected ${alternatives(names)}`;
  return found ?? reject(`${theory.name} has no implementation ${text}; ${known}${suggestion(text, names)}`, at);
}

/**
 * The words of several theories together. A declared operator hides a bundled one, and a theory's named action hides
 * one of a theory that it extends. Any other two of one name are an error.
 */
export function joined(
  base: Signature,
  theories: readonly WrittenTheory[],
  at: Span,
): { signature: Signature; actions: Map<string, NamedAction> } {
  const line = lineOf(theories);
  const owners = new Map<string, WrittenTheory>();
  const actions = new Map<string, NamedAction>();
  for (const theory of line.toReversed()) {
    for (const word of [...theory.declared, ...theory.actions]) {
      const rival = owners.get(word.name);
      const hides = rival !== undefined && actions.has(word.name) && lineOf([theory]).includes(rival);
      if (rival !== undefined && !hides) reject(`${rival.name} and ${theory.name} both declare ${word.name}`, at);
      owners.set(word.name, theory);
      if ('body' in word) actions.set(word.name, word);
      else actions.delete(word.name);
    }
  }
  if (line.length === 0) return { signature: base, actions };
  const declared = { ...base, operators: line.flatMap((theory) => theory.declared) };
  return { signature: combine(base.name, [declared, base, ...line]), actions };
}
