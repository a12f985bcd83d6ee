// Programs of any language, from its definition alone. The operands of a construct are made in the order in which its
// action meets them, so the declarations, scopes and catches in that action say which names and escapes may be used.
// The recursion is only as deep as the budget is large.
import fc from 'fast-check';
import { sortAtLength } from '../../semantics/equation';
import type { Construct, Language, Operand } from '../../semantics/language';
import { linesFor } from '../../semantics/syntax/layout';
import { entry, present, range } from '../../theories/collections';
import { catching, channelOf, escapeTo } from '../../theories/extensions/escapes';
import { declared } from '../../theories/extensions/scope';
import { letVariable } from '../../theories/extensions/variables';
import { subjectOf, type Action, type Operation } from '../../theories/terms/action';
import { operationsIn } from '../../theories/terms/subjects';
import { chosen, type Choices } from './choices';
import {
  goalOf,
  instancesByGoal,
  isInjection,
  type PhraseOperand,
  type SortedConstruct,
  type WantedSort,
} from './programs/instances';
import { bracketsFor, layOut, needsBrackets } from './programs/layout';
import { chooseName, isVisible, leaving, mentioning, type NamesInScope } from './programs/names';
import { spellingsIn } from './programs/spellings';

/** Budgets count constructs. A phrase that gives a value is kept small, to leave room for those that do something. */
const budgets = { program: 80, value: 9, element: 6, nesting: 14 };
const [longestList, guesses, mostAttempts, favour] = [12, 3, 5000, 60];

interface GrammarTables {
  readonly language: Language;
  readonly instances: ReadonlyMap<WantedSort, readonly SortedConstruct[]>;
  readonly spellings: (token: string) => readonly string[];
}

interface Surroundings {
  readonly names: NamesInScope;
  /** The channels of the catches around it. */
  readonly catches: readonly string[];
}

/** A phrase in the making. */
interface Draft {
  readonly instance: SortedConstruct;
  readonly budget: number;
  readonly texts: Map<string, readonly string[]>;
}

interface Made {
  readonly text: string;
  readonly names: NamesInScope;
}

const isAbout = (action: Operation, token: string): boolean =>
  action.indices.length === 1 && !action.indices[0].quoted && action.indices[0].text === token;

class ProgramGenerator {
  private attempts = 0;
  private readonly weights = new Map<SortedConstruct, number>();

  constructor(
    private readonly tables: GrammarTables,
    private readonly choices: Choices,
  ) {}

  /** A phrase, or nothing if the place lacks what each one would need. */
  phrase(goal: WantedSort, budget: number, place: Surroundings, slot?: readonly [Construct, string]): Made | undefined {
    const { language, instances } = this.tables;
    const all = instances.get(goal) ?? [];
    const roomy = all.filter(({ size }) => size <= budget);
    const nesting =
      budget > budgets.nesting ? roomy.filter(({ parts }) => parts.some((part) => part.goal === goal)) : [];
    const pool = nesting.length > 0 ? nesting : roomy;
    const simplest = all.filter(({ size }) => size === all[0].size);
    const first = pool.length === 0 || this.choices.exhausted ? guesses : 0;
    for (let turn = first; turn < guesses + simplest.length; turn++) {
      if (this.attempts++ > mostAttempts) break;
      const instance = turn < guesses ? this.drawn(pool) : simplest[turn - guesses];
      const { construct } = instance;
      const needed = slot !== undefined && needsBrackets(language, ...slot, construct);
      const pair = needed || this.choices.rarely(20) ? bracketsFor(language, construct) : undefined;
      if (needed && pair === undefined && slot[0].sort === construct.sort && construct.rank !== undefined) continue;
      const made = this.construct(instance, budget, place);
      if (made !== undefined) return pair ? { ...made, text: `${pair.open} ${made.text} ${pair.close}` } : made;
    }
    return undefined;
  }

  /** Each program has a few favourite constructs, so that rare ones occur too, and together. */
  private drawn(pool: readonly SortedConstruct[]): SortedConstruct {
    const weights = pool.map((instance) =>
      entry(this.weights, instance, () => instance.weight + (this.choices.rarely(8) ? favour : 0)),
    );
    let lot = this.choices.below(weights.reduce((sum, weight) => sum + weight));
    return pool[weights.findIndex((weight) => (lot -= weight) < 0)];
  }

  private construct(instance: SortedConstruct, budget: number, place: Surroundings): Made | undefined {
    const { construct, action } = instance;
    const draft: Draft = { instance, budget: budget - Number(!isInjection(construct)), texts: new Map() };
    let names = this.follow(action, draft, place);
    // The action does not name every operand: a value hides an integer, and an equation may drop a phrase.
    for (const operand of construct.operands) {
      if (names !== undefined && !this.operand(operand, draft, { ...place, names })) names = undefined;
    }
    return names && { names, text: layOut(construct.pattern, draft.texts, (least) => least || this.choices.below(2)) };
  }

  private follow(action: Action, draft: Draft, place: Surroundings): NamesInScope | undefined {
    const { operands } = draft.instance.construct;
    if (action.kind === 'hole')
      return this.operand(present(operands.find(({ name }) => name === action.name)), draft, place);
    let names: NamesInScope | undefined = place.names;
    const [operator, channel] = action.kind === 'operation' ? [action.operator, channelOf(action)] : [undefined, ''];
    if (operator === escapeTo && !place.catches.includes(channel)) return undefined;
    const token = operands.find(({ name }) => action.kind === 'operation' && isAbout(action, name));
    if (token !== undefined && action.kind === 'operation') {
      names = this.operand(token, draft, place);
      names &&= mentioning(names, present(draft.texts.get(token.name))[0], action);
    }
    if (token === undefined && action.kind === 'operation' && action.indices.length === 1) {
      if (operator === declared && !isVisible(subjectOf(action), place.names)) return undefined;
      if (operator === letVariable) names = mentioning(place.names, subjectOf(action), action);
    }
    const opens = operator?.opens !== undefined;
    for (const [i, operand] of action.operands.entries()) {
      if (names === undefined) break;
      const guarded = operator === catching && i === 0 ? [channel] : [];
      const catches = operator?.opens === 'routine' ? [] : [...place.catches, ...guarded];
      const after = this.follow(operand, draft, { names: opens ? { outer: names } : names, catches });
      names = after && opens ? leaving(after, names) : after;
    }
    return names;
  }

  private operand(operand: Operand, draft: Draft, place: Surroundings): NamesInScope | undefined {
    if (draft.texts.has(operand.name)) return place.names;
    const part = draft.instance.parts.find((other) => other.operand.name === operand.name);
    if (part !== undefined) return this.phrases(part, draft, place);
    const text = this.token(operand, draft.instance.action, place.names);
    if (text === undefined) return undefined;
    draft.texts.set(operand.name, [text]);
    return place.names;
  }

  private token({ name, of }: Operand, root: Action, names: NamesInScope): string | undefined {
    const spellings = this.tables.spellings(of);
    if (spellings.length === 0) return undefined;
    if (this.tables.language.tokens.get(of)?.kind !== 'name') return this.choices.among(spellings);
    const uses = operationsIn(root).filter((action) => isAbout(action, name));
    return chooseName(this.choices, spellings, uses, names);
  }

  private phrases(part: PhraseOperand, draft: Draft, place: Surroundings): NamesInScope | undefined {
    const { operand, goal, least, most } = part;
    const { construct, parts } = draft.instance;
    const gives = ({ of }: Operand): boolean =>
      of !== construct.sort.name && this.tables.language.sorts.get(of)?.target !== '';
    const valueBudget = (): number =>
      this.choices.rarely(6) ? 2 * budgets.value : Math.min(draft.budget / parts.length, budgets.value);
    const budget = gives(operand) ? valueBudget() : draft.budget / parts.filter((each) => !gives(each.operand)).length;
    const room = Math.max(least, Math.min(most, longestList, Math.ceil(budget / budgets.element)));
    const length = this.choices.below(4) === 0 ? least + this.choices.below(room - least + 1) : room;
    const texts: string[] = [];
    let { names } = place;
    for (let i = 0; i < length; i++) {
      const share = Math.min(budget, ((this.choices.rarely(4) ? 4 : 1) * budget) / length);
      const made = this.phrase(goal, Math.ceil(share), { ...place, names }, [construct, operand.name]);
      if (made === undefined) continue;
      texts.push(made.text);
      names = made.names;
    }
    draft.texts.set(operand.name, texts);
    return texts.length < least ? undefined : names;
  }
}

/** Texts that are mostly programs: they follow the grammar, and use names and escapes where these are allowed. */
export function programTexts(language: Language): fc.Arbitrary<string> {
  const tables = { language, instances: instancesByGoal(language), spellings: spellingsIn(language) };
  const goals = range(4)
    .map((length) => goalOf(language.program.name, sortAtLength(language.program, length)))
    .filter((goal) => tables.instances.has(goal));
  const inLines = linesFor(language);
  const texts = chosen(1000, (choices) => {
    const place = { names: {}, catches: [] };
    const made = new ProgramGenerator(tables, choices).phrase(choices.among(goals), budgets.program, place);
    return inLines(made?.text ?? '');
  });
  // With its bias, fast-check would often give too few decisions for a whole program.
  return fc.noBias(texts);
}
