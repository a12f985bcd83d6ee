// How a word's spelling tells what it ranges over: in a law, and as a parameter.

export const ranges = {
  A: 'an action',
  V: 'a value',
  X: 'a value variable',
  Y: 'an action variable',
  Id: 'a name',
  n: 'a count',
} as const;

export type ParameterKind = keyof typeof ranges;

/** A count has places of its own, so elsewhere `n` is an ordinary word. */
export type MetavariableKind = Exclude<ParameterKind, 'n'>;

export function letterOf(word: string): MetavariableKind | undefined {
  return /^(A|V|X|Y|Id)\d*'*$/.exec(word)?.[1] as MetavariableKind | undefined;
}

export function parameterKindOf(word: string): ParameterKind | undefined {
  return /^n\d*'*$/.test(word) ? 'n' : letterOf(word);
}

/** `name(A1, V)` */
export function usageOf({
  name,
  parameters,
}: {
  readonly name: string;
  readonly parameters: readonly string[];
}): string {
  return parameters.length === 0 ? name : `${name}(${parameters.join(', ')})`;
}
