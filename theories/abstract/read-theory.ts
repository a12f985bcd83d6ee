// `theory Name extends S`, and then its operators, named actions, laws and implementations.
import { semanticSignature } from '../bundled';
import { lazy } from '../collections';
import type { Law } from '../laws/law';
import { expandedLaw, readLaw, rejectRepeatedNames } from '../notation/read-law';
import { Tokens, wordPattern } from '../notation/tokens';
import { attemptEach, reject, rejectAll } from '../text/diagnostic';
import { matchAt, showPosition, type Span } from '../text/source';
import { alternatives, suggestion } from '../text/wording';
import { combine, type Theory } from '../theory';
import { sampleOf } from './check-rows';
import { withNamedActions } from './named';
import { isDeclared, readOperator } from './operator';
import { withDomains } from './read-data';
import { readImplementation, takeTheory, type Reading, type Section } from './read-implementation';
import { isWritten, joined, type Implementation, type WrittenTheory } from './theory';

export const keywordOf = ({ source, start }: Span): string => matchAt(wordPattern, source.text, start) ?? '';

const keywords = ['law', 'operator', 'action', 'data', 'domain', 'implementation', 'imp', 'invariant'];

interface Contents {
  readonly laws: Span[];
  readonly operators: Span[];
  readonly domains: Span[];
  readonly actions: Span[];
  readonly sections: Section[];
}

/** A named action under an implementation's heading is that one's own, unless a law or an operator comes next. */
function contentsOf(entries: readonly Span[]): Contents {
  const contents: Contents = { laws: [], operators: [], domains: [], actions: [], sections: [] };
  entries.forEach((entry, i) => {
    const [keyword, section] = [keywordOf(entry), contents.sections.at(-1)];
    const within = (): Section => section ?? reject(`${keyword} belongs under a heading "implementation NAME"`, entry);
    const next = (): string =>
      entries
        .slice(i)
        .map(keywordOf)
        .find((word) => word !== 'action') ?? '';
    if (keyword === 'law') contents.laws.push(entry);
    else if (keyword === 'operator') contents.operators.push(entry);
    else if (keyword === 'data' || keyword === 'domain') contents.domains.push(entry);
    else if (keyword === 'action')
      (section && !['law', 'operator'].includes(next()) ? section : contents).actions.push(entry);
    else if (keyword === 'implementation')
      contents.sections.push({ heading: entry, rows: [], actions: [], invariants: [] });
    else if (keyword === 'imp' || keyword === 'abs') within().rows.push(entry);
    else if (keyword === 'invariant') within().invariants.push(entry);
    else {
      const hint = suggestion(keyword, keywords);
      const notes = hint === '' ? ['A line that continues an entry must be indented.'] : [];
      reject(
        `expected "law name: left = right", or a line that starts with ${alternatives(keywords.slice(1))}${hint}`,
        entry,
        ...notes,
      );
    }
  });
  return contents;
}

function readHeading(heading: Span, { theoryNamed }: Reading): { name: string; bases: Theory[]; at: Span } {
  const tokens = new Tokens(heading);
  const start = tokens.expect('theory').at;
  const name = tokens.take('word', 'the name of the theory').text;
  tokens.expect('extends');
  const bases: Theory[] = [];
  do bases.push(theoryNamed(takeTheory(tokens)));
  while (tokens.accept(','));
  const at = tokens.since(start);
  tokens.take('end', '"," or the end of the line');
  return { name, bases, at };
}

function rejectRepeated(what: string, items: readonly { readonly name: string; readonly at: Span }[]): void {
  for (const item of items) {
    const first = items.find(({ name }) => name === item.name) ?? item;
    if (first !== item)
      reject(`${what}${item.name} is declared twice`, item.at, `The first is at ${showPosition(first.at)}.`);
  }
}

/** Each is read, and the errors of all are reported together. */
function each<Result>(entries: readonly Span[], read: (entry: Span) => Result): Result[] {
  const [errors, results] = attemptEach(entries, read);
  return (rejectAll(errors), results);
}

export function readTheory([heading, ...entries]: readonly Span[], reading: Reading): WrittenTheory {
  const { name, bases: all, at } = readHeading(heading, reading);
  const [contents, bases] = [contentsOf(entries), all.filter(isWritten)];
  // Heap values are of little use without scopes, faults and output.
  const base = combine(name, all.some(({ heap, stack }) => heap && !stack) ? [...all, semanticSignature] : all);
  const inherited = joined(withDomains(contents.domains, base), bases, at);

  const declared = each(contents.operators, (entry) => readOperator(entry, inherited.signature));
  if (inherited.signature.stack && declared.length > 0)
    reject('a theory with operators of its own extends S, and no stack theory', declared[0].at);
  const signature = combine(name, [{ ...inherited.signature, operators: declared }, inherited.signature]);
  const visible = [...inherited.actions].filter(([word]) => !declared.some((operator) => operator.name === word));
  const { lexicon, actions } = withNamedActions(contents.actions, signature, visible, reading.trusted);
  rejectRepeated('', [...inherited.signature.operators.filter(isDeclared), ...declared, ...actions]);
  if (!reading.trusted) for (const operator of declared) sampleOf(operator, signature);

  const lawIn = (entry: Span): Law => {
    const law = readLaw(entry, signature);
    return 'phrases' in law
      ? reject('a law over phrases belongs in the definition of their language', law.at)
      : expandedLaw(law, lexicon);
  };
  const laws = lazy(() => {
    const all = each(contents.laws, lawIn);
    return (rejectRepeatedNames(all), all);
  });
  if (!reading.trusted) laws();

  const implementations: Implementation[] = [];
  const theory = { ...lexicon.signature, own: {}, laws, bases, declared, actions, implementations, at };
  const [errors] = attemptEach(contents.sections, (section) =>
    implementations.push(readImplementation(section, theory, reading)),
  );
  rejectAll(errors);
  rejectRepeated('the implementation ', implementations);
  return theory;
}
