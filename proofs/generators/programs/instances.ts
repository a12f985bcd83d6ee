// An instance is a construct with a length for each operand whose sort depends on one. So its action is known.
import { fitsSort, operandSorts, rightSide, sortAtLength, varyingOperands } from '../../../semantics/equation';
import type { Construct, Language } from '../../../semantics/language';
import { heapTheories } from '../../../theories/bundled';
import { entry, present, product, range } from '../../../theories/collections';
import { Arrays } from '../../../theories/extensions/arrays';
import { catching, escapeTo, faulting } from '../../../theories/extensions/escapes';
import { IO } from '../../../theories/extensions/io';
import { declared, Scope } from '../../../theories/extensions/scope';
import { write } from '../../../theories/extensions/texts';
import { div, mod, quot, rem } from '../../../theories/s';
import { isOperation, subjectOf, type Action, type Operation } from '../../../theories/terms/action';
import type { Sort } from '../../../theories/terms/sort';
import { ifPossible } from '../../../theories/text/possible';
import { hasPart } from '../../../theories/traverse';

/** A sort of phrases, together with the sort of the action that such a phrase is to have. */
export type WantedSort = string;

export function goalOf(sort: string, { source, target }: Sort): WantedSort {
  return `${sort} : ${source} -> ${target}`;
}

export interface PhraseOperand {
  readonly operand: Construct['operands'][number];
  /** What each of its phrases must be. */
  readonly goal: WantedSort;
  readonly least: number;
  readonly most: number;
}

export interface SortedConstruct {
  readonly construct: Construct;
  readonly action: Action;
  /** The operands that are phrases. */
  readonly parts: readonly PhraseOperand[];
  /** How often it is chosen, beside the others. */
  readonly weight: number;
  /** The fewest constructs in any phrase of it. */
  size: number;
}

const [longest, mostInstances] = [3, 256];

/** An equation such as `Exp [[ Term ]]`, which stands for all the constructs of another sort. */
export const isInjection = ({ pattern }: Construct): boolean => pattern.length === 1 && pattern[0].kind === 'phrase';

const harmless = new Set([
  ...IO.operators,
  ...Arrays.operators,
  ...Scope.operators,
  ...heapTheories.flatMap(({ operators }) => operators),
  catching,
  escapeTo,
]);
for (const fallible of [div, mod, quot, rem, faulting]) harmless.delete(fallible);

/** Sequences, names and numbers make a program do something. A fault or an endless loop cuts it short. */
function weightOf(construct: Construct, action: Action, { signature }: Language): number {
  const has = (test: (node: Action) => boolean): boolean => hasPart(action, test);
  // Among heap values, most operators meet one of the wrong kind. What writes, or can seldom stand, needs its chance.
  const isToken = (node: Operation): boolean => construct.operands.some(({ name }) => name === subjectOf(node));
  const precious = (node: Action): boolean =>
    isOperation(node, write) || (isOperation(node, declared) && !isToken(node));
  if (signature.heap && (isInjection(construct) || has(precious))) return 200;
  if (has((node) => node.kind === 'fix' || (node.kind === 'operation' && !harmless.has(node.operator)))) return 1;
  if (!has((node) => !['sequence', 'pass', 'hole', 'skip'].includes(node.kind)))
    return construct.operands.length === 0 ? 3 : 30;
  return construct.operands.some(({ kind }) => kind === 'token') ? 30 : 10;
}

function phrasesOf(construct: Construct, language: Language, lengths: (number | undefined)[]): PhraseOperand[] {
  return construct.operands.flatMap((operand, i) => {
    if (operand.kind === 'token') return [];
    const [length, repeat] = [lengths[i], operand.group?.repeat];
    const goal = goalOf(operand.of, sortAtLength(present(language.sorts.get(operand.of)), length ?? 1));
    const [least, most] = [Number(repeat !== '?' && repeat !== '*'), repeat === '*' || repeat === '+' ? Infinity : 1];
    const fixed = length === undefined || repeat === undefined ? undefined : Math.min(length, most);
    return [{ operand, goal, least: fixed ?? least, most: fixed ?? most }];
  });
}

function instancesOf(construct: Construct, language: Language): SortedConstruct[] {
  const varying = varyingOperands(construct, language);
  const choices = construct.operands.map(({ name, group }) =>
    varying.includes(name) ? range(longest + 1).slice(Number(group?.repeat === '+')) : [undefined],
  );
  const instances: SortedConstruct[] = [];
  let tried = 0;
  for (const lengths of product<number | undefined>(choices)) {
    if (tried++ === mostInstances) break;
    const sorts = lengths.map((length, i) => operandSorts(construct, language, length ?? 1)[i]);
    const action = ifPossible(() => rightSide(construct, language, sorts));
    if (action === undefined || !fitsSort(action, construct.sort)) continue;
    const parts = phrasesOf(construct, language, lengths);
    instances.push({ construct, action, parts, weight: weightOf(construct, action, language), size: Infinity });
  }
  return instances;
}

/** For each goal, the instances that have a finite phrase, smallest first. */
export function instancesByGoal(language: Language): ReadonlyMap<WantedSort, readonly SortedConstruct[]> {
  const all = language.constructs.flatMap((construct) => instancesOf(construct, language));
  const goalFor = ({ construct, action }: SortedConstruct): WantedSort => goalOf(construct.sort.name, action);
  const smallest = new Map<WantedSort, number>();
  for (let changed = true; changed;) {
    changed = false;
    for (const instance of all) {
      const size = instance.parts.reduce(
        (sum, { goal, least }) => sum + (least && least * (smallest.get(goal) ?? Infinity)),
        isInjection(instance.construct) ? 0 : 1,
      );
      changed ||= size < instance.size;
      instance.size = size;
      smallest.set(goalFor(instance), Math.min(size, smallest.get(goalFor(instance)) ?? Infinity));
    }
  }
  const goals = new Map<WantedSort, SortedConstruct[]>();
  for (const instance of all.filter(({ size }) => size < Infinity).sort((a, b) => a.size - b.size))
    entry(goals, goalFor(instance), () => []).push(instance);
  return goals;
}
