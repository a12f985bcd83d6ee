// The tokens of a program that are names.
import { fittingSide, operandSorts } from '../../../../semantics/equation';
import type { Construct, Language, Phrase } from '../../../../semantics/language';
import { entry } from '../../../../theories/collections';
import { set } from '../../../../theories/extensions/references';
import { isOperation } from '../../../../theories/terms/action';
import type { Span } from '../../../../theories/text/source';
import { hasPart, partsOf, visit } from '../../../../theories/traverse';

export interface NameToken {
  readonly at: Span;
  /** As the language compares it. */
  readonly text: string;
  /** Whether its equation seems to enter it in a map, as that of a method's or a type's declaration does. */
  readonly isStored: () => boolean;
}

/** If an action sets anything, the first of the names that it takes as a text. */
function storedIn(construct: Construct, language: Language): string | undefined {
  const action = fittingSide(construct, language, operandSorts(construct, language, 1));
  const parts = action ? partsOf(action) : [];
  if (!parts.some((part) => isOperation(part, set))) return undefined;
  const values = parts.flatMap((part) => (part.kind === 'produce' ? part.value : []));
  return construct.operands.find(
    ({ name, of }) =>
      language.tokens.get(of)?.kind === 'name' &&
      values.some((value) => hasPart(value, (part) => part.kind === 'hole' && part.name === name)),
  )?.name;
}

const stored = new WeakMap<Construct, (string | undefined)[]>();

function storedBy(construct: Construct, language: Language): (string | undefined)[] {
  return entry(stored, construct, () => {
    const { statics } = language;
    const counterpart = statics?.counterpart(construct);
    return [storedIn(construct, language), statics && counterpart && storedIn(counterpart, statics.language)];
  });
}

/** By their starts, in the order of the text. */
export function nameTokensOf(language: Language, program: Phrase): Map<number, NameToken> {
  const found: NameToken[] = [];
  visit(program, (phrase) => {
    if (phrase.kind !== 'construct') return phrase.operands;
    const { construct } = phrase;
    construct.operands.forEach(({ name, of }, i) => {
      const part = phrase.operands[i];
      if (part?.kind !== 'token' || part.value.unknown || language.tokens.get(of)?.kind !== 'name') return;
      found.push({ at: part.at, text: part.value.text, isStored: () => storedBy(construct, language).includes(name) });
    });
    return phrase.operands;
  });
  return new Map(found.sort((a, b) => a.at.start - b.at.start).map((token) => [token.at.start, token]));
}
