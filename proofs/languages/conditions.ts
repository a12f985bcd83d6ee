// The metavariables of a law over phrases, and what its conditions say of them.
import type { Language, Phrase, PhraseLaw } from '../../semantics/language';
import { sem } from '../../semantics/sem';
import { present } from '../../theories/collections';
import { declarationsIn } from '../../theories/extensions/scope';
import type { Condition } from '../../theories/laws/law';
import type { Action, Index } from '../../theories/terms/action';
import type { TokenValue } from '../../theories/terms/fill';
import { namesSubject } from '../../theories/terms/subjects';
import { reject } from '../../theories/text/diagnostic';
import type { Span } from '../../theories/text/source';
import { suggestion } from '../../theories/text/wording';
import { partsOf } from '../../theories/traverse';

export type Unknowns = ReadonlyMap<string, { readonly kind: 'phrase' | 'token'; readonly of: string }>;

/** What each of them stands for. */
export type Phrases = ReadonlyMap<string, Phrase>;

export function unknownsOf(law: PhraseLaw): Unknowns {
  const unknowns = new Map<string, { kind: 'phrase' | 'token'; of: string }>();
  for (const phrase of [...partsOf(law.left), ...partsOf(law.right)]) {
    if (phrase.kind === 'hole') unknowns.set(phrase.name, { kind: 'phrase', of: phrase.of });
    for (const [i, operand] of phrase.operands.entries())
      if (phrase.kind === 'construct' && operand.kind === 'token' && operand.value.unknown)
        unknowns.set(operand.value.text, { kind: 'token', of: phrase.construct.operands[i].of });
  }
  return unknowns;
}

export interface Demands {
  readonly distinct: readonly (readonly [Index, Index])[];
  /** The phrases that leave no declaration to the scope around them. */
  readonly undeclaring: ReadonlySet<string>;
  /** Names, each with a phrase that does not use it. */
  readonly unused: readonly (readonly [name: Index, phrase: string])[];
}

/** A name that a condition writes out, as it would be read in a program. */
const readName = (text: string, { options }: Language): string =>
  (options.has('names ignore case') ? text.toLowerCase() : text).normalize();

export function demandsOf(conditions: readonly Condition[], unknowns: Unknowns, language: Language): Demands {
  const distinct: [Index, Index][] = [];
  const undeclaring = new Set<string>();
  const unused: [Index, string][] = [];
  const unknownIn = ({ text, quoted }: Index): ReturnType<Unknowns['get']> => (quoted ? undefined : unknowns.get(text));
  const nameIn = (word: string, at: Span): Index => {
    const unknown = unknowns.get(word);
    const isClass = language.tokens.has(word.replace(/\d*'*$/, ''));
    if (unknown ? language.tokens.get(unknown.of)?.kind !== 'name' : isClass)
      reject(`${word} is not a name of this law${suggestion(word, unknowns.keys())}`, at);
    return { text: unknown ? word : readName(word, language), quoted: false, unknown: unknown !== undefined };
  };
  for (const condition of conditions) {
    if (condition.kind === 'declares nothing' || condition.kind === 'not free') {
      const { term, at } = condition;
      if (unknowns.get(term)?.kind !== 'phrase')
        reject(`${term} is not a phrase of this law${suggestion(term, unknowns.keys())}`, at);
      if (condition.kind === 'declares nothing') undeclaring.add(term);
      else unused.push([nameIn(condition.variable, at), term]);
      continue;
    }
    const pair = condition.kind === 'distinct' ? [condition.left, condition.right] : [];
    const [token, other] = pair.some(unknownIn) && !unknownIn(pair[0]) ? pair.toReversed() : pair;
    const first = token && unknownIn(token);
    if (first?.kind !== 'token' || unknownIn(other)?.kind === 'phrase') {
      const examples = '"Id1 ne Id2", "Id not free in Stmt" or "Stmt declares nothing"';
      reject(
        `a law over phrases can only require two of its tokens to differ, or a phrase to declare nothing or not to use a name`,
        condition.at,
        `Write ${examples}.`,
      );
    }
    const unknown = unknownIn(other) !== undefined;
    // The name is read as a program's would be. No token can then be what was written, if that differs.
    const isName = !unknown && present(language.tokens.get(first.of)).kind === 'name';
    for (const text of new Set([other.text, isName ? readName(other.text, language) : other.text]))
      distinct.push([
        { ...token, unknown: true },
        { ...other, text, unknown },
      ]);
  }
  return { distinct, undeclaring, unused };
}

export function meets({ distinct, undeclaring, unused }: Demands, parts: Phrases, language: Language): boolean {
  const valueOf = (index: Index): TokenValue => {
    const token = index.unknown ? parts.get(index.text) : undefined;
    return token?.kind === 'token' ? token.value : index;
  };
  const differ = (a: TokenValue, b: TokenValue): boolean =>
    a.text !== b.text && (a.integer === undefined || a.integer !== b.integer);
  const meaning = (name: string): Action => sem(language, present(parts.get(name)));
  return (
    unused.every(([name, phrase]) => !namesSubject(meaning(phrase), valueOf(name).text)) &&
    distinct.every(([a, b]) => differ(valueOf(a), valueOf(b))) &&
    [...undeclaring].every((name) => declarationsIn(meaning(name)).length === 0)
  );
}
