// Performs a program's static action.
import { entry, present } from '../theories/collections';
import { writeByte } from '../theories/extensions/io';
import { hand, rejecting, warning } from '../theories/extensions/statics';
import { limitMessages, limits } from '../theories/limits';
import { plain, resultsIn } from '../theories/model/scott';
import { isOperation, type Action } from '../theories/terms/action';
import { operation, pass, produce, sequence, withOperands } from '../theories/terms/build';
import { integer } from '../theories/terms/value';
import { attempt, Failure, reject, rejection, stop } from '../theories/text/diagnostic';
import { fold, operandsOf } from '../theories/traverse';
import { constructKey, statedKey } from './definition/pattern';
import type { Compound, Language, Phrase, PhraseLaw, StaticSide } from './language';
import { Construct } from './language';
import { sem } from './sem';
import { CompileTime, spanOf, type StaticFindings } from './static/compile-time';
import { instanceOf } from './static/instances';
import { StaticMachine } from './static/machine';
import { statedAmong, unrolledLike } from './unrolling';
import { watchedBy, type Watcher } from './watching';

/** A static action may take this many steps, and as many again for each thousand of its nodes. */
const allowance = 200_000;

const stepsFor = ({ size }: Pick<Action, 'size'>): number => allowance * (1 + Math.ceil(size / 1000));

/** A fault ends the checking, and is one more error. */
function findings(world: CompileTime, perform: () => unknown): StaticFindings {
  const run = attempt(perform);
  if (run._tag === 'Right' && world.errors.length === 0) world.errors.push(...world.clashes);
  if (run._tag === 'Right') return world;
  const { kind, message, at } = run.left;
  if (kind === 'limit')
    throw new Failure({ kind, message: `in the definition's static action, ${message}`, at: spanOf(world.origin()) });
  // After an error, a fault is most likely its consequence.
  if (world.errors.length === 0) world.errors.push(rejection(message, spanOf(at)));
  return world;
}

/** In the model. */
export function performStatic(action: Action, steps = stepsFor(action)): StaticFindings {
  const world = new CompileTime(plain, { steps });
  return findings(world, () => resultsIn(action, [], world));
}

/** Gives what performing the phrase's static action gives. Where it can, it does so without building that. */
export function staticFindings(statics: StaticSide, phrase: Phrase, steps?: number, watcher?: Watcher): StaticFindings {
  const instance = instanceOf(statics, phrase);
  if (instance === undefined || instance.size > limits.actionSize) {
    const { language, counterpart } = statics;
    return performStatic(sem(language, phrase, { counterpart, around: watcher && watchedBy(watcher) }), steps);
  }
  const machine = new StaticMachine(plain, { steps: steps ?? stepsFor(instance) });
  return findings(machine, () => machine.perform(instance, watcher));
}

export function staticAction({ language, counterpart }: StaticSide, phrase: Phrase): Action {
  return sem(language, phrase, { counterpart });
}

/** The phrase without the sugar that has no static action. Each use of an operand is a copy, to be handed its own constants. */
export function withoutSugar(root: Phrase, { constructs, statics }: Language): Phrase {
  const counterpart = present(statics).counterpart;
  if (constructs.every(counterpart)) return root;
  const byKey = new Map(statedAmong(constructs).map((construct) => [constructKey(construct), construct]));
  let copied = 0;
  const copy = (phrase: Phrase): Phrase =>
    fold<Phrase, Phrase>(phrase, operandsOf, (part, operands) =>
      ++copied > limits.actionSize / 10 ? stop(limitMessages.action, phrase.at) : { ...part, operands },
    );

  function expanded(phrase: Compound): Phrase {
    const { construct, at } = phrase;
    if (counterpart(construct) !== undefined) return phrase;
    const used = new Set<string>();
    const operand = (name: string): Phrase => {
      const given = phrase.operands[construct.operands.findIndex((each) => each.name === name)];
      return used.size < used.add(name).size ? given : copy(given);
    };
    return fold<Phrase, Phrase>(present(construct.sugar).phrase(), operandsOf, (part, operands) => {
      if (part.kind === 'hole') return operand(part.name);
      if (part.kind === 'token')
        return part.value.unknown ? operand(part.value.text) : { ...part, at, value: { ...part.value, at } };
      if (part.kind === 'construct')
        return expanded({
          ...part,
          construct: unrolledLike(part.construct, present(byKey.get(statedKey(part.construct)))),
          operands,
          at,
        });
      return { ...part, at, operands: operands.flatMap((each) => (each.kind === 'list' ? each.operands : each)) };
    });
  }
  return fold<Phrase, Phrase>(root, operandsOf, (phrase, operands) =>
    phrase.kind === 'construct' ? expanded({ ...phrase, operands }) : { ...phrase, operands },
  );
}

/** A byte that no text has. */
export const reportEnd = 255;

/** Follows each report and constant by that byte, so that no message can pass for two. */
function delimited(root: Action): Action {
  const end = pass(produce(integer(BigInt(reportEnd))), operation(writeByte));
  const writes = (action: Action): boolean =>
    [rejecting, warning, hand].some((operator) => isOperation(action, operator));
  return fold<Action, Action>(root, operandsOf, (action, operands) =>
    writes(action) ? sequence(action, end) : withOperands(action, operands),
  );
}

/** A law about static actions, as a plain law of the language that the static side is. */
export function staticLaw(law: PhraseLaw, language: Language): [PhraseLaw, Language] {
  const statics = language.statics ?? reject(`${language.name} has no static side`, law.at);
  const marked = new Map<Construct, Construct>();
  const markedLike = (construct: Construct): Construct =>
    entry(marked, construct, () => ({
      ...construct,
      meaning: (assignment) => delimited(construct.meaning(assignment)),
    }));
  const constructs = statics.language.constructs.map(markedLike);
  const mapped = (root: Phrase): Phrase =>
    fold<Phrase, Phrase>(withoutSugar(root, language), operandsOf, (phrase, operands) =>
      phrase.kind === 'construct'
        ? { ...phrase, operands, construct: markedLike(present(statics.counterpart(phrase.construct))) }
        : { ...phrase, operands },
    );
  const sides = <Sides extends Pick<PhraseLaw, 'left' | 'right'>>(each: Sides): Sides => ({
    ...each,
    left: mapped(each.left),
    right: mapped(each.right),
  });
  return [
    { ...sides(law), readings: law.readings?.map(sides) },
    Object.create(statics.language, { constructs: { value: constructs } }),
  ];
}
