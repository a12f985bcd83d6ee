// Recovery from syntax errors, for an editor: it finds a few lexemes to put in or leave out, so that the parse goes on.
// A missing phrase is put in as a hole, as a law would have it, and so the result has a meaning.
import { entry } from '../../theories/collections';
import { attempt } from '../../theories/text/diagnostic';
import { endOfText, type TokenKind } from './alphabet';
import { stray, type Lexeme } from './lexer';
import type { Stacks, Vertex } from './stacks';

/** The name of a phrase or a token that was put in. No program has it. */
export const missing = '#';

/** A repair must let so many lexemes of the text follow it, and may leave out fewer than so many. */
const reach = 3;
/** How many insertions are tried for one error, and at the end of the text, where all that is open must be closed. */
const tries = { within: 150, atEnd: 5000 };
/** After so many errors the text is no program, and whatever does not fit is left out without a search. */
const mostRepairs = 30;

interface Insertion {
  readonly tops: readonly Vertex[];
  readonly depth: number;
  /** How many lexemes it has; and the last, with the insertion of the others. */
  readonly length: number;
  readonly last?: readonly [Lexeme, Insertion];
}

export class Mender {
  /** What is still to be read, the next last. */
  private readonly ahead: Lexeme[] = [];
  private readonly depths = new WeakMap<Vertex, number>();
  private readonly numbers = new Map<Vertex['state'], number>();
  /** The letters that can be put in. Holes come first, since they say least. */
  private readonly letters: number[];
  /** Far from the numbers that a layout gives out. */
  private order = -(2 ** 30);
  private repairs = 0;

  /** The lexeme that starts at `kept` is left out only as a last resort. */
  constructor(
    lexer: () => Lexeme,
    private readonly stacks: Stacks,
    private readonly kinds: readonly TokenKind[],
    private readonly kept?: number,
  ) {
    const ofKind = (kind: TokenKind['kind']): number[] =>
      kinds.flatMap((each, letter) => (each.kind === kind ? letter : []));
    this.letters = [...ofKind('hole'), ...ofKind('terminal'), ...ofKind('token')];
    // The text ends where it cannot be split into lexemes, as at a comment that is not closed.
    attempt(() => {
      do this.ahead.push(lexer());
      while (this.ahead.at(-1)?.letter !== endOfText);
    });
    const { letter, end = 0 } = this.ahead.at(-1) ?? {};
    if (letter !== endOfText) this.ahead.push({ letter: endOfText, start: end, end });
    this.ahead.reverse();
  }

  readonly next = (): Lexeme => this.ahead.pop() as Lexeme;

  /** Changes what is to come, in the place of a lexeme that does not fit. It fails only at the end of the text. */
  repair(misfit: Lexeme): boolean {
    const atEnd = misfit.letter === endOfText;
    const searches = atEnd || misfit.start === this.kept || ++this.repairs <= mostRepairs;
    if (misfit.letter === stray || misfit.isSpare || !searches) return true;
    const coming = [misfit, ...this.ahead.slice(-2 * reach).reverse()];
    let best: { cost: number; insertion: Insertion; dropped: number } | undefined;
    let tried = 0;
    for (const insertion of this.insertions(misfit.start)) {
      for (let dropped = 0; dropped < Math.min(reach, coming.length); dropped++) {
        // What the user wrote is more likely right than what we make up.
        const cost = insertion.length + 2.5 * dropped;
        if (cost >= (best?.cost ?? Infinity) || (dropped > 0 && coming[dropped - 1].start === this.kept)) break;
        if (this.goesOn(insertion.tops, coming.slice(dropped, dropped + reach))) best = { cost, insertion, dropped };
      }
      if (best?.dropped === 0 || ++tried >= (atEnd ? tries.atEnd : tries.within)) break;
    }
    if (best === undefined) return !atEnd;
    this.ahead.push(misfit);
    this.ahead.length -= best.dropped;
    for (let { last } = best.insertion; last !== undefined; { last } = last[1]) this.ahead.push(last[0]);
    return true;
  }

  private shifted(from: readonly Vertex[], lexeme: Lexeme): Vertex[] {
    const { tops } = this.stacks;
    this.stacks.tops = from;
    const shifted = this.stacks.shifted(lexeme);
    this.stacks.tops = tops;
    return shifted;
  }

  /** After the first lexeme, the end of the text counts as fitting: it gets a repair of its own. */
  private goesOn(from: readonly Vertex[], lexemes: readonly Lexeme[]): boolean {
    let tops = from;
    return lexemes.every((lexeme, i) => {
      if (lexeme.letter === stray || lexeme.isSpare || (i > 0 && lexeme.letter === endOfText)) return i > 0;
      tops = this.shifted(tops, lexeme);
      return tops.length > 0;
    });
  }

  private depthOf(top: Vertex): number {
    const path: Vertex[] = [];
    let vertex: Vertex | undefined = top;
    for (; vertex !== undefined && !this.depths.has(vertex); vertex = vertex.edges[0]?.below) path.push(vertex);
    const base = (vertex && this.depths.get(vertex)) ?? 0;
    path.forEach((each, i) => this.depths.set(each, base + path.length - i));
    return base + path.length;
  }

  /** The top two states. Stacks of one depth that agree on them mostly go on alike, so only one of them is tried. */
  private shapeOf({ state, edges }: Vertex): string {
    return [state, edges[0].below.state].map((each) => entry(this.numbers, each, () => this.numbers.size)).join('/');
  }

  /** What can be put in at an offset. Those that leave the stack shallowest come first, since they close what is open. */
  private *insertions(start: number): Generator<Insertion> {
    const { tops } = this.stacks;
    const open: Insertion[] = [{ tops, length: 0, depth: this.depthOf(tops[0]) }];
    const seen = new Set<string>();
    for (let insertion = open.pop(); insertion !== undefined; insertion = open.pop()) {
      yield insertion;
      for (const letter of this.letters) {
        const metavariable = this.kinds[letter].kind === 'terminal' ? undefined : missing;
        const lexeme = { letter, start, end: start, metavariable, order: --this.order };
        const after = this.shifted(insertion.tops, lexeme);
        if (after.length === 0) continue;
        const depth = this.depthOf(after[0]);
        if (seen.size === seen.add(`${depth} ${after.map((top) => this.shapeOf(top))}`).size) continue;
        const longer: Insertion = { tops: after, depth, length: insertion.length + 1, last: [lexeme, insertion] };
        open.splice(open.findLastIndex((other) => other.depth > depth) + 1, 0, longer);
      }
    }
  }
}
