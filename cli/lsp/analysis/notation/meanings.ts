// What a word of a `.sem` or `.laws` file stands for.
import { entry } from '../../../../theories/collections';
import type { Source, Span } from '../../../../theories/text/source';
import { declarationsIn, linked, linkKindOf, visibleFrom, type Declaration } from './declarations';
import { entryAt, wordAt, type Entry, type Piece } from './words';

/** A declaration; or a variable or a parameter of the entry in hand, which has only a place. */
export type Meaning = Declaration | { readonly kind: 'local'; readonly at: Span };

const indexes = new WeakMap<readonly Declaration[], Map<string, Declaration[]>>();

function lookUp(
  visible: readonly Declaration[],
  name: string,
  kinds: readonly Declaration['kind'][],
): Declaration | undefined {
  const index = entry(indexes, visible, () => {
    const byName = new Map<string, Declaration[]>();
    for (const each of visible) entry(byName, each.name, () => []).push(each);
    return byName;
  });
  return index.get(name.normalize())?.find(({ kind }) => kinds.includes(kind));
}

/** Whether a word is bound where it stands: `z.`, `x: Value.`, a field of a case, or a named action's parameter. */
function isBinder({ pieces }: Entry, index: number): boolean {
  const textAt = (i: number): string | undefined => pieces[i]?.text;
  if (pieces[index].kind !== 'word' || pieces[index].inPhrase) return false;
  if (['(', ','].includes(textAt(index - 1) ?? '') && [',', ')'].includes(textAt(index + 1) ?? '')) {
    let [opening, closing] = [index - 1, index + 1];
    while (textAt(opening) === ',') opening -= 2;
    while (textAt(closing) === ',') closing += 2;
    const isHead = opening === 2 && ['action', 'operator'].includes(pieces[0].text);
    return textAt(opening) === '(' && textAt(closing) === ')' && (isHead || textAt(closing + 1) === '.');
  }
  if (textAt(index - 1) === 'fix') return true;
  if (['match', '/', ':'].includes(textAt(index - 1) ?? '')) return false;
  const isDotted = textAt(index + 1) === '.' && textAt(index + 2) !== '.';
  return isDotted || (textAt(index + 1) === ':' && pieces.slice(0, index).some(({ text }) => text === '='));
}

const binders = new WeakMap<Entry, readonly Piece[]>();

export const bindersIn = (own: Entry): readonly Piece[] =>
  entry(binders, own, () => own.pieces.filter((_, i) => isBinder(own, i)));

/** Operands differ only in their numbers and primes, and `override` goes by the rest. */
const shapeOf = ({ name }: Declaration): string => name.replace(/(?<=\p{L})\d*'*|[\s"]|\[\[|\]\]|[⟦⟧]/gu, '');

/** The equation that an `override` replaces, or that a static action by itself belongs to. */
function equationBehind(own: Entry, visible: readonly Declaration[]): Declaration | undefined {
  const mine = declarationsIn(own.at.source).find((each) => each.entry === own);
  return (
    mine && visible.find((each) => each.kind === 'equation' && each.entry !== own && shapeOf(each) === shapeOf(mine))
  );
}

export function meaningOf(own: Entry, index: number, visible: readonly Declaration[]): Meaning | undefined {
  const { pieces } = own;
  const [piece, link] = [pieces[index], linkKindOf(own, index)];
  if (link !== undefined) return linked(piece, link);
  if (piece.kind !== 'word') return undefined;
  const declared = visible.find(({ at, kind }) => at === piece.at && kind !== 'law');
  if (declared !== undefined) return declared;
  if (index === 0 && ['override', 'static'].includes(piece.text)) return equationBehind(own, visible);
  if (pieces[index - 1]?.text === 'by' && !piece.inPhrase) {
    const theory = linked(pieces[index - 2] ?? piece, 'theory');
    const inTheory = theory ? declarationsIn(theory.at.source).filter(({ owner }) => owner === theory) : [];
    return inTheory.find(({ kind, name }) => kind === 'implementation' && name === piece.text);
  }

  const asOperand =
    lookUp(visible, piece.text, ['sort', 'token']) ??
    lookUp(visible, piece.text.replace(/\d*['′]*$/, ''), ['sort', 'token']);
  if (piece.inPhrase)
    return ['imp', 'abs'].includes(pieces[0].text) ? lookUp(visible, piece.text, ['operator']) : asOperand;
  const binder = bindersIn(own).findLast(({ text, at }) => text === piece.text && at.start <= piece.at.start);
  // A variable takes no arguments, and a case starts with a constructor.
  if (binder && pieces[index + 1]?.text !== '(' && pieces[index - 1]?.text !== 'match')
    return { kind: 'local', at: binder.at };
  const isDomain = ['sort', 'static'].includes(pieces[0].text) && pieces[2]?.text === ':' && index > 2;
  const word = lookUp(visible, piece.text, ['action', 'operator', 'constructor', 'data', 'domain']);
  return isDomain || ['data', 'domain'].includes(pieces[0].text) ? word : (asOperand ?? word);
}

export function meaningAt(
  source: Source,
  offset: number,
): { readonly word: Piece; readonly meaning: Meaning } | undefined {
  const [own, word] = [entryAt(source, offset), wordAt(source, offset)];
  const meaning = own && word && meaningOf(own, own.pieces.indexOf(word), visibleFrom(source));
  return word && meaning && { word, meaning };
}
