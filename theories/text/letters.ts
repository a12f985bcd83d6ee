// V8 takes a millisecond or more to compile a pattern that has Unicode's letters in it, and most text is ASCII.

const twins = new WeakMap<RegExp, RegExp>();

/**
 * Gives a pattern a twin for ASCII text. It may use \p{L}, \p{M} and \p{N}, within square brackets. For `matchAt`, it must
 * not negate them, nor look further than the character after its match. `suitedTo` serves any other.
 */
export function withLetters(pattern: RegExp): RegExp {
  const source = pattern.source.replaceAll('\\p{L}', 'A-Za-z').replaceAll('\\p{M}', '').replaceAll('\\p{N}', '0-9');
  twins.set(pattern, new RegExp(source, pattern.flags));
  return pattern;
}

export const asciiTwinOf = (pattern: RegExp): RegExp | undefined => twins.get(pattern);

/** The pattern, or its twin if that does as well for this short text. */
export function suitedTo(text: string, pattern: RegExp): RegExp {
  return /^[\0-~]*$/.test(text) ? (twins.get(pattern) ?? pattern) : pattern;
}
