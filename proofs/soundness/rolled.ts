// A language has an equation with braces only at a few lengths, each a construct of its own. The search must lengthen lists, and
// learn of an operand once for all lengths, so it keeps such phrases rolled up until they are tried.
import { isCompound } from '../../semantics/definition/parts';
import type { Construct, Language, Phrase } from '../../semantics/language';
import { isUnrolled, statedOf, unroll } from '../../semantics/unrolling';
import { fold, operandsOf } from '../../theories/traverse';

/** A part with several operands, or with a token, is no list of phrases. */
const rolledForm = (construct: Construct): Construct =>
  statedOf(construct).pattern.some(isCompound) ? construct : statedOf(construct);

export function rolled(language: Language): Language {
  return Object.create(language, { constructs: { value: [...new Set(language.constructs.map(rolledForm))] } });
}

/** The phrase as the parser would give it. */
export function unrolled(root: Phrase): Phrase {
  return fold<Phrase, Phrase>(root, operandsOf, (phrase, operands) => {
    if (phrase.kind !== 'construct' || !phrase.construct.unrolls) return { ...phrase, operands };
    const { construct } = phrase;
    const repeats = construct.pattern
      .filter(isUnrolled)
      .map((part) => operands[construct.operands.findIndex(({ group }) => group === part)].operands.map(() => []));
    const plain = operands.flatMap((operand) => (operand.kind === 'list' ? operand.operands : operand));
    return { ...phrase, construct: unroll(construct, repeats), operands: plain };
  });
}
