// The text of a short program that reaches an impossible fault.
import { readProgram } from '../../compiler/pipeline';
import type { Construct, Language, Phrase } from '../../semantics/language';
import { isImpossible } from '../../theories/extensions/escapes';
import { Diagnostic } from '../../theories/text/diagnostic';
import { sourceOf } from '../../theories/text/source';
import { fold, operandsOf, sizeOf } from '../../theories/traverse';
import { showPhrase, smallerPhrases } from '../languages/phrases';
import type { Mutator } from './mutate';
import { failureOf, trial } from './trial';

/** A construct that only puts its one operand between terminals, or passes it on. */
const hasOneOperand = ({ operands }: Construct): boolean =>
  operands.length === 1 && operands[0].kind === 'phrase' && operands[0].group === undefined;

/** The constructs, from the outermost, by which a grammar puts a phrase of a sort between brackets. */
function bracketing({ constructs }: Language, sort: string): Construct[] {
  const ways = new Map<string, Construct[]>([[sort, []]]);
  for (const [outer, way] of ways)
    for (const construct of constructs.filter((each) => each.sort.name === outer && hasOneOperand(each))) {
      const [{ pattern }, [{ of }]] = [construct, construct.operands];
      const brackets = pattern.length === 3 && pattern[0].kind === 'terminal' && /^[([{]$/.test(pattern[0].text);
      if (brackets && of === sort) return [...way, construct];
      if (pattern.length === 1 && !ways.has(of)) ways.set(of, [...way, construct]);
    }
  return [];
}

function enclosed(root: Phrase, language: Language): Phrase {
  return fold<Phrase, Phrase>(root, operandsOf, (part, operands) => {
    const phrase = { ...part, operands };
    if (phrase.kind !== 'construct' || phrase.construct.pattern.length < 2) return phrase;
    return bracketing(language, phrase.construct.sort.name).reduceRight<Phrase>(
      (inner, construct) => ({ kind: 'construct', construct, operands: [inner], at: inner.at }),
      phrase,
    );
  });
}

interface Witness {
  readonly program: Phrase;
  readonly text: string;
  readonly fault: Diagnostic;
  /** Whether it ends otherwise without input. */
  readonly needsInput: boolean;
}

/** What is reported is a text, so it is read again as a user's would be. */
function reading(program: Phrase, text: string, language: Language): Witness | undefined {
  const read = readProgram(language, sourceOf('program', text));
  if (read._tag === 'Left') return undefined;
  const fault = failureOf(read.right.action);
  if (fault === undefined || !isImpossible(fault)) return undefined;
  return { program, text, fault, needsInput: failureOf(read.right.action, '')?.at?.start !== fault.at?.start };
}

function witnessOf(program: Phrase, language: Language): Witness | undefined {
  const bracketed = (): Witness | undefined => reading(program, showPhrase(program, language, true), language);
  return reading(program, showPhrase(program, language, false), language) ?? bracketed();
}

/** The same, without each pair of brackets that it can do without. */
function unbracketed(witness: Witness, language: Language): Witness {
  const { program, text } = witness;
  for (const { open, close } of language.brackets) {
    const opened: number[] = [];
    for (let i = 0; i < text.length; i++) {
      if (text.startsWith(open, i)) opened.push(i);
      const start = text.startsWith(close, i) ? opened.pop() : undefined;
      if (start === undefined) continue;
      const bare = text.slice(0, start) + text.slice(start + open.length, i) + text.slice(i + close.length);
      const shorter = reading(program, bare, language);
      if (shorter !== undefined) return unbracketed(shorter, language);
    }
  }
  return witness;
}

function smallest(first: Witness, language: Language, { generator, least }: Mutator): Witness {
  const shrunk = ({ program, text }: Witness): Witness | undefined => {
    for (const other of smallerPhrases(program, language.program.name, generator, least)) {
      if (sizeOf(other) >= sizeOf(program)) continue;
      const tried = trial(language, other);
      const witness = tried.accepted && tried.impossible ? witnessOf(other, language) : undefined;
      if (witness !== undefined && witness.text.length <= text.length + 2) return witness;
    }
    return undefined;
  };
  let best = first;
  for (let next = shrunk(best); next !== undefined; next = shrunk(best)) best = next;
  return unbracketed(best, language);
}

/** Nothing, if the phrase is one that no text is read as. */
export function shortWitness(program: Phrase, language: Language, mutator: Mutator): Witness | undefined {
  const found = witnessOf(program, language) ?? witnessOf(enclosed(program, language), language);
  return found && smallest(found, language, mutator);
}
