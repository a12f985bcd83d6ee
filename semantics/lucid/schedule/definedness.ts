// A loop computes every name in its lists, needed or not. This finds the terms that it cannot simply compute, because
// they may be undefined, endless, blocked on input or huge. Those carry a kind beside their datum.
import { reachable } from '../../../theories/collections';
import type { Span } from '../../../theories/text/source';
import { fold, hasPart, operandsOf, partsOf } from '../../../theories/traverse';
import { applies, type FlatTerm, type StreamVariable } from '../flat';
import type { Item } from '../items';
import { isEntry, usedBy, type ScheduledLoop } from './algorithms';
import { inverse, leadersOf, usersOf } from './graph';
import type { Plan } from './plan';
import { isGoal, type Extended, type Name } from './qualified';

export interface Definedness {
  /** Whether a term may give no integer or truth value, even if its operands do. */
  readonly risky: (term: FlatTerm | Extended) => boolean;
  /** The variables that depend on a risky term, a goal or the input. */
  readonly partial: ReadonlySet<StreamVariable>;
  /** The products and powers that wait until they are needed before they grow past a word. */
  readonly guarded: ReadonlySet<Span>;
  /** Whether an `and` or `or` may have to share its time between goals. */
  readonly racing: boolean;
  /** If the input can be forgotten as it passes: the items to keep from its start, and the most recent ones. */
  readonly window?: { readonly Kept: number; readonly Recent: number };
}

export const isInput = ({ variable }: Name): boolean => variable.term.kind === 'input';

/** Whether a loop reads further into the input in each round. */
export const scans = ({ names }: ScheduledLoop): boolean => names.some((name) => isInput(name) && !name.fixed);

function literal(term: FlatTerm | Extended | undefined): Item | undefined {
  return term?.kind === 'constant' ? term.item : undefined;
}

function mayBeUndefined(term: FlatTerm | Extended): boolean {
  if (term.kind !== 'operation') return literal(term) === 'eod';
  const second = literal(term.operands[1]);
  if (term.operator === 'div' || term.operator === 'mod') return typeof second !== 'bigint' || second === 0n;
  if (term.operator === '**') return typeof second !== 'bigint' || second < 0n;
  return term.operator === 'error' || term.operator === 'iseod' || term.operator === 'isnumber';
}

/** Whether the term, or some term within it, passes a test; for every term of a definition. */
function marked(root: FlatTerm, test: (term: FlatTerm) => boolean): Set<FlatTerm> {
  const found = new Set<FlatTerm>();
  fold<FlatTerm, boolean>(root, operandsOf, (term, inner) => {
    if (inner.includes(true) || test(term)) found.add(term);
    return found.has(term);
  });
  return found;
}

const among = (variables: ReadonlySet<StreamVariable>) => (term: FlatTerm) =>
  term.kind === 'variable' && variables.has(term.variable);

/**
 * Only a power, or a product that feeds on itself, can grow by more than a few bits a step. For each, this tells
 * whether it is explosive: whether it could double its length each step.
 */
function growing({ flat }: Plan): Map<Span, boolean> {
  const leaders = leadersOf(flat);
  const found = new Map<Span, boolean>();
  for (const variable of flat.variables) {
    const own = leaders.get(variable);
    const fedBack = marked(variable.term, (term) => term.kind === 'variable' && leaders.get(term.variable) === own);
    for (const term of partsOf(variable.term)) {
      const [left, right] = term.operands;
      if (applies(term, '**')) found.set(term.at, fedBack.has(left) || literal(right) === undefined);
      if (applies(term, '*') && fedBack.has(term)) found.set(term.at, fedBack.has(left) && fedBack.has(right));
    }
  }
  return found;
}

/** One loop that never starts again can read the input as it goes. Any other arrangement has to keep all of it. */
function windowOf({ main, goals }: Plan, racing: boolean): Definedness['window'] {
  const loops = [main, ...goals.values()];
  const [scanner, ...others] = loops.filter(scans);
  if (!scanner || others.length > 0 || scanner.goals.length > 0 || (racing && scanner !== main)) return undefined;
  const reach = loops
    .flatMap(({ names }) => names.filter(isInput))
    .reduce((most, { index }) => Math.max(most, index), 0);
  return { Kept: reach + 1, Recent: reach + 1 };
}

export function definednessOf(plan: Plan): Definedness {
  const { variables } = plan.flat;
  const users = usersOf(plan.flat);
  const goals = variables.filter(isGoal);
  const grows = growing(plan);
  const searching = reachable(goals, users);
  const waiting = (term: FlatTerm): boolean =>
    term.kind === 'input' || (term.kind === 'operation' && grows.has(term.at));
  const late = reachable([...goals, ...variables.filter(({ term }) => hasPart(term, waiting))], users);
  const racing = variables.some(({ term: root }) => {
    const slow = marked(root, among(searching));
    const pending = marked(root, (term) => waiting(term) || among(late)(term));
    return [...slow].some((term) => applies(term, 'and', 'or') && term.operands.every((side) => pending.has(side)));
  });

  // Lifting a guard starts a loop again, and only an explosive term is worth keeping the whole input for.
  const window = [...grows.values()].includes(true) ? undefined : windowOf(plan, racing);
  const guarded = new Set(window ? [] : grows.keys());
  const risky = (term: FlatTerm | Extended): boolean =>
    mayBeUndefined(term) || (term.kind === 'operation' && guarded.has(term.at));
  const sources = variables.filter(({ term }) => term.kind === 'input' || hasPart<FlatTerm>(term, risky));
  return { risky, partial: reachable([...goals, ...sources], users), guarded, racing, window };
}

/**
 * Most partial values are ones that a loop only starts from, such as `first input`. If the `premises` have their types
 * when it begins, then the `trusted` names keep theirs, and it can run without their kinds.
 */
export function trustIn(
  { loop, shifts }: ScheduledLoop,
  { risky, partial }: Definedness,
): { premises: Name[]; trusted: (name: Name) => boolean } {
  const entries = loop.filter(isEntry);
  const users = inverse(entries, ({ dependencies }) =>
    dependencies.flatMap((name) => (name.fixed ? [] : name.variable)),
  );
  const failing = entries.filter(({ term }) => !term || hasPart(term, risky)).map(({ name }) => name.variable);
  const suspect = reachable(failing, (variable) => users(variable).map(({ name }) => name.variable));
  const trusted = ({ variable, fixed }: Name): boolean => fixed || !suspect.has(variable);
  const given = new Set([...loop.flatMap(usedBy).filter(({ fixed }) => fixed), ...shifts.map(({ to }) => to)]);
  return { premises: [...given].filter((name) => trusted(name) && partial.has(name.variable)), trusted };
}
