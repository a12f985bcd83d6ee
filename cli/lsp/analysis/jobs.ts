// What an analyst can be asked. Each job takes the path of a document first.
import {
  SemanticTokensBuilder,
  type CompletionItem,
  type Diagnostic,
  type DocumentSymbol,
  type Hover,
  type Location,
  type Position,
  type SemanticTokens,
  type SymbolInformation,
} from 'vscode-languageserver';
import { attempt } from '../../../theories/text/diagnostic';
import type { Source, Span } from '../../../theories/text/source';
import { readSource } from '../../files';
import { isNotation, tokenTypes } from '../vocabulary';
import { diagnosticsOf } from './diagnostics';
import { notation } from './notation';
import { hoverAt } from './notation/hover';
import { checkLaw, lawsIn } from './notation/laws';
import { flatOutline, outline } from './notation/outline';
import { locationOf, offsetOf, positionOf, rangeOf } from './positions';
import { program } from './program';
import type { Service } from './service';
import { looked } from './workspace';

const serviceFor = (path: string): Service => (isNotation(path) ? notation : program);

/** A file that cannot be read, or a text that is past one of our limits, has no answer. Its diagnostics say why. */
function about<Result>(path: string, answer: (source: Source) => Result): Result | undefined {
  const result = attempt(() => answer(readSource(path)));
  return result._tag === 'Right' ? result.right : undefined;
}

function at<Result>(
  path: string,
  position: Position,
  answer: (source: Source, offset: number) => Result,
): Result | undefined {
  return about(path, (source) => answer(source, offsetOf(source, position)));
}

/** Not every editor takes a token that goes over several lines. */
function colours(source: Source): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { from, to, type } of serviceFor(source.name).colours(source)) {
    for (const part of source.text.slice(from, to).matchAll(/[^\s][^\n]*/g)) {
      const { line, character } = positionOf(source, from + part.index);
      builder.push(line, character, part[0].trimEnd().length, tokenTypes.indexOf(type), 0);
    }
  }
  return { data: builder.build().data };
}

function completion(source: Source, offset: number): CompletionItem[] {
  const { start, offers } = serviceFor(source.name).completion(source, offset);
  const range = rangeOf({ source, start, end: offset });
  const seen = new Set<string>();
  const distinct = offers.filter(({ label }) => seen.size < seen.add(label).size);
  return distinct.map((offer) => ({ ...offer, textEdit: { range, newText: offer.label } }));
}

const locations = (spans: readonly Span[]): Location[] => spans.map(locationOf);

export const jobs = {
  check: (path: string): { diagnostics: Diagnostic[]; looked: [string, string][] } => ({
    diagnostics: about(path, diagnosticsOf) ?? [],
    looked: [...looked].filter(([other]) => other !== path),
  }),
  colours: (path: string): SemanticTokens | undefined => about(path, colours),
  completion: (path: string, position: Position): CompletionItem[] | undefined => at(path, position, completion),
  definition: (path: string, position: Position): Location[] | undefined =>
    at(path, position, (...place) => locations(serviceFor(path).declarations(...place))),
  references: (path: string, position: Position, withDeclarations: boolean): Location[] | undefined =>
    at(path, position, (...place) => {
      const service = serviceFor(path);
      const declarations = withDeclarations ? [] : service.declarations(...place);
      const isDeclaration = (span: Span): boolean =>
        declarations.some(({ source, start }) => source.name === span.source.name && start === span.start);
      return locations(service.mentions(...place).filter((span) => !isDeclaration(span)));
    }),
  hover: (path: string, position: Position): Hover | undefined =>
    isNotation(path) ? at(path, position, hoverAt) : undefined,
  outline: (path: string, nests: boolean): DocumentSymbol[] | SymbolInformation[] | undefined =>
    isNotation(path) ? about(path, (source) => (nests ? outline(source) : flatOutline(source))) : undefined,
  laws: (path: string): ReturnType<typeof lawsIn> | undefined => (isNotation(path) ? about(path, lawsIn) : undefined),
  checkLaw,
};

export type Jobs = typeof jobs;
