// Line ends and indentation as tokens, by Python's rules; and back again, for programs that are generated.
import { last } from '../../theories/collections';
import { reject } from '../../theories/text/diagnostic';
import { matchAt, sourceOf, whole, type Span } from '../../theories/text/source';
import type { Layout, Syntax } from '../language';
import { Alphabet, endOfText, layoutWords } from './alphabet';
import { lexerFor, stray, type Lexeme, type Lexer } from './lexer';

export const usualPairs: Layout['joining'] = ['()', '[]', '{}'].map(([open, close]) => ({ open, close }));

/** A line's depth with a tab as up to 8 columns, and as 1. Two lines are comparable if both measures agree. */
type Depth = readonly [wide: number, narrow: number];

function depthOf(blanks: string): Depth {
  let wide = 0;
  for (const blank of blanks) wide += blank === '\t' ? 8 - (wide % 8) : 1;
  return [wide, blanks.length];
}

/** The blocks that are open. */
class Indentation {
  private readonly depths: Depth[] = [[0, 0]];

  get open(): number {
    return this.depths.length - 1;
  }

  /** How many blocks a line opens, or closes if negative. `at` is its first token. */
  change(at: Span): number {
    const { text } = at.source;
    const lineStart = at.start === 0 ? 0 : text.lastIndexOf('\n', at.start - 1) + 1;
    const [wide, narrow] = depthOf((matchAt(/\uFEFF?[ \t]*/y, text, lineStart) ?? '').replace('\uFEFF', ''));
    const before = this.open;
    while (wide < last(this.depths)[0]) this.depths.pop();
    const [deeper, deeperByNarrow] = [wide - last(this.depths)[0], narrow - last(this.depths)[1]];
    if (Math.sign(deeper) !== Math.sign(deeperByNarrow))
      reject(
        'syntax error: the depth of this line depends on the width of a tab',
        at,
        'Indent it with the same tabs and spaces as the lines before it.',
      );
    if (deeper > 0 && this.open < before)
      reject('syntax error: this line is indented less than the one before, but as no block around it is', at);
    if (deeper > 0) this.depths.push([wide, narrow]);
    return this.open - before;
  }
}

/** In a law, the words of the layout are written out, so the lexer is left as it is. */
export function withLayout(lexer: Lexer, layout: Layout, alphabet: Alphabet): Lexer {
  const [newline, indent, dedent] = layoutWords(layout).map((word) => alphabet.of('terminal', word));
  const pairs = [...layout.joining, ...usualPairs];
  const brackets = alphabet.letters.map(({ kind, text }) => {
    const is = (bracket: string): boolean => kind === 'terminal' && alphabet.folded(bracket) === alphabet.folded(text);
    const joins = layout.joining.some(({ open }) => is(open));
    return { joins, opens: pairs.some(({ open }) => is(open)), closes: pairs.some(({ close }) => is(close)) };
  });

  function* lexemes(span: Span): Generator<Lexeme, never> {
    const [next, { source }, indentation] = [lexer(span, false), span, new Indentation()];
    const joining: boolean[] = [];
    let [order, lastEnd, isFirst] = [0, span.start, true];
    const mark = (letter: number, start: number): Lexeme => ({ letter, start, end: start, order: --order });
    let lexeme = next();
    for (; lexeme.letter !== endOfText; lexeme = next()) {
      const { letter, start, end } = lexeme;
      if (!joining.at(-1) && (isFirst || source.text.slice(lastEnd, start).includes('\n'))) {
        if (!isFirst) yield mark(newline, lastEnd);
        const change = layout.blocks ? indentation.change({ source, start, end }) : 0;
        if (change > 0) yield mark(indent, start);
        for (let closed = 0; closed > change; closed--) yield mark(dedent, lastEnd);
      }
      const continuation = letter === stray ? matchAt(/\\\r?\n/y, source.text, start) : undefined;
      [lastEnd, isFirst] = [continuation ? start + continuation.length : end, false];
      if (continuation) continue;
      if (brackets[letter]?.closes) joining.pop();
      else if (brackets[letter]?.opens) joining.push(brackets[letter].joins);
      yield lexeme;
    }
    if (!isFirst && joining.length === 0) {
      yield { ...mark(newline, lastEnd), isSpare: indentation.open === 0 };
      for (let closed = 0; closed < indentation.open; closed++) yield mark(dedent, lastEnd);
    }
    for (;;) yield lexeme;
  }

  return (span, inLaw) => {
    if (inLaw) return lexer(span, true);
    const all = lexemes(span);
    return () => all.next().value;
  };
}

/** Turns a text with the words of the layout, as a law would have it, into lines. */
export function linesFor(syntax: Syntax): (text: string) => string {
  if (syntax.layout === undefined) return (text) => text;
  const alphabet = new Alphabet(syntax);
  const lexer = lexerFor(syntax, alphabet);
  const marks = layoutWords(syntax.layout).map((word) => alphabet.of('terminal', word));
  return (text) => {
    const next = lexer(whole(sourceOf('program', text)), true);
    let [lines, depth, lastEnd, isFresh] = ['', 0, 0, true];
    for (let { letter, start, end } = next(); letter !== endOfText; { letter, start, end } = next()) {
      const mark = marks.indexOf(letter);
      if (mark === 0) [lines, isFresh] = [`${lines}\n`, true];
      else if (mark > 0) depth = Math.max(0, depth + (mark === 1 ? 1 : -1));
      else if (isFresh) [lines, isFresh] = [lines + '    '.repeat(depth) + text.slice(start, end), false];
      else lines += text.slice(lastEnd, end);
      lastEnd = end;
    }
    return lines.trimEnd();
  };
}
