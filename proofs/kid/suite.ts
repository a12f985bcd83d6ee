// `check kid` and `check optimiser`.
import fc from 'fast-check';
import { range } from '../../theories/collections';
import { readKid } from '../../theories/kid/read';
import { motionRules } from '../../theories/kid/rules/motion';
import { outsideInRules } from '../../theories/kid/strategy';
import type { Block } from '../../theories/kid/term';
import { readAction } from '../../theories/notation/read-action';
import { sourceOf } from '../../theories/text/source';
import { counted } from '../../theories/text/wording';
import { Choices, chosen } from '../generators/choices';
import type { Claim, Finding, Settings, Suite } from '../suite';
import { actionProgram } from './actions';
import { confluence, correctRemoval, correctRule, correctStrategy, interpreterAgrees, printGrows } from './claims';
import { meaningKept } from './meaning';
import { kidProgram } from './programs';
import type { Trial } from './trial';

/** A rule that is seldom met gets more programs than were asked for, in batches, until it has fired in enough. */
const [enough, batch, mostBatches] = [12, 50, 40];

/** The choices of a trial, such as an order of reduction. Only the program is worth shrinking. */
function seededChoices(seed: number): Choices {
  let state = seed;
  return new Choices(range(400).map(() => (state = Math.imul(state, 1_664_525) + 1_013_904_223) >>> 12));
}

type KidTest = (text: string, choices: Choices) => Trial;

function tested(generate: (choices: Choices) => string, test: KidTest, { seed, runs }: Settings): Finding {
  const counts = { agreed: 0, unfinished: 0, discarded: 0 };
  let fired = 0;
  const property = fc.property(chosen(400, generate), fc.noShrink(fc.noBias(fc.nat())), (text, order) => {
    const trial = test(text, seededChoices(order));
    fired += trial.fired ?? 0;
    counts[trial.fired === 0 ? 'discarded' : 'agreed']++;
    return trial.flaw === undefined;
  });
  for (let i = 0; i <= mostBatches && (i === 0 || counts.agreed < Math.min(enough, runs)); i++) {
    const { counterexample } = fc.check(property, { seed: seed + i, numRuns: i === 0 ? runs : batch });
    if (counterexample === null) continue;
    const [instance, order] = counterexample;
    const [left, right] = test(instance, seededChoices(order)).flaw ?? [];
    return { verdict: 'refuted', counterexample: { instance, where: [], left: left ?? '', right: right ?? '', seed } };
  }
  if (counts.agreed === 0) return { verdict: 'undecided', detail: 'it never fired', counts };
  return { verdict: 'tested', detail: fired === 0 ? undefined : `fired ${counted(fired, 'time')}`, counts };
}

/** A claim about every Kid program. Those in which no rule under test can fire are discarded. */
export function kidClaim(name: string, test: (program: Block, choices: Choices) => Trial): Claim {
  const onText: KidTest = (text, choices) => test(readKid(sourceOf('generated', text)), choices);
  return { name, check: (settings) => tested(kidProgram, onText, settings) };
}

export const kidSuite: Suite = {
  name: 'kid',
  title: 'Kid',
  claims: () => [
    kidClaim('confluence', confluence),
    kidClaim('print-grows', printGrows),
    kidClaim('interpreter', interpreterAgrees),
    ...[...outsideInRules, ...motionRules].map((rule) =>
      kidClaim(rule.name, (program, choices) => correctRule(rule, program, choices)),
    ),
    kidClaim('dead-code', correctRemoval),
    kidClaim('strategy', correctStrategy),
  ],
};

export const optimiserSuite: Suite = {
  name: 'optimiser',
  title: 'The optimiser',
  claims: () => {
    const test: KidTest = (text, choices) => meaningKept(readAction(sourceOf('generated', text)), choices);
    return [{ name: 'optimise keeps meaning', check: (settings) => tested(actionProgram, test, settings) }];
  },
};
