// Hidden state is tested by what shows it: both sides are put among the same uses of the theory's operators.
import type { Lowering } from '../../theories/abstract/lowering';
import { range } from '../../theories/collections';
import { catching } from '../../theories/extensions/escapes';
import type { Sides } from '../../theories/laws/law';
import { letterOf } from '../../theories/notation/metavariable';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import { hole, pass, produce, sequenceOf, skip } from '../../theories/terms/build';
import { fill } from '../../theories/terms/fill';
import { command, sameSort } from '../../theories/terms/sort';
import { ifPossible } from '../../theories/text/possible';
import { hasPart } from '../../theories/traverse';
import type { Conjecture } from '../conjecture';
import { ActionGenerator, closed } from '../generators/actions';
import { generateAction } from '../generators/assignments';
import { mentionsOf, type Draw } from '../generators/draw';
import { about, discarding } from '../generators/pieces';
import { useOf } from '../generators/uses';
import { showStore } from '../testing/observe';
import { eachEntry, eachReplaced, smallerIntegers, smallerOperands } from '../testing/shrink';
import { actionInLaw } from '../testing/written';
import { hiddenStateOf, ownedIn } from './state';

type Store = ReadonlyMap<string, bigint>;

export interface Surrounded<Parts> {
  readonly parts: Parts;
  readonly before: readonly Action[];
  /** An action with a hole for the side. */
  readonly around?: Action;
  readonly after: readonly Action[];
  /** The hidden cells that do not start at 0. */
  readonly start: Store;
}

/** Lets a run start from a hidden state that it has not reached. */
export interface Starts {
  readonly draw: (cell: string, draw: Draw) => bigint;
  readonly allow: (start: Store) => boolean;
}

export const hiddenLabel = 'hidden';

const sideHole = hole('…', command);

const hasSide = (action: Action): boolean => hasPart(action, (part) => part === sideHole);

class Uses {
  private readonly generator: ActionGenerator;

  constructor(
    private readonly lowering: Lowering,
    private readonly signature: Signature,
    private readonly draw: Draw,
  ) {
    this.generator = new ActionGenerator(draw.choices, signature, draw);
  }

  /** One that consumes nothing. Its first operand that is a command may be `inner`. */
  one(inner?: Action): Action {
    const { generator, draw } = this;
    const { operators } = this.lowering;
    const holders = operators.filter(({ parameters }) => inner && parameters.some((name) => letterOf(name) === 'A'));
    const pending = inner ? [inner] : [];
    const use = useOf(draw.choices.among(holders.length > 0 ? holders : operators), this.signature, draw.choices, {
      action: (sort) =>
        (sameSort(sort, command) ? pending.pop() : undefined) ??
        generateAction(sort, closed, this.signature, draw, 2 * draw.choices.below(2)),
      value: (domain) => generator.value(domain, [], 0),
      name: () => draw.name('cell'),
    });
    return use.source === ''
      ? use
      : pass(sequenceOf(Array.from(use.source, (domain) => produce(generator.value(domain, [], 0)))), use);
  }

  /** Mostly a few. Sometimes one use many times over, which fills or empties whatever it works on. */
  some(fewest: number): Action[] {
    const { choices, size } = this.draw;
    const uses = range(fewest + choices.below(2 * size + 2)).map(() => this.one());
    return size > 1 && choices.rarely(4) ? [...Array<Action>(2 + choices.below(20)).fill(this.one()), ...uses] : uses;
  }

  around(catches: boolean): Action | undefined {
    const { choices } = this.draw;
    if (!choices.rarely(2)) return undefined;
    if (catches && choices.rarely(2)) return about(catching, 'k', { operands: [sideHole, skip] });
    const perhaps = (): Action[] => (choices.rarely(4) ? [] : [discarding(this.one())]);
    const use = this.one(sequenceOf([...perhaps(), sideHole, ...perhaps()]));
    return hasSide(use) ? use : undefined;
  }
}

function placed(side: Action, { before, around, after }: Omit<Surrounded<unknown>, 'parts' | 'start'>): Action {
  const inner = around && fill(around, { action: () => discarding(side), token: () => undefined });
  return sequenceOf([...before, inner ?? side, ...after]);
}

/** The same equation, between sides that no use of the operators can tell apart. */
export function surrounded<Parts>(
  inner: Conjecture<Parts>,
  lowering: Lowering,
  starts?: Starts,
): Conjecture<Surrounded<Parts>> {
  const signature = {
    ...inner.signature,
    operators: [...new Set([...lowering.operators, ...inner.signature.operators])],
  };
  const { integers, shared, meeting, catches } = hiddenStateOf(lowering);

  function surround(draw: Draw, generate: () => Parts | undefined): Surrounded<Parts> | undefined {
    draw.favoured = { integers, names: [...shared, ...meeting], catches };
    const parts = generate();
    const bare = parts === undefined ? undefined : inner.sides(parts);
    if (parts === undefined || bare === undefined) return undefined;
    draw.mentions = mentionsOf(bare);
    const uses = new Uses(lowering, signature, draw);
    const before = draw.choices.rarely(2) ? uses.some(1).map(discarding) : [];
    const around = bare[0].source === '' ? uses.around(inner.signature.operators.includes(catching)) : undefined;
    const found = { parts, before, around, after: uses.some(0) };
    const cells =
      starts === undefined
        ? []
        : ownedIn(
            bare.map((side) => lowering.lower(placed(side, found))),
            ['cell'],
          );
    return { ...found, start: new Map([...cells].map((cell) => [cell, starts?.draw(cell, draw) ?? 0n])) };
  }

  function* shorter(uses: readonly Action[]): Generator<readonly Action[]> {
    if (uses.length > 1) yield [];
    for (const i of range(uses.length)) yield uses.toSpliced(i, 1);
    yield* eachReplaced(uses, (use) => smallerOperands(use, signature));
  }

  const { instanceOf } = inner;
  const line = (name: string, uses: readonly Action[]): [string, string][] =>
    uses.length === 0 ? [] : [[name, actionInLaw(sequenceOf(uses))]];
  return {
    ...inner,
    hiding: {
      lower: lowering.lower,
      unseen: ownedIn,
      start: ({ start }) => (starts?.allow(start) === false ? undefined : start),
    },
    generate: (draw) => surround(draw, () => inner.generate(draw)),
    instanceOf: instanceOf && ((goal, draw) => surround(draw, () => instanceOf(goal, draw))),
    sides: (instance): Sides => {
      const [left, right] = inner.sides(instance.parts);
      return [placed(left, instance), placed(right, instance)];
    },
    *smaller(instance) {
      if (instance.around !== undefined) yield { ...instance, around: undefined };
      for (const around of instance.around ? smallerOperands(instance.around, signature) : [])
        if (hasSide(around)) yield { ...instance, around };
      for (const before of shorter(instance.before)) yield { ...instance, before };
      for (const after of shorter(instance.after)) yield { ...instance, after };
      for (const start of eachEntry(instance.start, smallerIntegers)) yield { ...instance, start };
      for (const parts of inner.smaller(instance.parts))
        if (ifPossible(() => inner.sides(parts))) yield { ...instance, parts };
    },
    where: ({ parts, before, around, after, start }) => [
      ...inner.where(parts),
      ...([...start.values()].some((n) => n !== 0n)
        ? [[hiddenLabel, showStore(start, new Map())] satisfies [string, string]]
        : []),
      ...line('before', before),
      ...line('around', around ? [around] : []),
      ...line('after', after),
    ],
    show: inner.show && (({ parts }) => inner.show?.(parts)),
  };
}
