// The right side of an equation is elaborated once for each choice of its operands' sorts, and then serves every such phrase.
import { entry, lazy } from '../theories/collections';
import type { Action } from '../theories/terms/action';
import type { Filling } from '../theories/terms/fill';
import { sameSort, type Sort } from '../theories/terms/sort';
import { fittingSide } from './equation';
import type { Compound, Construct, Language } from './language';
import { outlineOf, type Outline } from './outline';
import { mentionsIn, type Mention } from './sharing';

/** The sort of each operand's action. A token has none. */
export type OperandSorts = readonly (Sort | undefined)[];

export interface RightSide {
  /** With a hole for each operand. */
  readonly rightSide: () => Action;
  readonly outline: Outline;
  /** As its construct has them. */
  readonly constants?: Construct['constants'];
  /** What a translation makes of it without some procedures, if that is known already. */
  readonly translated?: (translate: (rightSide: Action) => Action, unused: readonly string[]) => Action | undefined;
}

/** Gives those right sides that were elaborated beforehand. */
export type Preparation = (language: Language, construct: Construct, sorts: OperandSorts) => RightSide | undefined;

let preparation: Preparation | undefined;

export function usePreparation(given: Preparation): void {
  preparation = given;
}

export interface Template extends RightSide {
  readonly construct: Construct;
  readonly sorts: OperandSorts;
  readonly mentions: () => ReadonlyMap<string, readonly Mention[]>;
  /** Of the operands, by name. An unrolled equation may have thousands. */
  readonly places: ReadonlyMap<string, number>;
}

interface Known {
  readonly bySorts: Map<string, Template | undefined>;
  /** Most constructs have just one, which is found sooner without a key. */
  latest?: Template;
}

/** A checker gives one language thousands of programs. */
const templatesKnown = new WeakMap<Language, Map<Construct, Known>>();

export function elaborated(language: Language, construct: Construct, sorts: OperandSorts): RightSide | undefined {
  const action = fittingSide(construct, language, sorts);
  return action && { rightSide: () => action, outline: outlineOf(action, construct), constants: construct.constants };
}

function templateOf(language: Language, construct: Construct, given: OperandSorts): Template | undefined {
  const sorts = given.map((sort) => sort && { source: sort.source, target: sort.target });
  const side = preparation?.(language, construct, sorts) ?? elaborated(language, construct, sorts);
  if (side === undefined) return undefined;
  const { rightSide, outline, constants, translated } = side;
  const places = new Map(construct.operands.map(({ name }, i) => [name, i]));
  const mentions = lazy(() => mentionsIn(rightSide()));
  return { construct, sorts, rightSide, outline, constants, translated, mentions, places };
}

export function sameSorts(sorts: OperandSorts, given: OperandSorts): boolean {
  for (let i = 0; i < sorts.length; i++) {
    const [own, other] = [sorts[i], given[i]];
    if (own && other ? !sameSort(own, other) : own !== other) return false;
  }
  return true;
}

/** Finds a construct's template, if operands of such sorts fit its equation. */
export function templatesOf(language: Language): (construct: Construct, sorts: OperandSorts) => Template | undefined {
  const all = entry(templatesKnown, language, () => new Map<Construct, Known>());
  return (construct, sorts) => {
    const known = entry(all, construct, (): Known => ({ bySorts: new Map(), latest: undefined }));
    if (known.latest !== undefined && sameSorts(known.latest.sorts, sorts)) return known.latest;
    const key = sorts.map((sort) => (sort === undefined ? '' : `${sort.source}>${sort.target}`)).join(' ');
    return (known.latest = entry(known.bySorts, key, () => templateOf(language, construct, sorts)));
  };
}

/** What a template's tokens stand for in one phrase, and where that is. A static action can ask for any operand's place. */
export function tokensOf(phrase: Compound, { construct, places }: Template): Required<Pick<Filling, 'token' | 'at'>> {
  const { source, start, end } = phrase.at;
  const at = construct.isStatic ? { source, start, end, phrase } : phrase.at;
  const token: Filling['token'] = (name) => {
    const place = places.get(name);
    if (place === undefined) return undefined;
    const part = phrase.operands[place];
    if (part.kind === 'token') return part.value;
    return construct.isStatic ? { text: name, quoted: false, at: part.at } : undefined;
  };
  return { token, at };
}
