// Printing and shrinking phrases.
import type { Language, PatternItem, Phrase } from '../../semantics/language';
import { linesFor } from '../../semantics/syntax/layout';
import { textOf } from '../../theories/text/source';
import { fold, operandsOf, partsOf } from '../../theories/traverse';
import type { PhraseGenerator } from '../generators/phrases';
import { bracketsFor } from '../generators/programs/layout';
import { eachReplaced, smallerIntegers } from '../testing/shrink';

const words = (parts: readonly string[]): string => parts.filter((part) => part !== '').join(' ');

/**
 * With `bracketed`, every operand that has operands of its own is put in brackets, if its sort has any. A program is laid
 * out in lines; any other phrase has the words of the layout, as in a law.
 */
export function showPhrase(root: Phrase, language: Language, bracketed: boolean): string {
  const [text] = fold<Phrase, string[]>(root, operandsOf, (phrase, shown) => {
    if (phrase.kind === 'list') return shown.flat();
    if (phrase.kind !== 'construct') return [textOf(phrase.at)];
    const { pattern, operands } = phrase.construct;
    const textsOf = (name: string): string[] => shown[operands.findIndex((operand) => operand.name === name)];
    const show = (item: PatternItem, member?: string): string => {
      if (item.kind === 'terminal') return item.text;
      if (item.kind !== 'group') return member ?? textsOf(item.name)[0];
      const operand = item.items.find((inner) => inner.kind !== 'terminal');
      const members = operand === undefined ? (item.repeat === '+' ? [''] : []) : textsOf(operand.name);
      return members
        .map((each) => words(item.items.map((inner) => show(inner, each))))
        .join(` ${item.separator ?? ''} `)
        .replace(/ {2}/g, ' ');
    };
    const whole = words(pattern.map((item) => show(item)));
    const pair = bracketsFor(language, phrase.construct);
    const wanted = bracketed && phrase !== root && pattern.length > 1;
    return [wanted && pair !== undefined ? `${pair.open}${whole}${pair.close}` : whole];
  });
  return root.kind === 'construct' && root.construct.sort.name === language.program.name
    ? linesFor(language)(text)
    : text;
}

/** `of` is the phrase's sort, or its class of tokens; `least` gives the plainest phrases of a sort. */
export function* smallerPhrases(
  phrase: Phrase,
  of: string,
  generator: PhraseGenerator,
  least: (sort: string) => readonly Phrase[],
): Generator<Phrase> {
  if (phrase.kind === 'token') {
    const { integer } = phrase.value;
    const wanted = integer === undefined ? ['x'] : smallerIntegers(integer).filter((n) => n >= 0n);
    yield* wanted.flatMap((text) => generator.tokenLike(of, String(text)) ?? []);
  } else if (phrase.kind === 'construct') {
    yield* least(of);
    const inner = partsOf<Phrase>(phrase).slice(1);
    yield* inner.filter((part) => part.kind === 'construct' && part.construct.sort.name === of);
    for (const [i, operand] of phrase.operands.entries()) {
      const { of: sort, group } = phrase.construct.operands[i];
      const smaller = (member: Phrase): Iterable<Phrase> => smallerPhrases(member, sort, generator, least);
      const members = operand.operands;
      const shorter =
        members.length > (group?.repeat === '+' ? 1 : 0) ? members.map((_, j) => members.toSpliced(j, 1)) : [];
      const others =
        operand.kind === 'list'
          ? [...shorter, ...eachReplaced(members, smaller)].map((operands) => ({ ...operand, operands }))
          : smaller(operand);
      for (const other of others) yield { ...phrase, operands: phrase.operands.with(i, other) };
    }
  }
}
