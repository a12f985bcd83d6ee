// The entries of a `.sem` file that begin with a keyword.
import { takeTheory } from '../../theories/abstract/read-implementation';
import { last } from '../../theories/collections';
import { domainsOr, readRow } from '../../theories/notation/read-annotation';
import { readName } from '../../theories/notation/read-argument';
import { readLaw } from '../../theories/notation/read-law';
import { Tokens } from '../../theories/notation/tokens';
import { reject } from '../../theories/text/diagnostic';
import { textOf, type Span } from '../../theories/text/source';
import { alternatives } from '../../theories/text/wording';
import { options, type PhraseSort } from '../language';
import { usualPairs } from '../syntax/layout';
import { tokenMeanings, tokenPattern } from '../syntax/token-classes';
import type { Declarations, UseText, Word } from './declarations';
import { wordsOf } from './words';

type Directive = (entry: Span, into: Declarations) => unknown;

/** The words after the keyword, which must be as many as `usage` allows. */
function argumentsOf(entry: Span, least: number, most: number, usage: string): Word[] {
  const words = wordsOf(entry).slice(1);
  if (words.length > most)
    reject(`unexpected ${words[most].text}: write ${usage}; an indented line continues the one before`, words[most].at);
  return words.length < least ? reject(`this is incomplete: write ${usage}`, entry) : words;
}

/** What follows the keyword `sort` or `static`. */
export function readSort(entry: Span, { signature }: Declarations): PhraseSort {
  const tokens = new Tokens(entry, signature);
  tokens.next();
  const { text: name, at } = tokens.take('word', 'the name of a sort');
  tokens.expect(':');
  const source = readRow(tokens);
  tokens.expect('->');
  const target = readRow(tokens);
  tokens.take('end', domainsOr(tokens, 'the end of the line'));
  return { name, source, target, at };
}

const sort: Directive = (entry, into) => into.sorts.push(readSort(entry, into));

const token: Directive = (entry, { tokens }) => {
  const [, name, like = name, pattern, flags] =
    /^token\s+([\p{L}_]+)\s*(?::\s*(\w+)\s*)?=\s*\/(.+?)\/([a-zA-Z]*)\s*(?:--.*\s*)*$/u.exec(textOf(entry)) ?? [];
  if (pattern === undefined) reject('a token is declared as: token Hex : Int = /0x[0-9a-f]+/', entry);
  const meaning =
    tokenMeanings.get(like) ??
    reject(`say what ${name} stands for: token ${name} : ${alternatives([...tokenMeanings.keys()])}`, entry);
  tokens.push({ ...meaning, name, pattern: tokenPattern(pattern, flags, entry), at: entry });
};

const comment: Directive = (entry, { comments }) => {
  const usage = 'comment "--", or comment "/*" "*/", which "nested" may follow';
  const [open, close, nested] = argumentsOf(entry, 1, 3, usage);
  if (nested !== undefined && nested.text !== 'nested') reject('expected "nested" or the end of the line', nested.at);
  comments.push({ open: open.text, close: close?.text, nested: nested !== undefined });
};

const brackets: Directive = (entry, into) => {
  const [open, close, keyword, ...sorts] = argumentsOf(entry, 2, Infinity, 'brackets ( )');
  if (keyword !== undefined && (keyword.text !== 'for' || sorts.length === 0)) {
    reject('expected the end of the line, or "for" and the sorts that the brackets group', keyword.at);
  }
  into.brackets.push({ open: open.text, close: close.text, sorts: keyword && sorts });
};

const layout: Directive = (entry, into) => {
  if (into.layout !== undefined) reject('the layout has been given already', entry);
  const usage = 'layout NEWLINE, or layout NEWLINE INDENT DEDENT';
  const all = argumentsOf(entry, 1, Infinity, usage);
  const split = all.findIndex(({ text }) => text === 'except');
  const [words, listed] = split < 0 ? [all] : [all.slice(0, split), all.slice(split + 1)];
  if (words.length !== 1 && words.length !== 3) reject(`a layout has one word or three: write ${usage}`, entry);
  const repeated = words.find(({ text }, i) => words.findIndex((other) => other.text === text) < i);
  if (repeated !== undefined)
    reject(`the words of a layout must differ, but ${repeated.text} comes twice`, repeated.at);
  if (listed !== undefined && listed.length % 2 === 1)
    reject('after "except", brackets come in pairs, as in: except ( ) [ ]', last(listed).at);
  const [newline, indent, dedent] = words.map(({ text }) => text);
  const joining = listed?.flatMap(({ text }, i) => (i % 2 === 0 ? { open: text, close: listed[i + 1].text } : []));
  const blocks = words.length === 3 ? { indent, dedent } : undefined;
  into.layout = { newline, blocks, joining: joining ?? usualPairs, at: entry };
};

const extension: Directive = (entry, { extensions }) => {
  for (const { text, at } of argumentsOf(entry, 1, Infinity, 'extension .ext')) {
    extensions.push(
      /^\.[^\s./\\]+$/.test(text) ? text.toLowerCase() : reject('an extension is a dot and a word, such as .calc', at),
    );
  }
};

const program: Directive = (entry, into) => {
  if (into.program !== undefined) reject('the sort of programs has been given already', entry);
  [into.program] = argumentsOf(entry, 1, 1, 'program SORT');
};

const metavariables: Directive = (entry, into) => {
  const usage = 'metavariables X Y : SORT';
  const words = argumentsOf(entry, 3, Infinity, usage);
  const [colon, sort] = words.splice(-2);
  if (colon.text !== ':') reject(`expected a colon between blanks, and then one sort: write ${usage}`, colon.at);
  for (const name of words) {
    if (!/^\p{L}+$/u.test(name.text))
      reject("a metavariable's name has only letters; digits and primes may follow it in a law", name.at);
    into.metavariables.push({ name, sort });
  }
};

const option: Directive = (entry, into) => {
  const words = wordsOf(entry).map(({ text }) => text);
  const near = options.filter((known) => known.startsWith(words[0]));
  into.options.push(
    near.find((known) => known === words.join(' ')) ??
      reject(`expected ${alternatives(near.map((known) => `"${known}"`))}`, entry),
  );
};

const law: Directive = (entry, { laws, signature }) => laws.push(readLaw(entry, signature));

export function readUses(entry: Span): UseText[] {
  const [tokens, uses]: [Tokens, UseText[]] = [new Tokens(entry), []];
  tokens.next();
  do {
    const theory = takeTheory(tokens);
    uses.push({ theory, by: tokens.accept('by') ? readName(tokens, 'the name of an implementation') : undefined });
  } while (tokens.accept(','));
  tokens.take('end', `${last(uses).by ? '' : '"by", '}"," or the end of the line`);
  return uses;
}

const uses: Directive = (entry, into) => into.uses.push(...readUses(entry));

/** These have been read already, since the other entries are written in their words. */
const [data, domain]: Directive[] = [() => undefined, () => undefined];

const action: Directive = (entry, { actions }) => actions.push(entry);

export const directives: ReadonlyMap<string, Directive> = new Map([
  ...Object.entries({
    extension,
    comment,
    brackets,
    layout,
    token,
    sort,
    program,
    uses,
    data,
    domain,
    action,
    law,
    metavariables,
  }),
  ...options.map((known) => [known.split(' ')[0], option] as const),
]);
