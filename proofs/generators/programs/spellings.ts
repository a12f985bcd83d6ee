// Ways to write the tokens of a language, whatever their patterns are.
import fc from 'fast-check';
import type { Syntax, TokenClass } from '../../../semantics/language';
import { Alphabet } from '../../../semantics/syntax/alphabet';
import { lexerFor } from '../../../semantics/syntax/lexer';
import { tokenValue } from '../../../semantics/syntax/token-classes';
import { entry, present, range } from '../../../theories/collections';
import { ifPossible } from '../../../theories/text/possible';
import { sourceOf, whole } from '../../../theories/text/source';

const small = [1n, 2n, 3n, 0n, 5n, 7n, 10n, 4n];
const large = [31n, 53n, 63n].flatMap((bits) => [-1n, 0n, 1n].map((offset) => 2n ** bits + offset));

const preferred: Record<TokenClass['kind'], readonly string[]> = {
  name: ['x', 'y', 'z', ...range(60).map((i) => `${'abc'[i % 3]}${Math.floor(i / 3)}`)],
  integer: [...small, ...small, ...small, ...large].map(String),
  real: ['1', '2', '0', '0.5', '3', '1.0', '2.0', '0.0', '0.1', '10', '1e300', '123456789012345678'],
  text: ['"a"', '""', '"\\n"', '" é "', '"%d \\"*/ \\\\"'],
  character: ["'a'", "'\\n'", "'0'", "'é'"],
};

function samples({ source, unicode }: RegExp): string[] {
  try {
    const texts = fc.stringMatching(new RegExp(`^(?:${source})$`, unicode ? 'u' : ''), { size: 'xsmall' });
    return [...new Set(fc.sample(texts, { seed: 1, numRuns: 60 }))].sort((a, b) => a.length - b.length);
  } catch {
    // fast-check cannot invert every pattern. The constructs that need this token are then left out.
    return [];
  }
}

/** For a class of tokens, texts that the language's lexer reads as just one such token. The simplest comes first. */
export function spellingsIn(syntax: Syntax): (of: string) => readonly string[] {
  const alphabet = new Alphabet(syntax);
  const lexer = lexerFor(syntax, alphabet);
  const known = new Map<string, readonly string[]>();

  function spellingsOf(token: TokenClass): string[] {
    const valueOf = (text: string): unknown => {
      const at = whole(sourceOf(token.name, text));
      const { letter, start, end } = lexer(at, false)();
      return letter === alphabet.of('token', token.name) && end - start === text.length && tokenValue(token, at, false);
    };
    const isToken = (text: string): boolean => Boolean(ifPossible(() => valueOf(text)));
    const usual = preferred[token.kind].filter(isToken);
    return usual.length > 3 ? usual : [...new Set([...usual, ...samples(token.pattern).filter(isToken)])];
  }
  return (of) => entry(known, of, () => spellingsOf(present(syntax.tokens.get(of))));
}
