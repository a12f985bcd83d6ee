// A shape is one way to write a construct: its pattern, with each optional part either present or absent.
import { product, reachable } from '../../theories/collections';
import { reject } from '../../theories/text/diagnostic';
import { patternKey } from '../definition/pattern';
import type { Construct, PatternItem } from '../language';
import { itemsOf } from '../unrolling';

export interface Shape {
  readonly construct: Construct;
  /** A group that is left here is a list, or stood within an optional part. */
  readonly items: readonly PatternItem[];
}

export const mostOptionalParts = 10;

export function shapesOf(construct: Construct): Shape[] {
  const choices = construct.pattern.map((item) =>
    item.kind === 'group' && item.repeat === '?' ? [[], itemsOf(item)] : [[item]],
  );
  if (choices.filter((choice) => choice.length > 1).length > mostOptionalParts) {
    reject(`a pattern may have at most ${mostOptionalParts} optional parts`, construct.at);
  }
  return [...product<readonly PatternItem[]>(choices)].map((parts) => ({ construct, items: parts.flat() }));
}

/**
 * The dangling else, in general: one shape opens with a keyword and ends with an operand, and another goes on from
 * there with a terminal. That terminal goes to the nearest, so the short shape may not stand just before it.
 */
export class Dangling {
  /** The terminals that each short shape could take. */
  private readonly short = new Map<Shape, Set<string>>();
  /** For each long shape, the terminal that follows the operand at each place. */
  private readonly long = new Map<Shape, Map<number, string>>();
  /** For each terminal, the sorts whose phrases can end in a short shape. */
  private readonly endangered = new Map<string, Set<string>>();

  constructor(shapes: readonly Shape[]) {
    const open = shapes.filter(({ items }) => items[0]?.kind === 'terminal' && items.at(-1)?.kind === 'phrase');
    for (const short of open) {
      for (const long of shapes) {
        const { length } = short.items;
        const next: PatternItem | undefined = long.items[length];
        if (long.construct.sort !== short.construct.sort || next?.kind !== 'terminal') continue;
        if (patternKey(long.items.slice(0, length)) !== patternKey(short.items)) continue;
        this.short.set(short, new Set(this.short.get(short)).add(next.text));
        this.long.set(long, new Map(this.long.get(long)).set(length - 1, next.text));
        this.endangered.set(next.text, new Set(this.endangered.get(next.text)).add(short.construct.sort.name));
      }
    }
    const endingIn = (sort: string): string[] =>
      shapes.flatMap(({ construct, items }) => {
        const end = items.at(-1);
        return end?.kind === 'phrase' && end.of === sort ? [construct.sort.name] : [];
      });
    this.endangered.forEach((sorts, terminal) => this.endangered.set(terminal, reachable(sorts, endingIn)));
  }

  wouldTake(shape: Shape, terminal: string | undefined): boolean {
    return terminal !== undefined && this.short.get(shape)?.has(terminal) === true;
  }

  after(shape: Shape, place: number): string | undefined {
    return this.long.get(shape)?.get(place);
  }

  matters(sort: string, terminal: string | undefined): boolean {
    return terminal !== undefined && this.endangered.get(terminal)?.has(sort) === true;
  }
}
