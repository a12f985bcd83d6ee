// What a `.sem` or `.laws` file declares, and the files that it builds on. This goes by the text, so that errors do not hinder it.
import { bundledDefinitions } from '../../../../semantics/load';
import { entry, reachable } from '../../../../theories/collections';
import { bundledLibraries } from '../../../../theories/library';
import { attempt } from '../../../../theories/text/diagnostic';
import { between, isBundled, textOf, type Source, type Span } from '../../../../theories/text/source';
import { finderFrom } from '../../../languages';
import { remembered } from '../workspace';
import { entriesIn, type Entry, type Piece } from './words';

const simpleKinds = [
  'language',
  'theory',
  'implementation',
  'sort',
  'token',
  'data',
  'domain',
  'action',
  'operator',
] as const;

export interface Declaration {
  readonly kind: (typeof simpleKinds)[number] | 'constructor' | 'law' | 'equation' | 'static';
  /** That of an equation is its left side. */
  readonly name: string;
  readonly at: Span;
  readonly entry: Entry;
  /** The language or the theory that it belongs to. */
  readonly owner?: Declaration;
}

const isOpening = ({ text, inPhrase }: Piece): boolean => !inPhrase && (text === '[[' || text === '⟦');

/** `Sort [[ pattern ]]`, if an entry has that, after any `override` or `static`. */
function leftSideOf({ pieces }: Entry): Span | undefined {
  const opening = pieces.slice(0, 3).findIndex(isOpening);
  if (opening < 1 || (opening === 2 && !['override', 'static'].includes(pieces[0].text))) return undefined;
  const closing = pieces.slice(opening + 1).find(({ inPhrase }) => !inPhrase) ?? pieces[pieces.length - 1];
  return between(pieces[opening - 1].at, closing.at);
}

function declaredBy(own: Entry): Omit<Declaration, 'owner'>[] {
  const [{ text: keyword }, second] = own.pieces;
  const made = (kind: Declaration['kind'], at: Span): Omit<Declaration, 'owner'> => ({
    kind,
    name: textOf(at).replace(/\s+/g, ' ').normalize(),
    at,
    entry: own,
  });
  const left = leftSideOf(own);
  if (left !== undefined) return [made(keyword === 'static' ? 'static' : 'equation', left)];
  if (keyword === 'law') {
    const colon = own.pieces.findIndex(({ text }) => text === ':');
    return colon > 1 ? [made('law', between(second.at, own.pieces[colon - 1].at))] : [];
  }
  const kind = simpleKinds.find((each) => each === keyword);
  if (kind === undefined || second?.kind !== 'word') return [];
  const isConstructor = (piece: Piece, i: number): boolean =>
    kind === 'data' && piece.kind === 'word' && ['=', '|'].includes(own.pieces[i - 1]?.text);
  return [made(kind, second.at), ...own.pieces.filter(isConstructor).map(({ at }) => made('constructor', at))];
}

const known = new WeakMap<Source, readonly Declaration[]>();

export function declarationsIn(source: Source): readonly Declaration[] {
  return entry(known, source, () => {
    let owner: Declaration | undefined;
    return entriesIn(source)
      .flatMap(declaredBy)
      .map((each) => (each.kind === 'language' || each.kind === 'theory' ? (owner = each) : { ...each, owner }));
  });
}

/** What a word names, if it stands where a language or a theory is named. */
export function linkKindOf({ pieces }: Entry, index: number): 'language' | 'theory' | undefined {
  const [keyword, before] = [pieces[0].text, pieces[index - 1]?.text];
  if (keyword === 'language') return before === 'extends' ? 'language' : undefined;
  const introducers = new Map([
    ['uses', ['uses', ',']],
    ['theory', ['extends', ',']],
    ['implementation', ['into']],
  ]);
  return introducers.get(keyword)?.includes(before) ? 'theory' : undefined;
}

/** The heading of the language or the theory that a word names, found as the loader finds it. */
export function linked({ text, kind: written, at }: Piece, kind: 'language' | 'theory'): Declaration | undefined {
  const [name, from] = [written === 'text' ? text.slice(1, -1) : text, at.source];
  const headings = (source?: Source): Declaration[] =>
    (source ? declarationsIn(source) : []).filter((each) => each.kind === kind);
  const isNamed = (each: Declaration): boolean => each.name.toLowerCase() === name.toLowerCase();
  const earlier =
    kind === 'theory' ? headings(from).find((each) => isNamed(each) && each.entry.at.end < at.start) : undefined;
  if (earlier !== undefined) return earlier;
  const file = attempt(() => (isBundled(from) ? undefined : finderFrom(from)?.(name, from, kind)));
  const beside = file._tag === 'Right' && file.right?.name !== from.name ? file.right : undefined;
  const found = headings(
    beside ?? (kind === 'language' ? bundledDefinitions : bundledLibraries).get(name.toLowerCase()),
  );
  return found.find(isNamed) ?? found.at(-1);
}

/** The declarations of a file, and then those of all that it extends or uses, nearest first. */
export const visibleFrom = remembered((first): readonly Declaration[] => {
  const sources = new Map([[first.name, first]]);
  const namedBy = (source: Source): Source[] =>
    entriesIn(source)
      .flatMap((own) => own.pieces.map((piece, i) => [piece, linkKindOf(own, i)] as const))
      .flatMap(([piece, kind]) => (kind && linked(piece, kind)?.at.source) ?? [])
      .map((other) => entry(sources, other.name, () => other));
  return [...reachable([first], namedBy)].flatMap(declarationsIn);
});
