// The longest match wins. Of two as long, a comment beats a terminal, and a terminal a token.
import { entry, last, present } from '../../theories/collections';
import { wordPattern } from '../../theories/notation/tokens';
import { reject } from '../../theories/text/diagnostic';
import { suitedTo, withLetters } from '../../theories/text/letters';
import { matchAt, type Span } from '../../theories/text/source';
import { operandNamed } from '../definition/pattern';
import type { Comment, Syntax } from '../language';
import { endOfText, layoutWords, type Alphabet } from './alphabet';

export interface Lexeme {
  /** Its number in the alphabet, or `stray`. */
  readonly letter: number;
  readonly start: number;
  readonly end: number;
  /** In a law, the name of the metavariable that it is. */
  readonly metavariable?: string;
  /** A negative number of its own, if it has no width, so that its start does not tell it from its neighbours. */
  readonly order?: number;
  /** Whether it is the last line end, which a grammar need not take. */
  readonly isSpare?: boolean;
}

/** A character that begins nothing. */
export const stray = -1;

/** Gives the lexemes of a text one by one, and then its end for ever. */
export type Lexer = (text: Span, inLaw: boolean) => () => Lexeme;

const wordLetter = withLetters(/[\p{L}\p{M}\p{N}_]/uy);
const wordEnd = withLetters(/[\p{L}_][\p{N}]*$/u);

export function lexerFor(syntax: Syntax, alphabet: Alphabet): Lexer {
  const numbered = alphabet.letters.map((letter, number) => ({ ...letter, number }));
  const declared = [...syntax.tokens.keys()];
  // Of two classes that match as much, the one declared later wins.
  const classes = numbered
    .filter(({ kind }) => kind === 'token')
    .sort((a, b) => declared.indexOf(b.text) - declared.indexOf(a.text))
    .map(({ text, number }) => ({ ...present(syntax.tokens.get(text)), number }));
  const names = classes.filter(({ kind }) => kind === 'name');
  // A single letter that begins no name is a sign, as λ is where names are in ASCII.
  const isWordy = (text: string): boolean =>
    suitedTo(text, wordEnd).test(text) &&
    names.some(({ pattern }) => !/^[^\0-\x7f]$/u.test(text) || matchAt(pattern, `${text}a`, 0) !== undefined);

  const literals = new Map<string, { text: string; wordy: boolean; number: number; comment?: Comment }[]>();
  const written = [
    ...syntax.comments.map((comment) => ({ text: comment.open, number: stray, comment })),
    ...numbered.filter(({ kind }) => kind === 'terminal'),
  ];
  for (const literal of written.sort((a, b) => b.text.length - a.text.length)) {
    const text = alphabet.folded(literal.text);
    entry(literals, text[0], () => []).push({ ...literal, text, wordy: isWordy(literal.text) });
  }

  const onlyInLaws = new Set(layoutWords(syntax.layout).map((word) => alphabet.of('terminal', word)));

  return (span, inLaw) => {
    const { source } = span;
    const text = source.text.slice(0, span.end);
    const startsAt = (literal: string, offset: number): boolean =>
      alphabet.folded(text.slice(offset, offset + literal.length)) === literal;
    let offset = span.start;
    let lastEnd = span.start;

    function skipComment({ open, close, nested }: Comment): void {
      const start = offset;
      offset += open.length;
      if (close === undefined) return void (offset += matchAt(/[^\n]*/y, text, offset)?.length ?? 0);
      const [opening, closing] = [alphabet.folded(open), alphabet.folded(close)];
      for (let depth = 1; depth > 0;) {
        if (offset >= text.length)
          reject(`this comment has no closing ${close}`, { source, start, end: start + open.length });
        const change = startsAt(closing, offset) ? -1 : nested && startsAt(opening, offset) ? 1 : 0;
        offset += [close.length, 1, open.length][change + 1];
        depth += change;
      }
    }

    function take(letter: number, length: number, metavariable?: string): Lexeme {
      const start = offset;
      return { letter, start, end: (lastEnd = offset += length), metavariable };
    }

    function metavariable(): Lexeme | undefined {
      const word = matchAt(wordPattern, text, offset) ?? '';
      const sort = syntax.metavariables?.get(word.replace(/\d*['′]*$/, ''));
      const named = sort === undefined ? undefined : ({ kind: 'phrase', name: word, of: sort } as const);
      const operand = operandNamed(word, syntax) ?? named;
      if (operand?.kind === 'token' && !classes.some(({ name }) => name === operand.of)) return undefined;
      return (
        operand &&
        take(alphabet.of(operand.kind === 'phrase' ? 'hole' : 'token', operand.of), word.length, operand.name)
      );
    }

    /** Sugar may need a name that no program has, such as `#count`. */
    function hiddenName(): Lexeme | undefined {
      const word = matchAt(wordPattern, text, offset) ?? '';
      return /^#./.test(word) && names.length > 0 ? take(last(names).number, word.length) : undefined;
    }

    return () => {
      while (offset < text.length) {
        const candidates = literals.get(alphabet.folded(text[offset])[0]);
        if (candidates === undefined && (text[offset] === ' ' || text[offset] === '\n')) {
          offset++;
          continue;
        }
        const unknown = inLaw ? metavariable() : undefined;
        if (unknown !== undefined) return unknown;

        const literal = candidates?.find(
          ({ text: sought, wordy, number }) =>
            startsAt(sought, offset) &&
            !(wordy && matchAt(wordLetter, text, offset + sought.length)) &&
            (inLaw || !onlyInLaws.has(number)),
        );
        let [letter, length] = [literal?.number ?? stray, literal?.text.length ?? 0];
        for (const { pattern, number } of classes) {
          const matched = matchAt(pattern, text, offset)?.length ?? 0;
          if (matched > length) [letter, length] = [number, matched];
        }
        if (letter !== stray) return take(letter, length);
        // Languages with a layout tend to have # for comments, and their sugar needs such names too.
        const hidden = inLaw && syntax.layout ? hiddenName() : undefined;
        if (hidden !== undefined) return hidden;
        if (literal?.comment !== undefined) skipComment(literal.comment);
        else if (/\s/.test(text[offset]) || syntax.options.has('ignore other characters')) offset++;
        else return (inLaw ? hiddenName() : undefined) ?? take(stray, 1);
      }
      return { letter: endOfText, start: lastEnd, end: lastEnd };
    };
  };
}
