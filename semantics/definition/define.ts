// Checks a definition's declarations, and joins them to what it inherits.
import { Library } from '../../theories/abstract/library';
import { withNamedActions } from '../../theories/abstract/named';
import { joined } from '../../theories/abstract/theory';
import { lazy, present } from '../../theories/collections';
import type { Lexicon } from '../../theories/notation/expand';
import { expandedLaw, rejectRepeatedNames, type PhraseLawText } from '../../theories/notation/read-law';
import { showSort } from '../../theories/terms/sort';
import { attemptEach, blaming, Failure, reject, separately, type Diagnostic } from '../../theories/text/diagnostic';
import { isBundled, showPosition, textOf, whole, type Source } from '../../theories/text/source';
import { fold, hasPart, operandsOf } from '../../theories/traverse';
import type {
  Construct,
  Language,
  Phrase,
  PhraseLaw,
  PhraseSort,
  Syntax,
  TokenClass,
  Use,
  Vocabulary,
} from '../language';
import { Alphabet, layoutWords } from '../syntax/alphabet';
import { parserFor, type Parser } from '../syntax/parser';
import { standardTokens } from '../syntax/token-classes';
import { statedAmong, unrolledLike } from '../unrolling';
import { checkSort, constructOf, sortNamed } from './construct';
import type { Declarations, EquationText } from './declarations';
import { samplesOf } from './parts';
import { constructKey, statedKey } from './pattern';
import { constantsOf, staticNames, staticSideOf, writtenStatics } from './statics';
import { desugaring, rejectCircle, type Current } from './sugar';
import { chainFor, loweringFor, usesOf } from './uses';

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

function constructsOf(
  own: Declarations,
  read: (equation: EquationText) => Construct,
  parent?: Language,
): Map<string, Construct> {
  const parents = statedAmong(parent?.constructs ?? []);
  const constructs = new Map(parents.map((construct) => [constructKey(construct), construct]));
  independently(own.equations, (equation) => {
    const construct = read(equation);
    const earlier = constructs.get(constructKey(construct));
    const inherited = earlier !== undefined && parents.includes(earlier);
    if (equation.overrides && !inherited)
      reject('this overrides nothing: no inherited equation has its pattern', construct.at);
    if (earlier !== undefined && !equation.overrides) {
      reject(
        `duplicate construct: ${construct.sort.name} [[ ${construct.written} ]] is already defined at ${showPosition(earlier.at)}`,
        construct.at,
        ...(inherited ? ['To replace an inherited equation, write "override" before this one.'] : []),
      );
    }
    constructs.set(constructKey(construct), { ...construct, rank: construct.rank ?? earlier?.rank });
  });
  return constructs;
}

function currentAmong(byKey: ReadonlyMap<string, Construct>): Current {
  return (construct) => {
    const stated = present(byKey.get(statedKey(construct)));
    if (stated.unrolls && !construct.unrolled)
      reject('inherited sugar or an inherited law uses this construct, so an heir cannot give it braces', stated.at);
    return unrolledLike(construct, stated);
  };
}

/** `own` is the text of the definition in hand. */
function checkSugar(constructs: readonly Construct[], current: Current, names: Vocabulary, own: Source): void {
  const sugared = constructs.filter(({ sugar }) => sugar !== undefined);
  independently(sugared, ({ sugar }) => sugar?.phrase());
  rejectCircle(
    sugared.filter(({ at }) => at.source === own),
    current,
  );
  independently(sugared, (construct) => checkSort(construct, names, present(construct.sugar).text));
}

/** Its own named actions hide those of the theories that it uses, which hide those that it inherits. */
function lexiconOf(own: Declarations, uses: readonly Use[], parent?: Language): Lexicon {
  const isNew = ({ theory }: Use): boolean => !parent?.uses.some((use) => use.theory === theory);
  const wordsOf = (some: readonly Use[]): Lexicon =>
    joined(
      own.signature,
      some.map(({ theory }) => theory),
      (some.at(-1) ?? own.name).at,
    );
  const [{ signature }, added] = [wordsOf(uses), wordsOf(uses.filter(isNew))];
  const isHidden = (name: string): boolean =>
    added.signature.operators.some((operator) => operator.parameters && operator.name === name);
  const inherited = [...(parent?.lexicon.actions ?? [])].filter(([name]) => !isHidden(name));
  return withNamedActions(own.actions, signature, [...inherited, ...added.actions], isBundled(own.name.at.source))
    .lexicon;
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

function rejectUnusedLayout(syntax: Syntax): void {
  for (const word of layoutWords(syntax.layout)) {
    if (!new Alphabet(syntax).letters.some(({ kind, text }) => kind === 'terminal' && text === word))
      reject(`no pattern has ${word} as a terminal, so no program could have it`, syntax.layout?.at);
  }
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
function phraseLaw(
  { name, phrases, conditions, at, isStatic }: PhraseLawText,
  { sorts }: Syntax,
  parser: Parser,
): PhraseLaw {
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
  if (readings.length > 0)
    return { name, left: readings[0].left, right: readings[0].right, readings, conditions, at, isStatic };
  const [furthest] = readAtEach(false)[0].sort((a, b) => (b.at?.start ?? 0) - (a.at?.start ?? 0));
  throw new Failure(furthest);
}

/** An inherited law speaks of the constructs that the heir has. */
function inheritedLaw(law: PhraseLaw, current: Current): PhraseLaw {
  const updated = (root: Phrase): Phrase =>
    fold<Phrase, Phrase>(root, operandsOf, (phrase, operands) =>
      phrase.kind === 'construct'
        ? { ...phrase, operands, construct: current(phrase.construct) }
        : { ...phrase, operands },
    );
  const sides = <Sides extends Pick<PhraseLaw, 'left' | 'right'>>(each: Sides): Sides => ({
    ...each,
    left: updated(each.left),
    right: updated(each.right),
  });
  return { ...sides(law), readings: law.readings?.map(sides) };
}

export function define(own: Declarations, parent?: Language, library = new Library()): Language {
  const names = namesOf(own, parent);
  const uses = usesOf(own.uses, parent?.uses ?? [], (word) => library.named(word));
  const chain = chainFor(uses, parent?.uses ?? []);
  const lexicon = lexiconOf(own, uses, parent);
  const early = staticNames(own, names, parent);
  const written = writtenStatics(
    own,
    (equation) =>
      constructOf(
        equation,
        early,
        lexicon,
        () => parser,
        () => ({ isStatic: true }),
      ),
    parent,
  );
  const handed = (construct: Pick<Construct, 'sort' | 'pattern'>): Pick<Construct, 'constants'> => {
    const found = written.size === 0 ? undefined : written.get(constructKey(construct));
    return found ? { constants: constantsOf(found, early) } : {};
  };
  const byKey = constructsOf(own, (equation) => constructOf(equation, names, lexicon, () => parser, handed), parent);
  const current = currentAmong(byKey);
  byKey.forEach((construct, key) => {
    // Both sides go through one phrase, so if either needs it unrolled, both have it so.
    const stated = written.get(key)?.unrolls ? { ...construct, unrolls: true } : construct;
    byKey.set(key, desugaring(stated, current, names));
  });
  const constructs = [...byKey.values()].flatMap((stated) => samplesOf(stated, names));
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
    layout: own.layout ?? parent?.layout,
    metavariables: new Map([
      ...(parent?.metavariables ?? []),
      ...own.metavariables.map(({ name, sort }) => [name.text, sortNamed(sort, names).name] as const),
    ]),
  };
  rejectUnusedLayout(syntax);
  const built = lazy(() => parserFor(syntax, program));
  const parser: Parser = (...given) => built()(...given);
  if (!isBundled(own.name.at.source)) built();
  if (!isBundled(own.name.at.source)) checkSugar(constructs, current, names, own.name.at.source);
  const lowering = loweringFor(chain, constructs, names);
  // An implementation may ask more of an operand than its operator does, as a procedure does of its body.
  const implemented = { ...names, lowering };
  if (lowering && !isBundled(own.name.at.source))
    independently(constructs, (construct) =>
      blaming(construct.at, () => checkSort(construct, implemented, construct.at)),
    );
  const laws = lazy(() => {
    const all = [
      ...(parent?.laws ?? []).map((law) => ('cases' in law ? law : inheritedLaw(law, current))),
      ...independently(own.laws, (law) =>
        'phrases' in law ? phraseLaw(law, syntax, parser) : expandedLaw(law, lexicon),
      ),
    ];
    return (rejectRepeatedNames(all), all);
  });
  if (own.laws.length > 0 && !isBundled(own.name.at.source)) laws();
  const language: Language = {
    ...syntax,
    name: own.name.text,
    at: own.name.at,
    signature: own.signature,
    lexicon,
    uses,
    chain,
    lowering,
    extensions: own.extensions,
    program,
    get laws() {
      return laws();
    },
    parse: (source) => parser(whole(source), program.name),
  };
  const isChecked = written.size > 0 || own.staticSorts.length > 0;
  return isChecked ? Object.assign(language, { statics: staticSideOf(language, early, written, own) }) : language;
}
