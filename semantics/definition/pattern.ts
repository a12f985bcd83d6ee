// What stands between [[ and ]].
import { reject, type Diagnostic } from '../../theories/text/diagnostic';
import { suitedTo, withLetters } from '../../theories/text/letters';
import { textOf, type Span } from '../../theories/text/source';
import type { Construct, Group, Operand, PatternItem, Syntax, Terminal, Vocabulary } from '../language';
import { itemsOf, statedAmong, statedOf } from '../unrolling';
import { misspelling } from './misspelling';
import { quotedText } from './words';

/** The operand that a word names: a sort or a class of tokens, with any digits or primes. */
export function operandNamed(word: string, { sorts, tokens }: Vocabulary): Operand | undefined {
  const name = word.replaceAll('′', "'");
  const stem = name.replace(/'*$/, '');
  const of = sorts.has(stem) ? stem : stem.replace(/\d*$/, '');
  return sorts.has(of) ? { kind: 'phrase', name, of } : tokens.has(of) ? { kind: 'token', name, of } : undefined;
}

const quoted = String.raw`"(?:[^"\\]|\\.)*"`;
const word = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_'′]*`;
const wordsPattern = new RegExp(String.raw`(?:${quoted}|\S)+`, 'gu');
const namesPattern = withLetters(new RegExp(`${quoted}|${word}`, 'gu'));
const piecePattern = withLetters(new RegExp(String.raw`${quoted}|${word}|[()[\]{},;]|[^\p{L}_"()[\]{},;]+|"`, 'uy'));
const suffixPattern = new RegExp(String.raw`([,;|.]|${quoted})?([*+?])(?=$|[)\]};])`, 'uy');

class PatternReader {
  readonly items: PatternItem[] = [];
  /** Where each unquoted `(` that is still open stands among the items. */
  private readonly open: number[] = [];

  constructor(private readonly names: Vocabulary) {}

  private terminal(at: Span): Terminal {
    return { kind: 'terminal', text: textOf(at), doubt: () => misspelling(at, this.names) };
  }

  /** A word is one terminal, unless it holds an operand, a quote, or a bracket of a group. */
  word(at: Span, grouping: boolean): void {
    const text = textOf(at);
    const compound = (text.match(suitedTo(text, namesPattern)) ?? []).some(
      (part) => part.startsWith('"') || operandNamed(part, this.names),
    );
    if (!compound && !(grouping && /^\(|\)\S*[*+?]$/.test(text)) && !/^[()"]$/.test(text)) {
      this.items.push(this.terminal(at));
      return;
    }
    const pieces = suitedTo(text, piecePattern);
    for (let offset = 0; offset < text.length;) {
      pieces.lastIndex = offset;
      const piece = pieces.exec(text)?.[0] ?? text.slice(offset);
      const here = { ...at, start: at.start + offset, end: at.start + (offset += piece.length) };
      const operand = operandNamed(piece, this.names);
      const start = operand ? this.items.length : piece === ')' ? this.open.pop() : undefined;
      if (piece === '(') this.open.push(this.items.length);
      this.items.push(
        operand ?? (piece.startsWith('"') ? { kind: 'terminal', text: quotedText(here) } : this.terminal(here)),
      );

      suffixPattern.lastIndex = offset;
      const suffix = start === undefined ? null : suffixPattern.exec(text);
      if (start === undefined || suffix === null) continue;
      const items = this.items.splice(start);
      this.items.push(group(operand ? items : items.slice(1, -1), suffix, here));
      offset += suffix[0].length;
    }
  }
}

function group(items: readonly PatternItem[], [, written, repeat]: RegExpExecArray, at: Span): Group {
  const hint = 'If the sign is a terminal, put a space before it.';
  if (items.length === 0) reject('this repeated or optional part is empty', at);
  if (written === undefined && items.every((item) => item.kind === 'group' && item.repeat !== '+'))
    reject('all that this part holds can be absent, so no text would tell how often it occurs', at, hint);
  if (written !== undefined && repeat === '?') reject('an optional part has no separator', at);
  const separator = written?.startsWith('"')
    ? quotedText({ ...at, start: at.end, end: at.end + written.length })
    : written;
  const nested = items.some(({ kind }) => kind === 'group') ? { nested: items } : {};
  return { kind: 'group', items: simpleItemsOf(items), ...nested, repeat: repeat as Group['repeat'], separator };
}

export function readPattern(span: Span, names: Vocabulary): PatternItem[] {
  const reader = new PatternReader(names);
  const text = textOf(span);
  const grouping = /\(.*\)([,;|.]|".*")?[*+?](\s|$)/s.test(text);
  for (const { 0: written, index } of text.matchAll(wordsPattern)) {
    reader.word({ ...span, start: span.start + index, end: span.start + index + written.length }, grouping);
  }
  return reader.items;
}

/** The terminals and operands of a pattern, with those inside its groups. */
export function simpleItemsOf(pattern: readonly PatternItem[]): (Terminal | Operand)[] {
  return pattern.flatMap((item) => (item.kind === 'group' ? item.items : [item]));
}

/** The terminals of a language that look like misspelt operands. */
export function doubtfulTerminals(syntax: Syntax): { readonly text: string; readonly warning: Diagnostic }[] {
  return statedAmong(syntax.constructs)
    .flatMap(({ pattern }) => simpleItemsOf(pattern))
    .flatMap((item) => {
      if (item.kind !== 'terminal') return [];
      const warning = item.doubt?.();
      return warning ? [{ text: item.text, warning }] : [];
    });
}

export const constructKey = ({ sort, pattern }: Pick<Construct, 'sort' | 'pattern'>): string =>
  `${sort.name} ${patternKey(pattern)}`;

/** That of its equation, if it is unrolled from one. */
export const statedKey = (construct: Construct): string => constructKey(statedOf(construct));

/** Two patterns with one key have the same phrases. */
export function patternKey(items: readonly PatternItem[]): string {
  const keys = items.map((item) => {
    if (item.kind === 'group')
      return `(${patternKey(itemsOf(item))})${JSON.stringify(item.separator ?? '')}${item.repeat}`;
    return item.kind === 'terminal' ? JSON.stringify(item.text) : item.of;
  });
  return keys.join(' ');
}
