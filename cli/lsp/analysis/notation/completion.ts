import { dirname } from 'node:path';
import { CompletionItemKind } from 'vscode-languageserver';
import { directives } from '../../../../semantics/definition/directives';
import { standardTokens } from '../../../../semantics/syntax/token-classes';
import { bundledDefinitions, glance } from '../../../../semantics/load';
import { theoryNamesIn } from '../../../../theories/abstract/library';
import { heapTheories, semanticSignature, theories } from '../../../../theories/bundled';
import { bundledLibraries } from '../../../../theories/library';
import { functionsIn, type Signature } from '../../../../theories/signature';
import { textOf, type Source } from '../../../../theories/text/source';
import { abridged } from '../../../../theories/text/wording';
import { combine } from '../../../../theories/theory';
import { sourcesIn } from '../../../languages';
import type { Offer, Service } from '../service';
import { declarationsIn, linked, linkKindOf, visibleFrom, type Declaration } from './declarations';
import { bindersIn } from './meanings';
import { entriesIn, entryAt, piecesOf, type Entry, type Piece } from './words';

const { Class, Constructor, Function: Callable, Keyword, Module, Struct, Variable } = CompletionItemKind;

/** The words that start an entry, and those within one. */
export const keywords = {
  first: [
    'language',
    ...directives.keys(),
    'override',
    'static',
    'theory',
    'operator',
    'implementation',
    'imp',
    'invariant',
  ],
  within: [
    'skip',
    'fix',
    'match',
    'else',
    'tt',
    'ff',
    'static',
    'when',
    'left',
    'right',
    'none',
    'extends',
    'by',
    'into',
  ],
};

const offered = (kind: CompletionItemKind, labels: Iterable<string>): Offer[] =>
  Array.from(labels, (label) => ({ label, kind }));

const itemKinds = new Map<Declaration['kind'], CompletionItemKind>([
  ['action', Callable],
  ['operator', Callable],
  ['constructor', Constructor],
  ['sort', Class],
  ['token', Class],
  ['data', Struct],
  ['domain', Struct],
]);

function declared(visible: readonly Declaration[], ...kinds: Declaration['kind'][]): Offer[] {
  return visible
    .filter(({ kind }) => kinds.includes(kind))
    .map(({ name, kind, entry }) => ({
      label: name,
      kind: itemKinds.get(kind) ?? Module,
      detail: abridged(textOf(entry.at)),
    }));
}

/** S, with the bundled theories that a file names, or that those do which it builds on. */
export function builtIn(source: Source): Signature {
  const files = new Set([source, ...visibleFrom(source).map(({ at }) => at.source)]);
  const isNamed = (name: string): boolean =>
    [...files]
      .flatMap(entriesIn)
      .some((own) => own.pieces.some(({ text }, i) => text === name && linkKindOf(own, i) === 'theory'));
  return combine('S', [semanticSignature, ...[...theories, ...heapTheories].filter(({ name }) => isNamed(name))]);
}

function linkOffers(source: Source, kind: 'language' | 'theory'): Offer[] {
  const beside = sourcesIn(dirname(source.name), kind === 'language' ? '.sem' : '.laws');
  const names =
    kind === 'language'
      ? [...beside.filter(({ name }) => name !== source.name), ...bundledDefinitions.values()].flatMap(
          (each) => glance(each).name ?? [],
        )
      : [
          ...[source, ...beside, ...bundledLibraries.values()].flatMap(theoryNamesIn),
          ...[...theories, ...heapTheories].map(({ name }) => name),
        ];
  return offered(Module, names);
}

/** `before` are the pieces of the entry that come before the word that is being typed. */
function offersAfter(source: Source, own: Entry, before: readonly Piece[]): Offer[] {
  const [visible, previous, link] = [visibleFrom(source), before.at(-1), linkKindOf(own, before.length)];
  const phrases = [...declared(visible, 'sort', 'token'), ...offered(Class, standardTokens.keys())];
  if (link !== undefined) return linkOffers(source, link);
  if (previous?.text === 'by' && !previous.inPhrase) {
    const theory = linked(before[before.length - 2] ?? previous, 'theory');
    const all = theory ? declarationsIn(theory.at.source) : [];
    return declared(
      all.filter(({ owner }) => owner === theory),
      'implementation',
    );
  }
  if (previous?.inPhrase || previous?.text === '[[' || previous?.text === '⟦')
    return own.pieces[0].text === 'imp' ? declared(visible, 'operator') : phrases;

  const signature = builtIn(source);
  const isOperand = ({ text, inPhrase }: Piece): boolean =>
    inPhrase && phrases.some(({ label }) => label === text.replace(/\d*'*$/, ''));
  const locals = before.filter((piece) => isOperand(piece) || bindersIn(own).includes(piece));
  return [
    ...offered(
      Variable,
      locals.map(({ text }) => text),
    ),
    ...declared(visible, ...itemKinds.keys()),
    ...offered(
      Callable,
      [...signature.operators.map(({ name }) => name), ...functionsIn(signature)].filter((name) =>
        /^\p{L}/u.test(name),
      ),
    ),
    ...offered(
      Struct,
      [...signature.domains, ...(signature.formers ?? [])].map(({ name }) => name),
    ),
    ...offered(Keyword, keywords.within),
  ];
}

export function completion(source: Source, offset: number): ReturnType<Service['completion']> {
  const current = piecesOf(source).find(({ at }) => at.start < offset && offset <= at.end);
  if (current?.kind === 'comment' || (current?.kind === 'text' && offset < current.at.end))
    return { start: offset, offers: [] };
  const start = current?.kind === 'word' ? current.at.start : offset;
  const own = entryAt(source, start);
  if (own === undefined || start === 0 || source.text[start - 1] === '\n')
    return { start, offers: [...offered(Keyword, keywords.first), ...declared(visibleFrom(source), 'sort')] };
  return {
    start,
    offers: offersAfter(
      source,
      own,
      own.pieces.filter(({ at }) => at.end <= start),
    ),
  };
}
