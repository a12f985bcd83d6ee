import { lazy, present, reachable } from '../../theories/collections';
import { reject } from '../../theories/text/diagnostic';
import type { Span } from '../../theories/text/source';
import type { Phrase, PhraseSort, Syntax } from '../language';
import { Alphabet, endOfText, type TokenKind } from './alphabet';
import { rejectAmbiguity } from './ambiguity';
import { automatonOf } from './automaton';
import { rejectSyntax } from './errors';
import { isBranch, phraseOf, readings, smallestAmbiguity, type Branch, type Derivation, type Tree } from './forest';
import { grammarOf } from './grammar';
import { withLayout } from './layout';
import { lexerFor, stray, type Lexeme } from './lexer';
import type { Mender } from './mend';
import { normalise } from './normalise';
import { Stacks, type Vertex } from './stacks';
import { tokenValue } from './token-classes';

interface ParseOptions {
  /** In a law, an operand's name stands for any phrase or token of its kind. */
  readonly inLaw?: boolean;
  /** A trial takes no time to explain a syntax error. */
  readonly trial?: boolean;
  /** With one, a text with errors or with two readings is read as well as it can be. */
  readonly mend?: (lexer: () => Lexeme, stacks: Stacks, letters: readonly TokenKind[]) => Mender;
}

/** Reads a text as a phrase of a sort. */
export type Parser = (text: Span, sort: string, how?: ParseOptions) => Phrase;

/** A sort that programs can need must have a phrase that ends. */
function rejectBarrenSorts({ constructs, sorts }: Syntax, program: PhraseSort): void {
  const needs = (sort: string, optional: boolean): string[][] =>
    constructs
      .filter((construct) => construct.sort.name === sort)
      .map(({ operands }) =>
        operands
          .filter(({ kind, group }) => kind === 'phrase' && (optional || (group?.repeat ?? '+') === '+'))
          .map(({ of }) => of),
      );
  const barren = reachable([program.name], (sort) => needs(sort, true).flat());
  for (let size = Infinity; barren.size < size;) {
    size = barren.size;
    for (const sort of barren)
      if (needs(sort, false).some((parts) => !parts.some((part) => barren.has(part)))) barren.delete(sort);
  }
  const sort = [...barren].find((name) => needs(name, true).length === 0) ?? [...barren].at(-1);
  if (sort === undefined) return;
  const why = needs(sort, true).length === 0 ? 'it has no equation' : 'each of its equations needs one already';
  reject(`there is no phrase of sort ${sort}: ${why}`, sorts.get(sort)?.at);
}

/** Whether the text is whole without its last line end, and not with it, as where line ends separate. */
function endsOnlyWithout(stacks: Stacks, lineEnd: Lexeme): boolean {
  const [{ tops }, end] = [stacks, { ...lineEnd, letter: endOfText }];
  stacks.tops = stacks.shifted(lineEnd);
  const endsWith = stacks.shifted(end).length > 0;
  stacks.tops = tops;
  return !endsWith && stacks.shifted(end).length > 0;
}

/** A highly ambiguous text takes cubic time, so past this much work the first ambiguities met are reported. */
const patience = { base: 1_000_000, perLexeme: 200 };

export function parserFor(syntax: Syntax, program: PhraseSort): Parser {
  rejectBarrenSorts(syntax, program);
  const alphabet = new Alphabet(syntax);
  const { letters } = alphabet;
  const grammar = grammarOf(syntax, alphabet);
  const { productions, empties } = normalise(grammar);
  const symbols = productions.reduce((most, { head }) => Math.max(most, head + 1), 0);
  const automaton = lazy(() => automatonOf(productions, letters.length, grammar.starts.values()));
  const plain = lexerFor(syntax, alphabet);
  const lexer = syntax.layout ? withLayout(plain, syntax.layout, alphabet) : plain;

  const emptyOf = (sort: string): ((at: Span) => Phrase) | undefined => empties.get(present(grammar.starts.get(sort)));

  /** Brackets hold an empty phrase only as a last resort, or `f ( )` would have two readings in most languages. */
  function closedOnNothing(stacks: Stacks, opening: Lexeme, closing: Lexeme): Vertex[] {
    const { tops } = stacks;
    const sorts = syntax.brackets
      .filter(({ open }) => alphabet.of('terminal', open) === opening.letter)
      .filter(({ close }) => alphabet.of('terminal', close) === closing.letter)
      .flatMap((pair) => pair.sorts ?? [...syntax.sorts.keys()]);
    for (const sort of sorts.filter(emptyOf)) {
      stacks.tops = stacks.shifted({ letter: alphabet.of('hole', sort), start: opening.end, end: opening.end });
      const closed = stacks.shifted(closing);
      stacks.tops = tops;
      if (closed.length > 0) return closed;
    }
    return [];
  }

  function leaf({ letter, metavariable }: Lexeme, at: Span): Phrase | undefined {
    const { kind, text: of } = letters[letter];
    if (kind === 'hole')
      return metavariable === undefined ? emptyOf(of)?.(at) : { kind, name: metavariable, of, operands: [], at };
    if (kind !== 'token') return undefined;
    const value =
      metavariable === undefined
        ? tokenValue(present(syntax.tokens.get(of)), at, syntax.options.has('names ignore case'))
        : { text: metavariable, quoted: false, unknown: true, at };
    return { kind, value, operands: [], at };
  }

  return (text, sort, { inLaw = false, trial = false, mend } = {}) => {
    const spanOf = ({ start, end }: Tree): Span => ({ source: text.source, start, end });
    const rejectAny = (roots: readonly Branch[]): void => {
      const branch = smallestAmbiguity(roots);
      if (branch === undefined) return;
      const phrase = (way: Derivation): Phrase =>
        present(phraseOf({ ...branch, derivations: [way] }, text, leaf, true));
      rejectAmbiguity(spanOf(branch), readings(branch).slice(0, 2).map(phrase));
    };

    const start = present(grammar.starts.get(sort));
    const empty = emptyOf(sort);
    const stacks = new Stacks([{ state: automaton()(start), edges: [] }], symbols);
    const mender = mend?.(lexer(text, inLaw), stacks, letters);
    const next = mender?.next ?? lexer(text, inLaw);
    let ambiguous = false;
    let previous: Lexeme | undefined;
    for (let count = 0, allowed = patience.base; ; count++, allowed += patience.perLexeme) {
      const lexeme = next();
      const mayEnd = count === 0 && empty !== undefined;
      if (mayEnd && lexeme.letter === endOfText) return empty(spanOf(lexeme));
      if (lexeme.isSpare && endsOnlyWithout(stacks, lexeme)) continue;
      let tops = lexeme.letter === stray ? [] : stacks.shifted(lexeme);
      if (tops.length === 0 && previous !== undefined) tops = closedOnNothing(stacks, previous, lexeme);
      previous = lexeme;
      if (tops.length === 0) {
        if (mender?.repair(lexeme)) continue;
        if (trial) reject('syntax error', spanOf(lexeme));
        const possible = (letter: number): boolean =>
          (mayEnd && letter === endOfText) || stacks.shifted({ ...lexeme, letter }).length > 0;
        const expected = letters.filter((_, letter) => possible(letter));
        const pending = stacks.trees().filter((tree) => !isBranch(tree));
        rejectSyntax(letters[lexeme.letter], spanOf(lexeme), expected, pending.map(spanOf), syntax);
      }
      if (lexeme.letter === endOfText) {
        const { tree } = tops[0].edges[0].below.edges[0];
        if (stacks.forks.length > 0 && isBranch(tree) && !mender) rejectAny([tree]);
        return present(phraseOf(tree, text, leaf));
      }
      if (stacks.work > allowed) rejectAny(stacks.forks.splice(0).filter((branch) => readings(branch).length > 1));
      stacks.tops = tops;

      const agreed: Tree | undefined = ambiguous ? undefined : stacks.agreed();
      if (agreed === undefined || !isBranch(agreed)) continue;
      ambiguous = stacks.forks.length > 0 && smallestAmbiguity([agreed]) !== undefined;
      if (!ambiguous) [agreed.phrase, agreed.derivations] = [phraseOf(agreed, text, leaf), []];
    }
  };
}
