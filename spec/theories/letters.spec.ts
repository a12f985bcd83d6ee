import fc from 'fast-check';
import { standardTokens } from '../../semantics/syntax/token-classes';
import { wordPattern } from '../../theories/notation/tokens';
import { suitedTo } from '../../theories/text/letters';
import { matchAt } from '../../theories/text/source';

const texts = fc.string({ unit: fc.constantFrom(...`aZ_#'09 +\u007f′λé\u0301٣→𝑥`), maxLength: 6 });

test.each([
  ['a word of the notation', wordPattern],
  ['Id', standardTokens.get('Id')?.pattern as RegExp],
])('the ASCII twin of %s changes no match', (_, pattern) => {
  const plain = new RegExp(pattern);
  const agrees = fc.property(texts, fc.nat(3), (text, offset) => {
    expect(matchAt(pattern, text, offset)).toBe(matchAt(plain, text, offset));
    expect(matchAt(suitedTo(text, pattern), text, 0)).toBe(matchAt(plain, text, 0));
  });
  fc.assert(agrees, { seed: 1980, numRuns: 1000 });
});
