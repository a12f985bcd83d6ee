// What is claimed of Kid. Each claim is tried on one generated program, and says what went wrong.
import { last, range } from '../../theories/collections';
import { alphaEquivalent } from '../../theories/kid/alpha';
import { sideEffects, withoutDeadCode } from '../../theories/kid/dead-code';
import { interpret } from '../../theories/kid/interpreter';
import { print } from '../../theories/kid/print';
import { approximates, inconsistent, showPrintable, type Printable } from '../../theories/kid/printable';
import type { Rule } from '../../theories/kid/rule';
import { reductionRules } from '../../theories/kid/rules/reduction';
import { showKid } from '../../theories/kid/show';
import { mayRefine, optimiseKid } from '../../theories/kid/strategy';
import { canonical, sweep } from '../../theories/kid/sweep';
import type { Block } from '../../theories/kid/term';
import type { Choices } from '../generators/choices';
import type { Trial } from './trial';

/** One step at a redex chosen at random, anywhere in the term; nothing for a normal form. */
function step(term: Block, rules: readonly Rule[], choices: Choices): Block | undefined {
  const policy = { rules, mayRefine: mayRefine(term) };
  let redexes = 0;
  sweep(term, { ...policy, accept: () => (redexes++, false) });
  let chosen = choices.below(redexes);
  return redexes === 0 ? undefined : sweep(term, { ...policy, accept: () => chosen-- === 0 });
}

/** A reduction to normal form, in which each pass contracts a random few of the redexes that it meets. */
function reduction(program: Block, choices: Choices, rules: readonly Rule[]): { terms: Block[]; fired: number } {
  const terms = [canonical(program)];
  for (let fired = 0; ;) {
    let met = false;
    const accept = (): boolean => {
      const taken = choices.below(3) === 0;
      [met, fired] = [true, fired + Number(taken)];
      return taken;
    };
    terms.push(sweep(last(terms), { rules, accept }));
    if (!met) return { terms, fired };
  }
}

const oneLine = (term: Block): string => showKid(term).replace(/\n */g, ' ');
const answerOf = (term: Block): Printable => interpret(term).values[0];

/** Theorem 4.1. */
export function confluence(program: Block, choices: Choices, rules = reductionRules): Trial {
  const [first, second] = range(2).map(() => reduction(program, choices, rules));
  const ends = [last(first.terms), last(second.terms)] as const;
  const flaw = [`reduces, in one order, to ${oneLine(ends[0])}`, `reduces to ${oneLine(ends[1])}`] as const;
  return { fired: first.fired + second.fired, flaw: alphaEquivalent(...ends) ? undefined : flaw };
}

/** Lemma 4.4. */
export function printGrows(program: Block, choices: Choices, rules = reductionRules): Trial {
  const { terms, fired } = reduction(program, choices, rules);
  const prints = terms.map((term) => print(term)[0]);
  const shrinks = prints.findIndex((value, i) => i > 0 && !approximates(prints[i - 1], value));
  if (shrinks < 0) return { fired };
  const [before, after] = [prints[shrinks - 1], prints[shrinks]].map(showPrintable);
  return { fired, flaw: [`prints ${before}`, `is reduced further, and prints ${after}`] };
}

/** Theorems 4.9 and 4.10. */
export function interpreterAgrees(program: Block, choices: Choices): Trial {
  const { terms, fired } = reduction(program, choices, reductionRules);
  const [reduced, answer] = [print(last(terms))[0], answerOf(program)];
  if (approximates(reduced, answer) && approximates(answer, reduced)) return { fired };
  return { fired, flaw: [`reduces to ${showPrintable(reduced)}`, `is interpreted as ${showPrintable(answer)}`] };
}

/** Definition 5.4: the answer may grow, but not to ⊤. */
function refinement(before: Block, after: Block, fired: number): Trial {
  const [old, now] = [before, after].map(answerOf);
  if (approximates(old, now) && (now !== inconsistent || old === inconsistent)) return { fired };
  return { fired, flaw: [`answers ${showPrintable(old)}`, `is ${oneLine(after)}, and answers ${showPrintable(now)}`] };
}

/** Tries up to three steps by one rule. */
export function correctRule(rule: Rule, program: Block, choices: Choices): Trial {
  let term = canonical(program);
  for (let fired = 0; ; fired++) {
    const next = fired < 3 ? step(term, [rule], choices) : undefined;
    if (next === undefined) return { fired };
    const trial = refinement(term, next, fired + 1);
    if (trial.flaw !== undefined) return trial;
    term = next;
  }
}

/** Tries a transformation that tells of each rule that it fires. */
function correctPass(term: Block, transform: (fire: () => void) => Block): Trial {
  let fired = 0;
  const after = transform(() => fired++);
  return refinement(term, after, fired);
}

export function correctRemoval(program: Block): Trial {
  const term = canonical(program);
  return correctPass(term, (fire) => withoutDeadCode(term, sideEffects(term), fire));
}

export function correctStrategy(program: Block): Trial {
  return correctPass(program, (fire) => optimiseKid(program, fire));
}
