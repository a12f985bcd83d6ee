// Algorithms A4.1 to A4.4, for one loop.
import { last, present, range } from '../../../theories/collections';
import { applies, type StreamVariable } from '../flat';
import { inverse } from './graph';
import { definingTerm, isGoal, namesIn, type Extended, type Name, type Qualify } from './qualified';

/** `E asa F`; or, with no condition, a loop that prints E. */
interface LoopGoal {
  readonly value: StreamVariable;
  readonly condition?: StreamVariable;
}

export interface ListEntry {
  readonly name: Name;
  readonly term: Extended | undefined;
  readonly dependencies: readonly Name[];
}

/** #i: the test of round i. */
export interface Test {
  readonly round: number;
  readonly value: Name;
  readonly condition?: Name;
}

export type ListStep = ListEntry | Test;

/** What comes before the mark %, and what follows it. */
interface Schedule {
  readonly prelude: readonly ListStep[];
  readonly loop: readonly ListStep[];
}

interface Shift {
  readonly to: Name;
  readonly from: Name;
}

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

export const isEntry = (step: ListStep): step is ListEntry => 'name' in step;

function testOf({ value, condition }: LoopGoal, round: number, qualify: Qualify): Test {
  return { round, value: qualify(value, false, round), condition: condition && qualify(condition, false, round) };
}

export function usedBy(step: ListStep): readonly Name[] {
  return isEntry(step) ? step.dependencies : [step.value, ...(step.condition ? [step.condition] : [])];
}

/** A4.1. `count` is told of each name, and may put a stop to lists that grow too long. */
function operandLists(goal: LoopGoal, qualify: Qualify, count: () => void): ListEntry[][] {
  const lists: ListEntry[][] = [];
  const listed = new Set<Name>();
  const special = ({ name }: ListEntry): boolean =>
    !name.fixed && name.index === 0 && applies(name.variable.term, 'fby');
  do {
    const tested = usedBy(testOf(goal, lists.length, qualify));
    const names = new Set(tested.filter((name) => !name.fixed || !listed.has(name)));
    const list: ListEntry[] = [];
    for (const name of names) {
      count();
      listed.add(name);
      const term = definingTerm(name, qualify);
      const dependencies = term ? namesIn(term) : [];
      list.push({ name, term, dependencies });
      for (const other of dependencies) if (!listed.has(other)) names.add(other);
    }
    lists.push(list);
  } while (last(lists).some(special));
  return lists;
}

/** A4.2, for one list. Criterion (4.2) makes each X[j] wait for the X[i] just below it. */
function sorted(list: readonly ListEntry[]): ListEntry[] {
  const byPreference = [...list.filter(({ name }) => name.fixed), ...list.filter(({ name }) => !name.fixed)];
  const ranks = new Map(byPreference.map(({ name }, rank) => [name, rank]));
  const awaited = byPreference.map(
    ({ dependencies }) => new Set(dependencies.flatMap((name) => ranks.get(name) ?? [])),
  );
  const below = new Map<StreamVariable, number>();
  for (const [name, rank] of [...ranks].filter(([{ fixed }]) => !fixed).sort(([a], [b]) => a.index - b.index)) {
    const other = below.get(name.variable);
    if (other !== undefined) awaited[rank].add(other);
    below.set(name.variable, rank);
  }
  const waiting = inverse(range(list.length), (rank) => awaited[rank]);

  // The best is last.
  const admissible = range(list.length)
    .filter((rank) => awaited[rank].size === 0)
    .reverse();
  return list.map(() => {
    const selected = present(admissible.pop());
    for (const rank of waiting(selected)) {
      awaited[rank].delete(selected);
      if (awaited[rank].size === 0) admissible.splice(admissible.findLastIndex((other) => other > rank) + 1, 0, rank);
    }
    return byPreference[selected];
  });
}

/** A4.3. */
function scheduleOf(goal: LoopGoal, lists: readonly (readonly ListEntry[])[], qualify: Qualify): Schedule {
  const final = last(lists);
  const names = new Set(final.map(({ name }) => name));
  const inLoop = ({ name }: ListEntry): boolean =>
    !name.fixed && !names.has(qualify(name.variable, false, name.index + 1));
  const split = final.some(inLoop) ? final.findIndex(inLoop) : final.length;
  const unrolled = lists.slice(0, -1).flatMap((list, round) => [...list, testOf(goal, round, qualify)]);
  return {
    prelude: [...unrolled, ...final.slice(0, split)],
    loop: [...final.slice(split), testOf(goal, lists.length - 1, qualify)],
  };
}

/** Step 3 of A4.4. The test counts among the users of names, which the paper overlooks: E[n] may precede the loop. */
function shiftsOf({ loop }: Schedule, qualify: Qualify): Shift[] {
  const computed = new Set(loop.filter(isEntry).map(({ name }) => name));
  const shifts = new Map<Name, Name>();
  for (let to of loop.flatMap(usedBy)) {
    for (; !to.fixed && !computed.has(to) && !shifts.has(to); to = present(shifts.get(to))) {
      shifts.set(to, qualify(to.variable, false, to.index + 1));
    }
  }
  return [...shifts].map(([to, from]) => ({ to, from })).sort((a, b) => a.to.index - b.to.index);
}

export function loopOf(goal: LoopGoal, qualify: Qualify, count: () => void): ScheduledLoop {
  const lists = operandLists(goal, qualify, count);
  const sortedLists = lists.map(sorted);
  const schedule = scheduleOf(goal, sortedLists, qualify);
  const names = [...new Set([...schedule.prelude, ...schedule.loop].filter(isEntry).map(({ name }) => name))];
  const goals = names.map(({ variable }) => variable).filter(isGoal);
  return { ...schedule, operandLists: lists, sortedLists, shifts: shiftsOf(schedule, qualify), names, goals };
}
