// Checks a definition's declarations, and joins them to what it inherits.
import type { Law } from '../../theories/laws/law';
import { rejectRepeatedNames, type PhraseLawText } from '../../theories/notation/read-law';
import { showSort } from '../../theories/terms/sort';
import { attemptEach, Failure, reject, separately, type Diagnostic } from '../../theories/text/diagnostic';
import { showPosition, textOf, whole } from '../../theories/text/source';
import { hasPart } from '../../theories/traverse';
import type { Construct, Language, Phrase, PhraseLaw, PhraseSort, Syntax, TokenClass, Vocabulary } from '../language';
import { parserFor, type Parser } from '../syntax/parser';
import { standardTokens } from '../syntax/token-classes';
import { constructOf, sortNamed } from './construct';
import type { Declarations } from './declarations';
import { patternKey } from './pattern';

/** Maps every item, and reports the errors of all that fail. Their order is kept, as in TypeScript they share no text. */
function independently<Item, Result>(items: readonly Item[], read: (item: Item) => Result): Result[] {
  const [errors, results] = attemptEach(items, read);
  const [first, ...others] = errors.flatMap(separately);
  if (first !== undefined) throw new Failure(others.length === 0 ? first : { ...first, others });
  return results;
}

function namesOf(own: Declarations, parent?: Language): Vocabulary {
  const sorts = new Map<string, PhraseSort>(parent?.sorts);
  const tokens = new Map<string, TokenClass>(parent?.tokens ?? standardTokens);
  own.tokens.forEach((token, i) => {
    const taken = sorts.has(token.name) || own.tokens.slice(0, i).some(({ name }) => name === token.name);
    if (taken) reject(`${token.name} is declared twice`, token.at);
    if ((tokens.get(token.name) ?? token).kind !== token.kind)
      reject(`${token.name} must stand for what it stood for before`, token.at);
    tokens.set(token.name, token);
  });
  for (const sort of own.sorts) {
    const { name, at } = sort;
    const earlier = sorts.get(name);
    if (earlier !== undefined)
      reject(`the sort ${name} is declared twice`, at, `The first declaration is at ${showPosition(earlier.at)}.`);
    if (name.endsWith("'")) reject("a sort's name cannot end in a prime, which tells operands apart", at);
    // String and Char give way to a sort, so that a definition need not know of them.
    if (name === 'Id' || name === 'Int' || tokens.get(name) !== standardTokens.get(name))
      reject(`${name} is a token, and cannot be a sort`, at);
    sorts.set(name, sort);
  }
  return { sorts, tokens };
}

function constructsOf(own: Declarations, names: Vocabulary, parent?: Language): Construct[] {
  const keyOf = ({ sort, pattern }: Construct): string => `${sort.name} ${patternKey(pattern)}`;
  const constructs = new Map(parent?.constructs.map((construct) => [keyOf(construct), construct]));
  independently(own.equations, (equation) => {
    const construct = constructOf(equation, names, own.signature);
    const earlier = constructs.get(keyOf(construct));
    const inherited = earlier !== undefined && parent?.constructs.includes(earlier) === true;
    if (equation.overrides && !inherited)
      reject('this overrides nothing: no inherited equation has its pattern', construct.at);
    if (earlier !== undefined && !equation.overrides) {
      reject(
        `duplicate construct: ${construct.sort.name} [[ ${construct.written} ]] is already defined at ${showPosition(earlier.at)}`,
        construct.at,
        ...(inherited ? ['To replace an inherited equation, write "override" before this one.'] : []),
      );
    }
    constructs.set(keyOf(construct), { ...construct, rank: construct.rank ?? earlier?.rank });
  });
  return [...constructs.values()];
}

function programSort(own: Declarations, names: Pick<Syntax, 'sorts'>, parent?: Language): PhraseSort {
  if (own.program === undefined) {
    return (
      parent?.program ??
      reject(`${own.name.text} lacks a line "program SORT", which names the sort of whole programs`, own.name.at)
    );
  }
  const sort = sortNamed(own.program, names);
  return sort.source === ''
    ? sort
    : reject(`a program is given no values, but ${sort.name} has sort ${showSort(sort)}`, own.program.at);
}

const headOf = (phrase: Phrase): Construct | string =>
  phrase.kind === 'construct' ? phrase.construct : phrase.kind === 'list' ? '' : textOf(phrase.at);

const samePhrase = (a: Phrase, b: Phrase): boolean =>
  headOf(a) === headOf(b) &&
  a.operands.length === b.operands.length &&
  a.operands.every((operand, i) => samePhrase(operand, b.operands[i]));

/**
 * Both sides must be phrases of one sort. A command may be a whole program too, but a law about it says more as one about
 * commands; so a reading that holds another is dropped. The law is claimed at every sort that is left.
 */
function phraseLaw({ name, phrases, conditions, at }: PhraseLawText, { sorts }: Syntax, parser: Parser): PhraseLaw {
  const readAtEach = (trial: boolean): [Diagnostic[], { sort: string; sides: Phrase[] }[]] =>
    attemptEach([...sorts.keys()], (sort) => ({
      sort,
      sides: phrases.map((span) => parser(span, sort, { inLaw: true, trial })),
    }));
  const [, all] = readAtEach(true);
  const holds = (outer: readonly Phrase[], inner: readonly Phrase[]): boolean =>
    outer !== inner && outer.some((side, i) => hasPart(side, (part) => samePhrase(part, inner[i])));
  const innermost = all.filter(({ sides }) => !all.some((other) => holds(sides, other.sides)));
  const readings = (innermost.length > 0 ? innermost : all).map(({ sort, sides: [left, right] }) => ({
    sort,
    left,
    right,
  }));
  if (readings.length > 0) return { name, left: readings[0].left, right: readings[0].right, readings, conditions, at };
  const [furthest] = readAtEach(false)[0].sort((a, b) => (b.at?.start ?? 0) - (a.at?.start ?? 0));
  throw new Failure(furthest);
}

export function define(own: Declarations, parent?: Language): Language {
  const names = namesOf(own, parent);
  const constructs = constructsOf(own, names, parent);
  const program = programSort(own, names, parent);
  const brackets = own.brackets.map(({ open, close, sorts }) => ({
    open,
    close,
    sorts: sorts?.map((sort) => sortNamed(sort, names).name),
  }));
  const syntax: Syntax = {
    ...names,
    constructs,
    comments: [...(parent?.comments ?? []), ...own.comments],
    brackets: [...(parent?.brackets ?? []), ...brackets],
    options: new Set([...(parent?.options ?? []), ...own.options]),
  };
  const parser = parserFor(syntax, program);
  const laws = [
    ...(parent?.laws ?? []),
    ...independently(own.laws, (law): Law | PhraseLaw => ('phrases' in law ? phraseLaw(law, syntax, parser) : law)),
  ];
  rejectRepeatedNames(laws);
  return {
    ...syntax,
    name: own.name.text,
    signature: own.signature,
    extensions: own.extensions,
    program,
    laws,
    parse: (source) => parser(whole(source), program.name),
  };
}
