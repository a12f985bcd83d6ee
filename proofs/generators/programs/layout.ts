// Writes a construct around the texts of its operands, with the brackets that the ranks call for.
import { simpleItemsOf } from '../../../semantics/definition/pattern';
import type { Brackets, Construct, Operand, PatternItem, Syntax } from '../../../semantics/language';
import { reachable } from '../../../theories/collections';

const levelOf = ({ rank }: Construct): number => rank?.level ?? Infinity;
const operandsAt = (item: PatternItem | undefined): Operand[] =>
  (item?.kind === 'group' ? item.items : [item]).flatMap((inner) => (inner?.kind === 'phrase' ? [inner] : []));

/** The operands that a phrase of this construct can begin with, or end with. */
function exposed({ pattern }: Construct, side: 'left' | 'right'): Operand[] {
  const items = side === 'left' ? pattern : [...pattern].reverse();
  const firm = items.findIndex((item) => item.kind !== 'group' || item.repeat === '+');
  return (firm < 0 ? items : items.slice(0, firm + 1)).flatMap(operandsAt);
}

const edgesOf = (construct: Construct): Operand[] => [...exposed(construct, 'left'), ...exposed(construct, 'right')];

/** Whether a phrase of `inner`, written bare as this operand of `outer`, might be read in another way. */
export function needsBrackets(syntax: Syntax, outer: Construct, operand: string, inner: Construct): boolean {
  const side = (['left', 'right'] as const).find((edge) => exposed(outer, edge).some(({ name }) => name === operand));
  if (side === undefined) return false;
  if (inner.sort !== outer.sort) {
    const within = (sort: string): string[] =>
      syntax.constructs.flatMap((other) => (other.sort.name === sort ? edgesOf(other).map(({ of }) => of) : []));
    const sorts = edgesOf(inner).map(({ of }) => of);
    return reachable(sorts, within).has(outer.sort.name);
  }
  const facing = exposed(inner, side === 'left' ? 'right' : 'left');
  if (facing.length === 0) return false;
  if (levelOf(inner) !== levelOf(outer)) return levelOf(inner) < levelOf(outer);
  return outer.rank === undefined
    ? facing.some(({ of }) => of === inner.sort.name)
    : outer.rank.side !== side || inner.rank?.side !== side;
}

/** Whether a phrase of a sort can hold a line end that counts. */
function hasLines({ constructs, layout }: Syntax, root: string): boolean {
  if (layout === undefined) return false;
  const itemsOf = (name: string): PatternItem[] =>
    constructs.flatMap(({ sort, pattern }) => (sort.name === name ? pattern : []));
  const sorts = reachable([root], (sort) =>
    itemsOf(sort)
      .flatMap(operandsAt)
      .map(({ of }) => of),
  );
  const items = [...sorts].flatMap(itemsOf);
  return (
    items.some((item) => item.kind === 'group' && item.separator === layout.newline) ||
    simpleItemsOf(items).some((item) => item.kind === 'terminal' && item.text === layout.newline)
  );
}

/** Brackets for every sort are not meant for lines, which they would join. */
export function bracketsFor(syntax: Syntax, { sort }: Construct): Brackets | undefined {
  return syntax.brackets.find(({ sorts }) => sorts?.includes(sort.name) ?? !hasLines(syntax, sort.name));
}

/** `copies` says how often a part without an operand occurs. */
export function layOut(
  items: readonly PatternItem[],
  texts: ReadonlyMap<string, readonly string[]>,
  copies: (least: number) => number,
): string {
  const pieces = items.map((item) => {
    if (item.kind === 'terminal') return item.text;
    if (item.kind !== 'group') return texts.get(item.name)?.[0];
    const [operand] = operandsAt(item);
    const elements = operand ? (texts.get(operand.name) ?? []) : Array(copies(Number(item.repeat === '+'))).fill('');
    return elements
      .map((text) => layOut(item.items, new Map(operand && [[operand.name, [text]]]), copies))
      .join(item.separator === undefined ? ' ' : ` ${item.separator} `);
  });
  return pieces.filter(Boolean).join(' ');
}
