// Section 5: the subset check, and then a loop for each goal that the output needs.
import { entry, reachable } from '../../../theories/collections';
import { inputsOf, variablesIn, type Flat, type StreamVariable } from '../flat';
import {
  isEntry,
  operandLists,
  scheduleOf,
  shiftsOf,
  sorted,
  type ListEntry,
  type LoopGoal,
  type Schedule,
  type Shift,
} from './algorithms';
import { checkCycles } from './graph';
import { isGoal, qualifier, quiescentIn, type Name } from './qualified';
import { checkOperators, refuse, simplify, threeForms } from './simplify';
import { typesOf, type Type } from './types';

export interface ScheduledLoop extends Schedule {
  /** As A4.1 leaves them, and as A4.2 does. */
  readonly operandLists: readonly (readonly ListEntry[])[];
  readonly sortedLists: readonly (readonly ListEntry[])[];
  readonly shifts: readonly Shift[];
  /** Every name that it assigns. */
  readonly names: readonly Name[];
  /** Its arcs in the goal graph. */
  readonly goals: readonly StreamVariable[];
}

export interface Plan {
  /** The program in Hoffmann's three forms. */
  readonly flat: Flat;
  readonly typeOf: (variable: StreamVariable) => Type;
  /** The loop that prints the output. */
  readonly main: ScheduledLoop;
  readonly goals: ReadonlyMap<StreamVariable, ScheduledLoop>;
}

/** Unrolling can square the length of a program, and then demand does better. */
const mostNames = ({ variables }: Flat): number => 10_000 + 4 * variables.length;

/** Rejects a program that is outside the subset, and says why. */
export function planOf(source: Flat): Plan {
  checkOperators(source);
  checkCycles(source);
  const flat = simplify(source, threeForms);
  const typeOf = typesOf(flat);
  const [one, other] = inputsOf(flat);
  if (other)
    refuse(`${one.name} and ${other.name} share standard input, in an order that only demand can tell`, other.at);

  const qualify = qualifier(quiescentIn(flat));
  let listed = 0;
  const count = (): void => {
    if (++listed > mostNames(flat))
      refuse(`the unrolled loops have more than ${mostNames(flat)} names`, flat.output.at);
  };
  const loopFor = (goal: LoopGoal): ScheduledLoop => {
    const lists = operandLists(goal, qualify, count);
    const sortedLists = lists.map(sorted);
    const schedule = scheduleOf(goal, sortedLists, qualify);
    const names = [...new Set([...schedule.prelude, ...schedule.loop].filter(isEntry).map(({ name }) => name))];
    const goals = names.map(({ variable }) => variable).filter(isGoal);
    return { ...schedule, operandLists: lists, sortedLists, shifts: shiftsOf(schedule, qualify), names, goals };
  };

  const main = loopFor({ value: flat.output });
  const goals = new Map<StreamVariable, ScheduledLoop>();
  reachable(main.goals, (goal) => {
    const [value, condition] = variablesIn(goal.term);
    return entry(goals, goal, () => loopFor({ value, condition })).goals;
  });
  return { flat, typeOf, main, goals };
}
