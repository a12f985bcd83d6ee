// `data Value = nil | pair(Value, Value)` and `domain Table = Map[Text, Value]`, in a definition or a theory.
import { entry, last } from '../collections';
import { withData } from '../extensions/data';
import { parameterKindOf } from '../notation/metavariable';
import { readDomain } from '../notation/read-annotation';
import { isValueKeyword } from '../notation/read-value';
import { Tokens, type Token } from '../notation/tokens';
import { functionsIn, rowNamedBy, type Signature } from '../signature';
import { constructors } from '../terms/constructors';
import { declareData } from '../terms/data-types';
import { domainOf, type Domain, type Letter } from '../terms/domain';
import { rowOf, type Domains } from '../terms/sort';
import { reject } from '../text/diagnostic';
import { textOf, type Span } from '../text/source';

/** The same text over the same domains declares the same types, so a definition can be read any number of times. */
const declared = new Map<string, Declared>();

interface Declared {
  readonly group: readonly Domain[];
  readonly aliases: NonNullable<Signature['aliases']>;
}

function nameIn(entry: Span, signature: Signature): Token {
  const tokens = new Tokens(entry, { ...signature, heap: true });
  const { text, at } = tokens.next();
  if (!signature.heap || (text === 'data' && !signature.families?.includes(constructors)))
    reject(`${text} needs the theory Data: write "uses Data", or in a theory "extends Data"`, at);
  return tokens.take('word', 'the name of a domain');
}

/** What follows the `=`. */
function rightOf(entry: Span, signature: Signature): Tokens {
  const tokens = new Tokens(entry, signature);
  return (tokens.next(), tokens.next(), tokens.expect('='), tokens);
}

function readAlternatives(tokens: Tokens, taken: Set<string>): [string, Domains][] {
  const found: [string, Domains][] = [];
  tokens.accept('|');
  do {
    const { text, at } = tokens.take('word', 'the name of a constructor');
    const isKeyword =
      ['skip', 'fix', 'when', 'match', 'else', 'width'].includes(text) || parameterKindOf(text) !== undefined;
    if (isKeyword || isValueKeyword(tokens, text) || taken.has(text))
      reject(`${text} means something already, so it cannot name a constructor`, at);
    taken.add(text);
    let fields = '';
    if (tokens.accept('(')) {
      do fields += readDomain(tokens);
      while (tokens.accept(','));
      if (!tokens.accept(')')) tokens.fail('"," or ")"');
    }
    found.push([text, fields]);
  } while (tokens.accept('|'));
  tokens.take('end', '"|" or the end of the declaration');
  return found;
}

function read(entries: readonly Span[], names: readonly Token[], outer: Signature): Declared {
  const isData = (_: unknown, i: number): boolean => textOf(entries[i]).startsWith('data');
  const aliases: [string, Letter][] = [];
  const alternativesOf = (group: readonly Domain[]): [string, Domains][][] => {
    const signature = { ...outer, domains: [...outer.domains, ...group], aliases: [...(outer.aliases ?? [])] };
    entries.forEach((each, i) => {
      if (isData(each, i)) return;
      const later = names.filter((name, j) => j >= i && !isData(name, j)).map(({ text }) => text);
      const early = tokensOf(rightOf(each, signature)).find(
        ({ kind, text }) => kind === 'word' && later.includes(text),
      );
      if (early !== undefined)
        reject(`${early.text} is not defined yet`, early.at, 'Only a type declared with "data" can be recursive.');
      const tokens = rightOf(each, signature);
      aliases.push([names[i].text, readDomain(tokens)]);
      signature.aliases.push(last(aliases));
      tokens.take('end', 'the end of the declaration');
    });
    const taken = new Set(functionsIn(outer));
    return entries.filter(isData).map((each) => readAlternatives(rightOf(each, signature), taken));
  };
  const types = names.filter(isData);
  return {
    group: declareData(
      types.map(({ text }) => text),
      alternativesOf,
      types[0]?.at,
    ),
    aliases,
  };
}

/** Types may mention each other in any order. Another name for a domain may use any type, and the names before it. */
export function withDomains(entries: readonly Span[], signature: Signature): Signature {
  if (entries.length === 0) return signature;
  const names = entries.map((each) => nameIn(each, signature));
  for (const [i, { text, at }] of names.entries()) {
    const taken = rowNamedBy(text, signature) !== undefined || names.slice(0, i).some((other) => other.text === text);
    if (taken) reject(`there is already a domain named ${text}`, at);
  }
  const words = entries.map((each) => tokensOf(new Tokens(each, signature)).map(({ at }) => textOf(at)));
  const around = [
    rowOf(...signature.domains),
    signature.aliases,
    functionsIn(signature),
    signature.formers?.map(({ name }) => name),
  ];
  const { group, aliases } = entry(declared, JSON.stringify([words, around]), () => read(entries, names, signature));
  const domains = [...signature.domains, ...aliases.map(([, letter]) => domainOf(letter))];
  return withData({ ...signature, domains, aliases: [...(signature.aliases ?? []), ...aliases] }, group);
}

function tokensOf(tokens: Tokens): Token[] {
  const all: Token[] = [];
  while (tokens.peek().kind !== 'end') all.push(tokens.next());
  return all;
}
