// Section 5: the subset check, and then a loop for each goal that the output needs.
import { entry, reachable } from '../../../theories/collections';
import { textOf } from '../../../theories/text/source';
import { abridged } from '../../../theories/text/wording';
import { partsOf } from '../../../theories/traverse';
import { applies, hasData, inputsOf, variablesIn, type Flat, type StreamVariable } from '../flat';
import { loopOf, type ScheduledLoop } from './algorithms';
import { checkCycles } from './graph';
import { qualifier, quiescentIn } from './qualified';
import { refuse, simplify, threeForms } from './simplify';
import { checkTypes } from './types';

export interface Plan {
  /** The program in Hoffmann's three forms. */
  readonly flat: Flat;
  readonly isTruth: (variable: StreamVariable) => boolean;
  /** The loop that prints the output. */
  readonly main: ScheduledLoop;
  readonly goals: ReadonlyMap<StreamVariable, ScheduledLoop>;
}

/** Unrolling can square the length of a program, and then demand does better. */
const mostNames = ({ variables }: Flat): number => 10_000 + 4 * variables.length;

/** Hoffmann's Lucid has no functions, no nested loops, no data but integers and truth values, and its times are known to the compiler. */
function checkOperators({ variables }: Flat): void {
  for (const term of variables.flatMap(({ term }) => partsOf(term))) {
    const outside = (what: string): never => refuse(`${what} is outside Hoffmann's subset`, term.at);
    if (term.kind === 'call') outside(`the function ${textOf(term.at)}`);
    if (hasData(term)) outside(textOf(term.at) === '/' ? 'real division' : abridged(textOf(term.at)));
    if (term.kind === 'nest') outside('a nested loop');
    if (applies(term, 'attime', 'latest', 'latest^-1')) outside(textOf(term.at));
  }
}

/** Rejects a program that is outside the subset, and says why. */
export function planOf(source: Flat): Plan {
  checkOperators(source);
  checkCycles(source);
  const flat = simplify(source, threeForms);
  const isTruth = checkTypes(flat);
  const [one, other] = inputsOf(flat);
  if (other)
    refuse(`${one.name} and ${other.name} share standard input, in an order that only demand can tell`, other.at);

  const qualify = qualifier(quiescentIn(flat));
  let listed = 0;
  const count = (): void => {
    if (++listed > mostNames(flat))
      refuse(`the unrolled loops have more than ${mostNames(flat)} names`, flat.output.at);
  };

  const main = loopOf({ value: flat.output }, qualify, count);
  const goals = new Map<StreamVariable, ScheduledLoop>();
  reachable(main.goals, (goal) => {
    const [value, condition] = variablesIn(goal.term);
    return entry(goals, goal, () => loopOf({ value, condition }, qualify, count)).goals;
  });
  return { flat, isTruth, main, goals };
}
