// Makes a construct's phrase from those of the symbols of one of its shapes.
import { present } from '../../theories/collections';
import type { Span } from '../../theories/text/source';
import type { PatternItem, Phrase, Repeats } from '../language';
import { isUnrolled, itemsOf, unroll } from '../unrolling';
import type { Production } from './production';
import type { Shape } from './shapes';

export const list = (operands: Phrase[], at: Span): Phrase => ({ kind: 'list', operands, at });

function plainBuilder({ construct, items }: Shape): Production['build'] {
  const places = construct.operands.map(({ name, group }) =>
    items.findIndex(
      (item) => item === group || (item.kind !== 'terminal' && item.kind !== 'group' && item.name === name),
    ),
  );
  return (parts, at) => {
    const operands = construct.operands.map(({ group }, i) => {
      const part = parts[places[i]];
      if (group?.repeat !== '?') return present(part);
      return part === undefined ? list([], { ...at, start: at.end }) : list([part], part.at);
    });
    return { kind: 'construct', construct, operands, at };
  };
}

/** `phrases` has one for each item but a terminal; a group's is a list of its repetitions, each a list of that kind. */
function gather(items: readonly PatternItem[], phrases: readonly Phrase[], into: Phrase[]): Repeats {
  return items
    .filter(({ kind }) => kind !== 'terminal')
    .flatMap((item, i) => {
      if (item.kind !== 'group') into.push(phrases[i]);
      return isUnrolled(item) ? [phrases[i].operands.map(({ operands }) => gather(itemsOf(item), operands, into))] : [];
    });
}

function unrollingBuilder({ construct, items }: Shape): Production['build'] {
  return (parts, at) => {
    const phrasesOf = (some: readonly PatternItem[]): Phrase[] =>
      some.flatMap((item) => {
        if (item.kind === 'terminal') return [];
        if (item.kind !== 'group' || items.includes(item)) return present(parts[items.indexOf(item)]);
        // The shape has written out this optional part, or left it out.
        return list(items.includes(itemsOf(item)[0]) ? [list(phrasesOf(itemsOf(item)), at)] : [], at);
      });
    const operands: Phrase[] = [];
    const repeats = gather(construct.pattern, phrasesOf(construct.pattern), operands);
    return { kind: 'construct', construct: unroll(construct, repeats), operands, at };
  };
}

export function builderFor(shape: Shape): Production['build'] {
  return shape.construct.unrolls ? unrollingBuilder(shape) : plainBuilder(shape);
}
