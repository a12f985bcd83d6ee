// Type soundness: no program that the static side accepts reaches a fault that the definition marks as impossible.
import { readProgram } from '../../compiler/pipeline';
import { sampleOf } from '../../semantics/equation';
import type { Construct, Language, Phrase } from '../../semantics/language';
import { as } from '../../theories/extensions/data';
import { faulting, impossibly, isImpossible } from '../../theories/extensions/escapes';
import { Operation } from '../../theories/terms/action';
import { integers, structureOf } from '../../theories/terms/domain';
import { operationsIn } from '../../theories/terms/subjects';
import { Diagnostic } from '../../theories/text/diagnostic';
import { quote } from '../../theories/text/quoting';
import { showPosition, sourceOf } from '../../theories/text/source';
import { alternatives, counted } from '../../theories/text/wording';
import { fold, operandsOf, sizeOf } from '../../theories/traverse';
import { showPhrase, smallerPhrases } from '../languages/phrases';
import type { Claim, Finding } from '../suite';
import { Settings } from '../suite';
import { Mutator } from './mutate';
import { Search } from './search';
import { failureOf, trial, trialInput } from './trial';

/** Programs that are tried for each run that is asked for. Most are rejected, or have been seen before. */
const triesEach = 40;

/** Whether an operation may end in a fault that compiled code does not test for. */
function isMarked({ operator, source, indices }: Operation): boolean {
  if (operator === faulting) return indices[0].text.startsWith(impossibly(''));
  return operator === as || (structureOf(source[0] ?? '', 'record') !== undefined && source[1] === integers.letter);
}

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
}

/** What is reported is a text, so it is read again as a user's would be. */
function witnessOf(program: Phrase, language: Language): Witness | undefined {
  for (const text of new Set([false, true].map((bracketed) => showPhrase(program, language, bracketed)))) {
    const read = readProgram(language, sourceOf('program', text));
    const fault = read._tag === 'Right' ? failureOf(read.right.action) : undefined;
    if (fault !== undefined && isImpossible(fault)) return { program, text, fault };
  }
  return undefined;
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
  return best;
}

function soundness(language: Language, { seed, runs, progress }: Settings): Finding {
  const search = new Search(language);
  let accepted = 0;
  const tally = (): string => `${accepted} of ${counted(Math.floor(search.tried), 'generated program')} accepted`;
  for (const { program, impossible } of search.programs(seed, triesEach * runs)) {
    if (++accepted % 100 === 0) progress?.(tally());
    const found = impossible && (witnessOf(program, language) ?? witnessOf(enclosed(program, language), language));
    if (!found) continue;
    const { text, fault } = smallest(found, language, search.mutator);
    const right = `faults${fault.at ? ` at ${showPosition(fault.at)}` : ''}: ${fault.message}`;
    const counterexample = {
      instance: text,
      where: [['input', quote(trialInput)]] as const,
      left: 'is accepted',
      right,
      seed,
    };
    return { verdict: 'refuted', detail: tally(), counterexample: { ...counterexample, isProgram: true } };
  }
  const unused = language.constructs.filter((construct) => !search.has(construct));
  const lacking =
    unused.length === 0 ? [] : [`none has ${alternatives(unused.map(({ written }) => `[[ ${written} ]]`))}`];
  const enough = accepted >= runs / 4;
  return {
    verdict: enough ? 'tested' : 'undecided',
    detail: [tally() + (enough ? '' : ', which is too few'), ...lacking].join('; '),
  };
}

/** There is a claim only if the definition marks some fault as impossible. Released ones have no such notion. */
export function soundnessClaims(language: Language): Claim[] {
  const marks = (construct: Construct): boolean => operationsIn(sampleOf(construct, language).meaning).some(isMarked);
  const applies = (language.statics !== undefined || language.signature.heap) && language.constructs.some(marks);
  return applies ? [{ name: 'type soundness', check: (settings) => soundness(language, settings) }] : [];
}
