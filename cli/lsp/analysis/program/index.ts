// The services for a program. All of them go by its definition as that stands.
import * as E from 'fp-ts/Either';
import { CompletionItemKind } from 'vscode-languageserver';
import type { Language } from '../../../../semantics/language';
import { Alphabet, layoutWords } from '../../../../semantics/syntax/alphabet';
import { coloursOf, isKeyword, type Coloured } from '../../../../semantics/syntax/colours';
import { Mender } from '../../../../semantics/syntax/mend';
import { parserFor, type Parser } from '../../../../semantics/syntax/parser';
import { entry } from '../../../../theories/collections';
import { attempt } from '../../../../theories/text/diagnostic';
import { whole, type Source } from '../../../../theories/text/source';
import { touches } from '../positions';
import type { Offer, Painted, Service } from '../service';
import { definitionOfProgram, latestLanguage, remembered } from '../workspace';
import { namesOf, type Named, type Names } from './names';

function languageFor({ name }: Source): Language | undefined {
  const definition = E.getOrElseW(() => undefined)(definitionOfProgram(name));
  return definition && latestLanguage(definition);
}

const parsers = new WeakMap<Language, Parser>();

function namesIn(language: Language, source: Source, cursor?: number): Names {
  const parse = entry(parsers, language, () => parserFor(language, language.program));
  const names = attempt(() => {
    const program = parse(whole(source), language.program.name, { mend: (...parts) => new Mender(...parts, cursor) });
    return namesOf(language, program, cursor);
  });
  return E.isRight(names) ? names.right : { at: new Map(), visible: [] };
}

const meanings = remembered((source): Names['at'] => {
  const language = languageFor(source);
  return language ? namesIn(language, source).at : new Map();
});

/** Of two names that touch, the cursor is on the second. */
function namedAt(source: Source, offset: number): Named | undefined {
  const all = meanings(source);
  return (
    all.get(offset) ?? [...new Set(all.values())].find(({ mentions }) => mentions.some((at) => touches(at, offset)))
  );
}

function* colours(source: Source): Generator<Painted> {
  const language = languageFor(source);
  if (language === undefined) return;
  const names = meanings(source);
  for (const { from, to, colour } of coloursOf(language, source)) {
    if (colour === 'name') yield { from, to, type: names.get(from)?.kind === 'procedure' ? 'function' : 'variable' };
    else yield { from, to, type: colour === 'terminal' ? 'keyword' : colour };
  }
}

function keywordsOf(language: Language): Offer[] {
  return new Alphabet(language).letters
    .filter(({ kind, text }) => kind === 'terminal' && isKeyword(text) && !layoutWords(language.layout).includes(text))
    .map(({ text }) => ({ label: text, kind: CompletionItemKind.Keyword }));
}

const itemKinds = {
  variable: CompletionItemKind.Variable,
  procedure: CompletionItemKind.Function,
  key: CompletionItemKind.Field,
} as const;

/** Whether an offset lies within a comment or a text. A lexeme or a comment starts at `from`. */
function isQuoted(language: Language, source: Source, from: number, offset: number): boolean {
  for (const each of coloursOf(language, { ...source, text: source.text.slice(from) }))
    if (from + each.to > offset) return from + each.from < offset && ['comment', 'string'].includes(each.colour);
  return false;
}

/** A name of the program's own is put at the cursor, since only that is sure to be a name in its language. */
function completion(source: Source, offset: number): ReturnType<Service['completion']> {
  const language = languageFor(source);
  if (language === undefined) return { start: offset, offers: [] };
  const [{ text }, lexemes] = [source, [...coloursOf(language, source)]];
  const isWord = ({ colour }: Coloured): boolean => colour === 'name' || colour === 'terminal';
  const word = lexemes.find((each) => isWord(each) && each.from < offset && offset <= each.to);
  const [start, end] = [word?.from ?? offset, word?.to ?? offset];
  const sample = lexemes.find((each) => each.colour === 'name' && each !== word);
  const standIn = sample ? text.slice(sample.from, sample.to) : 'x';
  const trial = { ...source, text: `${text.slice(0, start)}${standIn} ${text.slice(end)}` };

  if (isQuoted(language, trial, lexemes.findLast((each) => each.from < start)?.from ?? 0, start))
    return { start, offers: [] };
  const names = namesIn(language, trial, start).visible.map(({ label, kind }) => ({ label, kind: itemKinds[kind] }));
  return { start, offers: [...keywordsOf(language), ...names] };
}

export const program: Service = {
  colours,
  declarations: (source, offset) => namedAt(source, offset)?.declarations ?? [],
  mentions: (source, offset) => namedAt(source, offset)?.mentions ?? [],
  completion,
};
