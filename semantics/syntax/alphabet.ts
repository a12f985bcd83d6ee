import { entry } from '../../theories/collections';
import type { Layout, PatternItem, Syntax } from '../language';
import { itemsOf, statedAmong } from '../unrolling';

/** What the lexer can find. A `hole` is a metavariable for a phrase, in a law. */
export interface TokenKind {
  readonly kind: 'end' | 'terminal' | 'token' | 'hole';
  /** A terminal's text, or the name of a class of tokens or of a sort. */
  readonly text: string;
}

export const endOfText = 0;

/** The terminal for a line end; and those for the start and the end of a block, if there are any. */
export function layoutWords(layout: Layout | undefined): string[] {
  return layout ? [layout.newline, ...(layout.blocks ? [layout.blocks.indent, layout.blocks.dedent] : [])] : [];
}

/** Numbers the letters of a language's grammar. */
export class Alphabet {
  readonly letters: TokenKind[] = [{ kind: 'end', text: '' }];
  private readonly numbers = new Map<string, number>();

  constructor(private readonly syntax: Syntax) {
    const enter = (item: PatternItem): void => {
      if (item.kind === 'terminal') this.of('terminal', item.text);
      if (item.kind === 'token') this.of('token', item.of);
      if (item.kind !== 'group') return;
      itemsOf(item).forEach(enter);
      if (item.separator !== undefined) this.of('terminal', item.separator);
    };
    for (const { pattern } of statedAmong(syntax.constructs)) pattern.forEach(enter);
    for (const { open, close } of syntax.brackets) [open, close].forEach((text) => this.of('terminal', text));
    for (const sort of syntax.sorts.keys()) this.of('hole', sort);
  }

  /** A terminal or a delimiter as it is compared. */
  folded(text: string): string {
    return this.syntax.options.has('keywords ignore case') ? text.toLowerCase() : text;
  }

  of(kind: TokenKind['kind'], text: string): number {
    const key = `${kind} ${kind === 'terminal' ? this.folded(text) : text}`;
    return entry(this.numbers, key, () => this.letters.push({ kind, text }) - 1);
  }
}
