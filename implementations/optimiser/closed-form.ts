// A loop that counts a place round a modulus until it is 0, and otherwise only adds to places or sets them, needs no
// rounds: their number can be computed. That is how languages with wrapping integers clear, copy and multiply.
import { last, present } from '../../theories/collections';
import { isVariable, type Atom, type Constructor, type Statement } from '../../theories/kid/term';
import { subjectOf, type Operation } from '../../theories/terms/action';
import { divisions } from '../../theories/terms/value-operators';
import type { Builder } from './builder';
import { chooseValues, continuingArm, type Loop } from './control';
import { isEffect, type Effect } from './unit';

/** An element at an offset from a base that is the same in every round. */
interface Element {
  readonly array: string;
  readonly base: Atom;
  readonly offset: bigint;
  fetch?: Operation;
  store?: { readonly action: Operation; readonly term: Affine };
}

/** An element, or the number of a value that the loop circulates. */
type Accumulator = Element | number;

/** What a place held when the round began, plus a step, and then reduced if there is a modulus. */
interface Sum {
  readonly place: Accumulator;
  readonly step: bigint;
  readonly modulus?: bigint;
}

/** A value within a round: such a sum, or an atom from outside the loop. */
type Affine = Sum | { readonly fixed: Atom };

const isSum = (term: Affine | undefined): term is Sum => term !== undefined && 'place' in term;

const isOld = (term: Affine | undefined): term is Sum => isSum(term) && term.step === 0n && term.modulus === undefined;

function numeralOf(term: Affine | undefined): bigint | undefined {
  return term !== undefined && !isSum(term) && typeof term.fixed === 'bigint' ? term.fixed : undefined;
}

function computed(form: Constructor, a: Affine | undefined, b: Affine | undefined): Affine | undefined {
  const [sum, numeral] = form === '+' && isSum(b) ? [b, numeralOf(a)] : [a, numeralOf(b)];
  if (!isSum(sum) || numeral === undefined || sum.modulus !== undefined) return undefined;
  if (form === 'Mod') return numeral > 1n ? { ...sum, modulus: numeral } : undefined;
  return form === '+' || form === '-' ? { ...sum, step: sum.step + (form === '+' ? numeral : -numeral) } : undefined;
}

/** One round, run on terms in place of values. */
class SymbolicIteration {
  readonly elements: Element[] = [];
  /** The circulated values that were taken to be the same in every round. */
  readonly bases = new Set<number>();
  private readonly terms = new Map<Atom, Affine>();

  constructor(private readonly loop: Loop) {
    loop.statement.blocks[0].parameters.forEach((parameter, place) => this.terms.set(parameter, { place, step: 0n }));
  }

  termOf(atom: Atom): Affine | undefined {
    return isVariable(atom) && atom.serial >= this.loop.start ? this.terms.get(atom) : { fixed: atom };
  }

  /** Whether terms can say what the statement does. */
  follow(statement: Statement): boolean {
    const [a, b] = statement.atoms.map((atom) => this.termOf(atom));
    const term = isEffect(statement) ? this.access(statement, a, b) : computed(statement.form, a, b);
    if (term !== undefined) for (const target of statement.targets) this.terms.set(target, term);
    return term !== undefined;
  }

  private access({ role, action }: Effect, index: Affine | undefined, value: Affine | undefined): Affine | undefined {
    if ((role !== 'fetch' && role !== 'store') || action.kind !== 'operation' || index === undefined) return undefined;
    const element = this.elementAt(subjectOf(action), index);
    if (element === undefined) return undefined;
    if (role === 'store') return value && (element.store = { action, term: value }).term;
    element.fetch = action;
    return element.store?.term ?? { place: element, step: 0n };
  }

  /** Nothing, if it might be the same as one that is written otherwise. */
  private elementAt(array: string, index: Affine): Element | undefined {
    let [base, offset]: [Atom, bigint] = [0n, numeralOf(index) ?? 0n];
    if (isSum(index)) {
      if (typeof index.place !== 'number' || index.modulus !== undefined) return undefined;
      this.bases.add(index.place);
      [base, offset] = [this.loop.statement.atoms[index.place], index.step];
    } else if (typeof index.fixed !== 'bigint') base = index.fixed;
    const others = this.elements.filter((element) => element.array === array);
    if (others.some((element) => element.base !== base)) return undefined;
    const known = others.find((element) => element.offset === offset);
    if (known === undefined) this.elements.push({ array, base, offset });
    return known ?? last(this.elements);
  }
}

/** The number that gives 1 when multiplied by `step`, round the modulus, if there is one. */
function inverse(step: bigint, modulus: bigint): bigint | undefined {
  let [a, b, x, y] = [divisions.mod(step, modulus), modulus, 1n, 0n];
  while (b !== 0n) [a, b, x, y] = [b, a % b, y, x - (a / b) * y];
  return a === 1n ? divisions.mod(x, modulus) : undefined;
}

interface Count {
  readonly elements: readonly Element[];
  /** What each round does to the places that it changes. */
  readonly changes: ReadonlyMap<Accumulator, Affine>;
  readonly counter: Required<Sum>;
}

/** So that no product of a step and a count leaves 64 bits. */
const largestStep = 2n ** 31n;
const mostStatements = 200;

/** `cells` is how many values the loop circulates, besides whether to go on. */
function countOf(loop: Loop, cells: number): Count | undefined {
  const [body] = loop.statement.blocks;
  const continuing = continuingArm(body);
  const [test, choice] = body.statements.slice(-2);
  if (continuing === undefined || choice === undefined || choice.atoms[0] !== test.targets[0]) return undefined;
  const [arm, exit] = [choice.blocks[continuing], choice.blocks[1 - continuing]];
  const through = ({ results }: typeof arm, i: number): Atom =>
    results[choice.targets.findIndex((target) => target === body.results[i])] ?? body.results[i];
  const head = body.statements.slice(0, -2);
  if (test.form !== (continuing === 0 ? 'Unequal?' : 'Equal?') || through(arm, cells) !== true) return undefined;
  if (exit.statements.length > 0 || head.length + arm.statements.length > mostStatements) return undefined;

  const round = new SymbolicIteration(loop);
  if (!head.every((statement) => round.follow(statement)) || round.elements.some(({ store }) => store))
    return undefined;
  const [tested, zero] = test.atoms.map((atom) => round.termOf(atom));
  if (!isOld(tested) || numeralOf(zero) !== 0n || !arm.statements.every((statement) => round.follow(statement)))
    return undefined;

  const changes = new Map<Accumulator, Affine | undefined>(
    round.elements.flatMap((e) => (e.store ? [[e, e.store.term]] : [])),
  );
  for (let i = 0; i < cells; i++) {
    if (through(exit, i) !== body.parameters[i]) return undefined;
    if (through(arm, i) !== body.parameters[i]) changes.set(i, round.termOf(through(arm, i)));
  }
  const simple = new Map<Accumulator, Affine>();
  for (const [place, term] of changes) {
    if (term === undefined || (typeof place === 'number' && round.bases.has(place))) return undefined;
    if (isSum(term) && (term.place !== place || term.step > largestStep || term.step < -largestStep)) return undefined;
    simple.set(place, term);
  }
  const counter = simple.get(tested.place);
  if (!isSum(counter) || counter.modulus === undefined || counter.modulus > largestStep) return undefined;
  return { elements: round.elements, changes: simple, counter: { ...counter, modulus: counter.modulus } };
}

/** Builds what such a loop does, and gives the values of its cells afterwards. Nothing, for any other loop. */
export function closedFormOf(builder: Builder, loop: Loop, cells: number): readonly Atom[] | undefined {
  const { atoms: initial, at } = loop.statement;
  const count = initial.length === cells + 1 ? countOf(loop, cells) : undefined;
  const perUnit = count && inverse(-count.counter.step, count.counter.modulus);
  if (count === undefined || perUnit === undefined) return undefined;
  const { changes, counter } = count;

  const compute = (form: Constructor, ...atoms: Atom[]): Atom => builder.compute(form, atoms, at);
  const index = ({ base, offset }: Element): Atom => compute('+', base, offset);
  const old = (place: Accumulator): Atom =>
    typeof place === 'number' ? initial[place] : builder.fetch(present(place.fetch), index(place));
  const finish = (final: (place: Accumulator, term: Affine) => Atom): Atom[] => {
    const values = initial.slice(0, cells);
    for (const [place, term] of changes) {
      const value = place === counter.place ? 0n : final(place, term);
      if (typeof place === 'number') values[place] = value;
      else builder.store(present(place.store).action, index(place), value);
    }
    return values;
  };
  if (changes.size === 1) return finish(() => 0n);

  const start = old(counter.place);
  const counted = (): Atom[] => {
    const { modulus } = counter;
    const residue = compute('Mod', start, modulus);
    return finish((place, term) => {
      if (!isSum(term)) return term.fixed;
      if (term.modulus !== undefined && modulus % term.modulus === 0n) {
        const added = compute('*', residue, divisions.mod(perUnit * term.step, modulus));
        return compute('Mod', compute('+', old(place), added), term.modulus);
      }
      // A counter that starts at a multiple of its modulus goes all the way round.
      const rounds = compute('+', compute('Mod', compute('-', compute('*', residue, perUnit), 1n), modulus), 1n);
      const total = compute('+', old(place), compute('*', rounds, term.step));
      return term.modulus === undefined ? total : compute('Mod', total, term.modulus);
    });
  };
  return chooseValues(builder, compute('Unequal?', start, 0n), [counted, () => initial.slice(0, cells)], at);
}
