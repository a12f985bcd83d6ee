// Type soundness: no program that the static side accepts reaches a fault that the definition marks as impossible.
import { sampleOf } from '../../semantics/equation';
import type { Construct, Language } from '../../semantics/language';
import { statedAmong } from '../../semantics/unrolling';
import { as, caseOf } from '../../theories/extensions/data';
import { faulting, impossibly } from '../../theories/extensions/escapes';
import { Action, isOperation, Operation } from '../../theories/terms/action';
import { integers, structureOf } from '../../theories/terms/domain';
import { operationsIn } from '../../theories/terms/subjects';
import { quote } from '../../theories/text/quoting';
import { showPosition } from '../../theories/text/source';
import { alternatives, counted } from '../../theories/text/wording';
import { partsOf } from '../../theories/traverse';
import type { Claim, Finding } from '../suite';
import { Settings } from '../suite';
import { rolled } from './rolled';
import { Search } from './search';
import { trialInput } from './trial';
import { shortWitness } from './witness';

/** Programs that are tried for each run that is asked for. Most are rejected, or have been seen before. */
const triesEach = 80;

/** Whether an operation may end in a fault that compiled code does not test for. */
function isMarked({ operator, source, indices }: Operation): boolean {
  if (operator === faulting) return indices[0].text.startsWith(impossibly(''));
  if (operator === as) return structureOf(source[0], 'data')?.constructors.length !== 1;
  return structureOf(source[0], 'record') !== undefined && source[1] === integers.letter;
}

/** The `as` that opens a case of a `match` cannot fail. */
function hasMark(meaning: Action): boolean {
  const matches = partsOf(meaning).filter(({ kind, operands }) => kind === 'pass' && isOperation(operands[0], caseOf));
  const cases = matches.flatMap(({ operands: [, choice] }) => choice.operands);
  const tested = new Set(cases.flatMap(({ kind, operands }) => (kind === 'pass' ? operands[0] : [])));
  return operationsIn(meaning).some((action) => !tested.has(action) && isMarked(action));
}

function soundness(language: Language, { seed, runs, progress }: Settings): Finding {
  if (runs === 0) return { verdict: 'undecided', detail: 'nothing was run' };
  const search = new Search(language);
  let accepted = 0;
  const tally = (): string => `${accepted} of ${counted(search.tried, 'generated program')} accepted`;
  for (const { program, impossible } of search.programs(seed, triesEach * runs)) {
    if (++accepted % 100 === 0) progress?.(tally());
    const found = impossible && shortWitness(program, language, search.mutator);
    if (!found) continue;
    const { text, fault, needsInput } = found;
    const right = `faults${fault.at ? ` at ${showPosition(fault.at)}` : ''}: ${fault.message}`;
    const counterexample = {
      instance: text,
      where: needsInput ? ([['input', quote(trialInput)]] as const) : [],
      left: 'is accepted',
      right,
      seed,
    };
    return { verdict: 'refuted', detail: tally(), counterexample: { ...counterexample, isProgram: true } };
  }
  const used = new Set(statedAmong(language.constructs.filter((construct) => search.has(construct))));
  const unused = statedAmong(language.constructs).filter((construct) => !used.has(construct));
  const lacking =
    unused.length === 0 ? [] : [`none has ${alternatives(unused.map(({ written }) => `[[ ${written} ]]`))}`];
  const enough = accepted >= runs / 4;
  return {
    verdict: enough ? 'tested' : 'undecided',
    detail: [tally() + (enough ? '' : ', which is too few'), ...lacking].join('; '),
  };
}

/** There is a claim only if the definition marks some fault as impossible. Without heap values or a static side, such a text is an ordinary fault's. */
export function soundnessClaims(language: Language): Claim[] {
  const marks = (construct: Construct): boolean => hasMark(sampleOf(construct, language).meaning);
  const applies = (language.statics !== undefined || language.signature.heap) && language.constructs.some(marks);
  return applies ? [{ name: 'type soundness', check: (settings) => soundness(rolled(language), settings) }] : [];
}
