import type { Condition, Law, LawCase } from '../laws/law';
import type { ValueSignature } from '../signature';
import type { Index } from '../terms/action';
import { reject } from '../text/diagnostic';
import { between, textOf, type Span } from '../text/source';
import { expand, type Lexicon } from './expand';
import { readForm } from './read';
import { readDomains } from './read-annotation';
import { insideOf, Tokens } from './tokens';

/** A law over a language's phrases, before the language's grammar has read them. */
export interface PhraseLawText {
  readonly name: string;
  readonly phrases: readonly [Span, Span];
  readonly isStatic?: boolean;
  readonly conditions: readonly Condition[];
  readonly at: Span;
}

function readName(tokens: Tokens): Index {
  const quoted = tokens.peek().kind === 'text';
  return { text: tokens.take(quoted ? 'text' : 'word', 'a name').text, quoted };
}

function readCondition(tokens: Tokens): Condition {
  const { at } = tokens.peek();
  if (tokens.sees('not', 1)) {
    const variable = tokens.take('word', 'a variable').text;
    ['not', 'free', 'in'].forEach((word) => tokens.expect(word));
    return { kind: 'not free', variable, term: tokens.take('word', 'a metavariable').text, at: tokens.since(at) };
  }
  if (tokens.sees('ne', 1)) {
    const left = readName(tokens);
    tokens.next();
    return { kind: 'distinct', left, right: readName(tokens), at: tokens.since(at) };
  }
  const rows = ['source', 'target', 'domain', 'reverse'].some((word) => tokens.sees(word));
  if (tokens.sees('declares', 1) && (!rows || tokens.sees('nothing', 2))) {
    const term = tokens.take('word', 'a metavariable').text;
    ['declares', 'nothing'].forEach((word) => tokens.expect(word));
    return { kind: 'declares nothing', term, at: tokens.since(at) };
  }
  if (!rows) {
    tokens.fail('a condition, such as "source A = ()", "X not free in A" or "Id1 ne Id2"');
  }
  const left = readDomains(tokens);
  tokens.expect('=');
  return { kind: 'domains', left, right: readDomains(tokens), at: tokens.since(at) };
}

/** The end of an entry: any conditions, after `when`. */
export function readConditions(tokens: Tokens, entry = 'law'): Condition[] {
  const conditions: Condition[] = [];
  if (tokens.accept('when')) {
    do conditions.push(readCondition(tokens));
    while (tokens.accept(','));
  }
  tokens.take('end', `${conditions.length === 0 ? '"when"' : '","'} or the end of the ${entry}`);
  return conditions;
}

/** Reads `law name: left = right when conditions`. */
export function readLaw(entry: Span, signature: ValueSignature): Law | PhraseLawText {
  const heading = /^law\s+([^\s:]+(?:[^\S\n]+[^\s:]+)*)\s*:/.exec(textOf(entry));
  if (heading === null) reject('a law is written "law name: left = right"', entry);
  const name = heading[1];
  const tokens = new Tokens({ ...entry, start: entry.start + heading[0].length }, signature);

  const isStatic = tokens.peek(1).kind === 'phrase' && tokens.accept('static');
  if (tokens.peek().kind === 'phrase') {
    const left = insideOf(tokens.next());
    tokens.expect('=');
    if (isStatic) tokens.expect('static');
    const right = insideOf(tokens.take('phrase', 'a phrase between [[ and ]]'));
    const conditions = readConditions(tokens);
    return { name, phrases: [left, right], isStatic, conditions, at: between(entry, tokens.peek().at) };
  }
  const left = readForm(tokens);
  tokens.expect('=');
  const only: LawCase = { left, right: readForm(tokens), conditions: readConditions(tokens) };
  return { name, cases: [only], at: between(entry, tokens.peek().at) };
}

/** The law with its named actions expanded. */
export function expandedLaw(law: Law, lexicon: Lexicon): Law {
  const cases = law.cases.map(({ left, right, conditions }) => {
    const { forms, own } = expand([left, right], law.at, lexicon);
    return { left: forms[0], right: forms[1], conditions, own };
  });
  return { ...law, cases };
}

export function rejectRepeatedNames(laws: readonly { readonly name: string; readonly at: Span }[]): void {
  const names = new Set<string>();
  for (const { name, at } of laws) {
    if (names.has(name)) reject(`there is already a law named ${name}`, at);
    names.add(name);
  }
}
