// Hoffmann's source transformations: new variables take the place of expressions that are nested too deeply.
import { present } from '../../../theories/collections';
import { reject } from '../../../theories/text/diagnostic';
import type { Span } from '../../../theories/text/source';
import { fold, operandsOf } from '../../../theories/traverse';
import { applies, declare, nestOf, termsAt, use, type Flat, type FlatTerm, type StreamVariable } from '../flat';

export function refuse(why: string, at: Span): never {
  return reject(`cannot schedule: ${why}`, at);
}

/** Whether a term must have a variable of its own to stand inside another. */
type Separates = (outer: FlatTerm, inner: FlatTerm) => boolean;

/** A definition is a formula, `E fby F` or `E asa F` (section 2), and the operands of a goal are variables (A4.1). */
export const threeForms: Separates = (outer, inner) =>
  applies(inner, 'fby', 'asa') || (applies(outer, 'asa') && inner.kind !== 'variable');

const special = (term: FlatTerm): boolean =>
  applies(term, 'first', 'next', 'fby', 'asa', 'attime', 'latest', 'latest^-1');

/** The forms (a) to (e), from which the dependency graph is drawn. */
export const fiveForms: Separates = (outer, inner) =>
  special(inner) || (special(outer) && inner.kind !== 'variable' && inner.kind !== 'constant');

/** An equivalent program that keeps to a rule. Its names differ from each other, and `index` is defined in it. */
export function simplify(flat: Flat, rule: Separates): Flat {
  const { region } = flat.output;
  const written = new Set(flat.variables.flatMap(({ name, auxiliary }) => (auxiliary ? [] : [name])));
  const serials = new Map<string, number>();
  const numbered = (stem: string): string => {
    let serial = serials.get(stem) ?? 1;
    while (written.has(`${stem}${serial}`)) serial++;
    serials.set(stem, serial + 1);
    return `${stem}${serial}`;
  };
  const given = new Set<string>();
  const named = (name: string, auxiliary: boolean, at: Span): StreamVariable => {
    const unique = auxiliary ? numbered('T') : given.has(name) ? numbered(`${name}_`) : name;
    given.add(unique);
    return declare(unique, auxiliary, region, at);
  };

  const copies = new Map(flat.variables.map((old) => [old, named(old.name, old.auxiliary, old.at)]));
  let index: StreamVariable | undefined;
  const counter = (at: Span): StreamVariable => {
    const { apply, constant } = termsAt(region, at);
    const variable = named('index', false, at);
    variable.term = simple(apply('fby', constant(0n), apply('+', use(variable), constant(1n))));
    return variable;
  };
  const simple = (root: FlatTerm): FlatTerm =>
    fold<FlatTerm, FlatTerm>(root, operandsOf, (term, operands) => {
      if (term.kind === 'variable') return use(copies.get(term.variable) ?? term.variable, term.at);
      if (applies(term, 'index')) return use((index ??= counter(term.at)), term.at);
      const lifted = (inner: FlatTerm): FlatTerm => use(Object.assign(named('', true, inner.at), { term: inner }));
      return { ...term, operands: operands.map((inner) => (rule(term, inner) ? lifted(inner) : inner)) };
    });
  for (const [old, copy] of [...copies].sort(([a], [b]) => a.term.at.start - b.term.at.start))
    copy.term = simple(old.term);

  const output = present(copies.get(flat.output));
  return { ...flat, output, variables: nestOf(output) };
}
