// Ranks become a context-free grammar, so that the parser never has to choose.
//
// A nonterminal is a sort with two bounds. A construct at its left edge must reach the left bound, unless it opens with
// a keyword; one at its right edge must reach the right bound, unless it closes with one. An operator sets the bound on
// the side of each operand that faces it, and hands its own bound down on the other.
import { entry, present } from '../../theories/collections';
import { reject } from '../../theories/text/diagnostic';
import type { Span } from '../../theories/text/source';
import type { Group, PatternItem, Phrase, Syntax } from '../language';
import { itemsOf, statedAmong } from '../unrolling';
import type { Alphabet } from './alphabet';
import { builderFor, list } from './builders';
import type { Grammar, Production } from './production';
import { Dangling, shapesOf, type Shape } from './shapes';

interface Bounds {
  readonly left: number;
  readonly right: number;
  /** The terminal that follows, if it is one that can dangle. */
  readonly before?: string;
}

const unboundedBefore = (before?: string): Bounds => ({ left: 0, right: 0, before });
const unbounded = unboundedBefore();
const levelOf = ({ construct }: Shape): number => construct.rank?.level ?? Infinity;
const isOpen = (item: PatternItem | undefined): boolean => item !== undefined && item.kind !== 'terminal';
const passOn: Production['build'] = (parts) => present(parts.find((part) => part !== undefined));

function leastFrom(levels: readonly number[], bound: number): number {
  for (let i = 0; i < levels.length; i++) if (levels[i] >= bound) return levels[i];
  return Infinity;
}

class GrammarBuilder {
  readonly productions: Production[] = [];
  readonly sorts = new Map<number, string>();
  private readonly symbols = new Map<unknown, number>();
  private readonly pending: (() => void)[] = [];
  private readonly shapes = new Map<string, Shape[]>();
  private readonly levels = new Map<string, number[]>();
  private readonly builders = new Map<Shape, Production['build']>();
  private readonly dangling: Dangling;

  constructor(
    private readonly syntax: Syntax,
    private readonly alphabet: Alphabet,
  ) {
    const shapes = statedAmong(syntax.constructs).flatMap(shapesOf);
    for (const shape of shapes) entry(this.shapes, shape.construct.sort.name, () => []).push(shape);
    this.shapes.forEach((own, sort) =>
      this.levels.set(
        sort,
        [...new Set(own.map(levelOf))].sort((a, b) => a - b),
      ),
    );
    this.dangling = new Dangling(shapes);
  }

  finish(): void {
    for (const define of this.pending) define();
  }

  phrases(sort: string, bounds: Bounds): number {
    // Bounds that admit the same constructs share a nonterminal.
    const levels = this.levels.get(sort) ?? [];
    const left = leastFrom(levels, bounds.left);
    const right = leastFrom(levels, bounds.right);
    const before = this.dangling.matters(sort, bounds.before) ? bounds.before : undefined;
    return this.nonterminal(`${sort} ${left} ${right} ${before}`, sort, (head) => {
      this.productions.push({ head, body: [this.atoms(sort)], build: passOn });
      for (const shape of this.shapes.get(sort) ?? []) {
        const tooLoose =
          (isOpen(shape.items[0]) && levelOf(shape) < left) || (isOpen(shape.items.at(-1)) && levelOf(shape) < right);
        if (!this.isAtom(shape) && !tooLoose && !this.dangling.wouldTake(shape, before))
          this.spell(head, shape, { left, right, before });
      }
    });
  }

  private nonterminal(key: unknown, sort: string | undefined, define: (head: number) => void): number {
    return entry(this.symbols, key, () => {
      const head = this.alphabet.letters.length + this.symbols.size;
      if (sort !== undefined) this.sorts.set(head, sort);
      this.pending.push(() => define(head));
      return head;
    });
  }

  /** Whether no bound can concern a shape. */
  private isAtom(shape: Shape): boolean {
    const [first, last] = [shape.items[0], shape.items.at(-1)];
    const recursive = first?.kind === 'phrase' && first.of === shape.construct.sort.name;
    return !recursive && last?.kind !== 'phrase' && (levelOf(shape) === Infinity || (!isOpen(first) && !isOpen(last)));
  }

  private atoms(sort: string): number {
    return this.nonterminal(`atoms ${sort}`, sort, (head) => {
      const atoms = (this.shapes.get(sort) ?? []).filter((shape) => this.isAtom(shape));
      for (const shape of atoms) this.spell(head, shape, unbounded);
      this.productions.push({ head, body: [this.alphabet.of('hole', sort)], build: passOn });

      const pairs = this.syntax.brackets.filter(({ sorts }) => sorts?.includes(sort) ?? true);
      const bodies = pairs.map(({ open, close }) => [
        this.alphabet.of('terminal', open),
        this.phrases(sort, unbounded),
        this.alphabet.of('terminal', close),
      ]);
      for (const body of new Map(bodies.map((symbols) => [symbols.join(), symbols])).values()) {
        const twin = this.productions.find(
          (other) => other.head === head && other.body.join() === body.join(),
        )?.construct;
        if (twin !== undefined) reject(`duplicate construct: the brackets already group ${sort} in this way`, twin.at);
        this.productions.push({ head, body, build: passOn, brackets: true });
      }
    });
  }

  private spell(head: number, shape: Shape, outer: Bounds): void {
    const { construct, items } = shape;
    const bound = (side: 'left' | 'right'): number => levelOf(shape) + (construct.rank?.side === side ? 0 : 0.5);
    const body = items.map((item, place) => {
      const last = place === items.length - 1;
      const before = last ? outer.before : this.dangling.after(shape, place);
      if (item.kind !== 'phrase' || item.of !== construct.sort.name)
        return this.symbol(item, construct.unrolls === true, unboundedBefore(before));
      if (place === 0) return this.phrases(item.of, { left: outer.left, right: bound('left'), before: outer.before });
      return this.phrases(
        item.of,
        last ? { left: bound('right'), right: outer.right, before } : unboundedBefore(before),
      );
    });
    this.productions.push({ head, body, build: entry(this.builders, shape, () => builderFor(shape)), construct });
  }

  private symbol(item: PatternItem, unrolls: boolean, bounds = unbounded): number {
    switch (item.kind) {
      case 'terminal':
        return this.alphabet.of('terminal', item.text);
      case 'token':
        return this.alphabet.of('token', item.of);
      case 'phrase':
        return this.phrases(item.of, bounds);
      case 'group':
        return this.list(item, unrolls);
    }
  }

  /** In an equation that unrolls, each repetition is a list of its own. */
  private list(group: Group, unrolls: boolean): number {
    const filled = (): number =>
      this.nonterminal(group.items, undefined, (head) => {
        const element = itemsOf(group).map((item) => this.symbol(item, unrolls));
        const separator = group.separator === undefined ? [] : [this.alphabet.of('terminal', group.separator)];
        const solid = separator.length === 0 && element.length === 1;
        // A tree is built once, from the left, so the list can grow in place.
        const extend = (before: readonly Phrase[], parts: readonly (Phrase | undefined)[], at: Span): Phrase => {
          const operands = before as Phrase[];
          const found = parts.filter((part) => part !== undefined);
          operands.push(...(unrolls ? [list(found, at)] : found));
          return list(operands, at);
        };
        this.productions.push({ head, body: element, build: (parts, at) => extend([], parts, at), solid });
        if (group.repeat === '?') return;
        this.productions.push({
          head,
          body: [head, ...separator, ...element],
          build: ([before, ...parts], at) => extend(present(before).operands, parts, at),
          solid,
        });
      });
    if (group.repeat === '+') return filled();
    return this.nonterminal(group, undefined, (head) => {
      this.productions.push(
        { head, body: [], build: (_, at) => list([], at) },
        { head, body: [filled()], build: passOn },
      );
    });
  }
}

export function grammarOf(syntax: Syntax, alphabet: Alphabet): Grammar {
  const grammar = new GrammarBuilder(syntax, alphabet);
  const starts = new Map([...syntax.sorts.keys()].map((sort) => [sort, grammar.phrases(sort, unbounded)]));
  grammar.finish();
  return { productions: grammar.productions, starts, sortOf: (symbol) => grammar.sorts.get(symbol) };
}
