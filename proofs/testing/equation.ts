// Testing an equation between actions, wherever its instances come from: a law, a construct, or a law over phrases.
import type { Sides } from '../../theories/laws/law';
import { showAction } from '../../theories/notation/print';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import { sameSort, showSort, type Sort } from '../../theories/terms/sort';
import { ifPossible } from '../../theories/text/possible';
import { sizeOf, visit } from '../../theories/traverse';
import { Draw } from '../generators/draw';
import type { Suspicion } from '../prover/oracle';
import { generateContext, isRare, pinned, showContext, withCallees, withVariables, type Context } from './context';
import type { Experiment, Judgement } from './experiment';
import { Judge } from './judge';
import type { Runner } from './observe';
import { smallerContexts } from './shrink';
import { actionInLaw } from './written';

/** What is done with a side before the two are compared. By default it is run in the model as it stands. */
export interface Way {
  readonly name: string;
  /** It may reject an action, which counts against the claim. */
  readonly translate?: (action: Action) => Action;
  readonly run?: Runner;
}

/** `Parts` is what the metavariables stand for. */
export interface Equation<Parts> {
  readonly signature: Signature;
  readonly ways?: readonly [left: Way | undefined, right: Way | undefined];
  /** Present if the sides are run under implementations, whose own state is not compared. */
  readonly hiding?: {
    readonly lower: (action: Action) => Action;
    readonly unseen: (lowered: Sides) => ReadonlySet<string>;
    /** The hidden cells that do not start at 0; or nothing, if no run is to start so. */
    readonly start: (parts: Parts) => ReadonlyMap<string, bigint> | undefined;
  };
  /** The constants that the equation itself mentions. */
  readonly integers: readonly bigint[];
  readonly generate: (draw: Draw) => Parts | undefined;
  /** An action for something that the sides call but do not define. */
  readonly callee: (sort: Sort, draw: Draw) => Action;
  readonly sides: (parts: Parts) => Sides;
  readonly smaller: (parts: Parts) => Iterable<Parts>;
  readonly where: (parts: Parts) => [name: string, text: string][];
  /** The instance in a notation of its own, if it has one. */
  readonly show?: (parts: Parts) => string | undefined;
}

interface Instance<Parts> {
  readonly parts: Parts;
  readonly context: Context;
  readonly large: boolean;
}

function translated(side: Action, way: Way | undefined): Action | string {
  try {
    const action = way?.translate?.(side) ?? side;
    return sameSort(action, side) ? action : `has sort ${showSort(action)}, where ${showSort(side)} is needed`;
  } catch (error) {
    return `cannot be made: ${error instanceof Error ? error.message : String(error)}`;
  }
}

/** In nodes: the size from which an instance counts as huge, and that of all the huge ones that one experiment tries. */
const huge = { each: 30_000, together: 500_000 };

function nodesIn(side: Action): number {
  let nodes = side.size;
  visit(side, (action) => ((nodes += action.kind === 'produce' ? sizeOf(action.value) : 0), action.operands));
  return nodes;
}

export function experimentOn<Parts>(
  equation: Equation<Parts>,
  suspicions: readonly Suspicion[] = [],
): Experiment<Instance<Parts>> {
  const { signature, ways = [undefined, undefined], hiding } = equation;
  const lowered = (sides: Sides): Sides => (hiding ? [hiding.lower(sides[0]), hiding.lower(sides[1])] : sides);
  const judge = new Judge(equation.integers);
  /** Parts under which both sides have ended. They are used again when too many runs do not. */
  const ending: Parts[] = [];
  let [allowance, spent] = [huge.together, false];

  async function judged({ parts, context: given, large }: Instance<Parts>): Promise<Judgement> {
    const start = hiding ? hiding.start(parts) : [];
    const open =
      start && ifPossible(() => lowered(withCallees(lowered(equation.sides(parts)), given, signature.stack)));
    if (open === undefined) return { kind: 'discarded' };
    const nodes = nodesIn(open[0]) + nodesIn(open[1]);
    if (nodes >= huge.each) allowance -= nodes;
    const context = hiding
      ? { ...given, store: new Map([...given.store, ...(start ?? [])]), unseen: hiding.unseen(open) }
      : given;
    const [left, right] = open.map((side, i) => translated(side, ways[i]));
    if (typeof left === 'string' || typeof right === 'string') {
      // If both sides go one way, the question is whether they stay equal. That the way can fail is another claim's.
      if (ways[0] === ways[1]) return { kind: 'discarded' };
      const say = (side: Action | string): string => (typeof side === 'string' ? side : `is ${showAction(side)}`);
      return { kind: 'differ', left: say(left), right: say(right) };
    }
    const sides = [withVariables(left, context), withVariables(right, context)] as const;
    const runners = ways.map((way) => way?.run);
    return runners.some(Boolean) ? judge.byRunners(sides, runners, context) : judge.inModel(sides, context, large);
  }

  return {
    generate: (choices, size, { agreed, unfinished }) => {
      if (spent) return undefined;
      const draw = new Draw(choices, size, suspicions.length === 0 ? [] : choices.among(suspicions));
      const again = ending.length > 0 && 2 * unfinished > agreed && !choices.rarely(3);
      return ifPossible(() => {
        const fresh = equation.generate(draw);
        const parts = again ? choices.among(ending) : fresh;
        if (parts === undefined) return undefined;
        const context = generateContext(lowered(equation.sides(parts)), draw, (sort) => equation.callee(sort, draw));
        return { parts, context, large: draw.large || again };
      });
    },
    judge: async (instance) => {
      spent = allowance < 0;
      if (spent) return { kind: 'spent' };
      const judgement = await judged(instance);
      if (judgement.kind === 'agreed' && ending.length < 100) ending.push(instance.parts);
      return judgement;
    },
    *smaller(instance) {
      for (const parts of equation.smaller(instance.parts)) yield { ...instance, parts };
      for (const context of smallerContexts(instance.context, equation.sides(instance.parts)[0].source, signature))
        yield { ...instance, context };
    },
    describe: ({ parts, context }) => {
      const sides = equation.sides(parts);
      const complete = withCallees(sides, context, signature.stack);
      const used = { ...context, store: new Map([...context.store].filter(([, value]) => value !== 0n)) };
      const rare = isRare(used);
      const [left, right] = complete.map((side, i) => {
        const text = actionInLaw(rare ? pinned(side, used, signature.stack) : side);
        return ways[i] === undefined ? text : `${ways[i].name}[[ ${text} ]]`;
      });
      const own = rare || complete[0] !== sides[0] ? undefined : equation.show?.(parts);
      return {
        instance: own ?? `${left} = ${right}`,
        where: [...equation.where(parts), ...showContext(context, sides)],
      };
    },
  };
}
