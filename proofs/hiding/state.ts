// The state that a chain of implementations keeps, and guesses at what matters in it.
import { sampleOf } from '../../theories/abstract/check-rows';
import type { Lowering } from '../../theories/abstract/lowering';
import { semanticSignature } from '../../theories/bundled';
import { entry, last } from '../../theories/collections';
import { isHidden, isOwned, subjectOf, type Action, type Operation } from '../../theories/terms/action';
import { integers, type Datum } from '../../theories/terms/domain';
import { isKnown, mayCoincide, spellingOf, type SubjectParts } from '../../theories/terms/spelling';
import { operationsIn } from '../../theories/terms/subjects';
import { computed, integer, variable, type Value } from '../../theories/terms/value';
import { quotients, valueOperators, type ValueOperatorName } from '../../theories/terms/value-operators';
import { fold, operandsOf } from '../../theories/traverse';
import { mentionsOf, type Mentions } from '../generators/draw';
import { keyOf } from '../prover/aliasing';
import type { Clause } from '../prover/goal';

export interface HiddenState {
  /** Those of one fixed name, which no scope declares. Any other must be the same on both sides of a proof. */
  readonly cells: readonly string[];
  readonly arrays: readonly string[];
  /** The constants in the implementations' equations. */
  readonly integers: readonly bigint[];
  /** The names in them that a program can have too. */
  readonly shared: readonly string[];
  /** The names that, handed to an operator, make a joined name into one that is written out. */
  readonly meeting: readonly string[];
  readonly catches: Mentions['catches'];
}

const known = new WeakMap<Lowering, HiddenState>();

function meetingNames(spellings: readonly SubjectParts[]): string[] {
  const written = spellings.filter(isKnown).map((spelling) => spelling.join(''));
  const names = spellings.flatMap((spelling) => {
    const [before, after] = [spelling[0], last(spelling)].map((piece) => (typeof piece === 'string' ? piece : ''));
    const fitting = isKnown(spelling) ? [] : written.filter((name) => mayCoincide([name], spelling));
    return fitting.map((name) => name.slice(before.length, name.length - after.length));
  });
  return [...new Set(names)].filter((name) => name !== '' && !isHidden(name));
}

export function hiddenStateOf(lowering: Lowering): HiddenState {
  return entry(known, lowering, () => {
    const uses = lowering.operators.map((operator) => lowering.lower(sampleOf(operator, semanticSignature)));
    const named = uses.flatMap(operationsIn).filter(({ operator }) => (operator.subject ?? 'text') !== 'text');
    const owned = named.filter(isOwned);
    const spelling = ({ indices }: Operation): SubjectParts => spellingOf(indices);
    const rivals = owned.filter((action) => action.operator.declares !== undefined || !isKnown(spelling(action)));
    const fixed = (kind: 'cell' | 'array'): string[] => {
      const free = owned.filter(
        (action) =>
          action.operator.subject === kind &&
          !rivals.some((rival) => rival.operator.subject === kind && mayCoincide(spelling(action), spelling(rival))),
      );
      return [...new Set(free.map(subjectOf))];
    };
    const shared = named.filter(
      (action) => !isOwned(action) && !(action.indices.length === 1 && action.indices[0].unknown),
    );
    const mentions = mentionsOf(uses);
    return {
      cells: fixed('cell'),
      arrays: fixed('array'),
      integers: mentions.integers,
      catches: mentions.catches,
      meeting: meetingNames(named.map(spelling)),
      shared: [...new Set(shared.map(subjectOf))],
    };
  });
}

/** The hidden cells and arrays that some actions of S name. */
export function ownedIn(actions: readonly Action[], kinds: readonly string[] = ['cell', 'array']): Set<string> {
  const owned = actions
    .flatMap(operationsIn)
    .filter((action) => isOwned(action) && kinds.includes(action.operator.subject ?? ''));
  return new Set(owned.map(subjectOf));
}

export function holds(invariant: Value, store: ReadonlyMap<string, bigint>): boolean {
  const datum = fold<Value, Datum>(invariant, operandsOf, (value, [a, b]) =>
    value.kind === 'constant'
      ? value.datum
      : value.kind === 'computed'
        ? value.operator.compute(a, b)
        : (store.get(value.name) ?? 0n),
  );
  return datum === true;
}

/** Guesses come in pairs of cells, so only so many cells and constants take part. */
const most = { cells: 6, integers: 6 } as const;

const cell = (name: string): Value => variable(name, integers.letter);
const apply = (name: ValueOperatorName, ...operands: Value[]): Value => computed(valueOperators[name], operands);
const remainder = (value: Value, n: bigint): Value => computed(quotients.mod, [value, integer(n)]);

function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((a) => items.flatMap((b): [Item, Item][] => (a === b ? [] : [[a, b]])));
}

const moduli = ({ integers: all }: HiddenState): bigint[] =>
  [...new Set([2n, ...all.filter((n) => n > 1n)])].slice(0, most.integers);

/** What might hold of every state that the operators reach. Each holds at the start. */
export function guessedInvariants(state: HiddenState): Value[] {
  const cells = state.cells.slice(0, most.cells).map(cell);
  const bounds = [...new Set([0n, 1n, ...state.integers.slice(0, most.integers).flatMap((n) => [n, n - 1n])])];
  const guesses = [
    ...cells.flatMap((c) => [
      ...bounds.flatMap((n) => [apply('<=', c, integer(n)), apply('<=', integer(-n), c)]),
      ...moduli(state).map((n) => apply('eq', remainder(c, n), integer(0n))),
    ]),
    ...pairsOf(cells).flatMap(([a, b]) => [
      apply('<=', a, b),
      ...[-1n, ...moduli(state)].map((n) => apply('eq', a, apply('*', integer(n), b))),
    ]),
  ];
  return guesses.filter((guess) => holds(guess, new Map()));
}

export function locationsOf({ cells, arrays }: HiddenState): string[] {
  return [...cells.map((name) => keyOf('cell', [name])), ...arrays.map((name) => keyOf('array', [name]))];
}

/** What two states might have in common, if nothing tells them apart. */
export function guessedAgreements(state: HiddenState): Clause[] {
  const cells = state.cells.slice(0, most.cells).map(cell);
  const [pairs, zero] = [pairsOf(cells), integer(0n)];
  const views = [
    ...cells.flatMap((c) => moduli(state).flatMap((n) => [remainder(c, n), computed(quotients.div, [c, integer(n)])])),
    ...pairs.flatMap(([a, b]) => (cells.indexOf(a) < cells.indexOf(b) ? [apply('-', a, b), apply('+', a, b)] : [])),
  ];
  const edges = cells.flatMap((c) => [c, apply('su', c)]);
  const windows = [
    ...edges.flatMap((edge) => [{ from: edge }, { to: edge }]),
    ...cells.flatMap((c) => [
      { from: zero, to: c },
      { from: integer(1n), to: apply('su', c) },
    ]),
    ...pairs.flatMap(([from, to]) => [
      { from, to },
      { from: apply('su', from), to: apply('su', to) },
    ]),
  ];
  return [
    ...views.map((value): Clause => ({ kind: 'view', value })),
    ...pairs.flatMap(([value, flag]) =>
      (['eq', 'ne'] as const).map((test): Clause => ({ kind: 'view', value, unless: apply(test, flag, zero) })),
    ),
    ...state.arrays.flatMap((name) =>
      windows.map((bounds): Clause => ({ kind: 'window', array: keyOf('array', [name]), ...bounds })),
    ),
  ];
}
