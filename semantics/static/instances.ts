// A program's static action without the copying: each phrase has the code of its equation, and the instances of its operands.
import { entry, present, range } from '../../theories/collections';
import { hoistedIn } from '../../theories/extensions/scope';
import type { Action } from '../../theories/terms/action';
import { hole, sequenceOf } from '../../theories/terms/build';
import type { Filling } from '../../theories/terms/fill';
import type { Sort } from '../../theories/terms/sort';
import { operationsIn } from '../../theories/terms/subjects';
import { fold, operandsOf } from '../../theories/traverse';
import type { Construct, Language, Phrase, StaticSide } from '../language';
import { originsIn } from '../origins';
import { templatesOf, type Template } from '../templates';
import { blockOf, type CodeBlock } from './blocks';

/** What the instances of one template share. */
export interface TemplateCode {
  readonly action: Action;
  readonly block: CodeBlock;
  /** The code of its procedures that have been called. */
  readonly bodies: Map<Action, CodeBlock>;
  /** How often each operand is mentioned. */
  readonly mentions: readonly number[];
  /** A list has neither of these. */
  readonly template?: Template;
  readonly originOf?: Filling['originOf'];
  /** Whether it declares anything for the whole of the scope around it; and whether any such name, even inside, is a token. */
  readonly hoists: boolean;
  readonly hoistsToken: boolean;
}

export interface Instance extends Sort {
  readonly phrase: Phrase;
  readonly shared: TemplateCode;
  /** A token has none. */
  readonly operands: readonly (Instance | undefined)[];
  /** That of the action that it stands for. */
  readonly size: number;
}

const sharedKnown = new WeakMap<Template, TemplateCode>();

function sharedBy(template: Template, language: Language): TemplateCode {
  const [{ construct, sorts, outline, places }, action] = [template, template.rightSide()];
  const hoistsToken = operationsIn(action).some(
    ({ operator: { declares }, indices }) =>
      declares !== undefined && declares !== 'let' && indices.some(({ text, quoted }) => !quoted && places.has(text)),
  );
  return {
    action,
    block: blockOf(action, places),
    bodies: new Map(),
    mentions: outline.mentions,
    template,
    originOf: originsIn(action, construct, language, sorts),
    hoists: hoistedIn(action).length > 0,
    hoistsToken,
  };
}

function listOf(items: readonly Sort[]): TemplateCode {
  const action = sequenceOf(items.map((sort, i) => hole(String(i), sort)));
  const block = blockOf(action, new Map(range(items.length).map((i) => [String(i), i])));
  return { action, block, bodies: new Map(), mentions: items.map(() => 1), hoists: false, hoistsToken: false };
}

/**
 * There is none if some phrase's operands do not fit its equation, or if what a scope declares is known only once the
 * operands are in place. The whole action must then be built.
 */
export function instanceOf(
  { language, counterpart }: Pick<StaticSide, 'language' | 'counterpart'>,
  root: Phrase,
): Instance | undefined {
  const [templateFor, lists] = [templatesOf(language), new Map<string, TemplateCode>()];
  let possible = true;

  function ofConstruct(construct: Construct, operands: readonly (Sort | undefined)[]): TemplateCode | undefined {
    const template = templateFor(counterpart(construct) ?? construct, operands);
    return template && (sharedKnown.get(template) ?? entry(sharedKnown, template, () => sharedBy(template, language)));
  }

  function ofList(items: readonly Sort[]): TemplateCode {
    return entry(lists, items.map(({ source, target }) => `${source}>${target}`).join(' '), () => listOf(items));
  }

  return fold<Phrase, Instance | undefined>(root, operandsOf, (phrase, operands) => {
    if (phrase.kind === 'token' || !possible) return undefined;
    const shared =
      phrase.kind === 'construct'
        ? ofConstruct(phrase.construct, operands)
        : phrase.kind === 'list'
          ? ofList(operands.map(present))
          : undefined;
    if (shared === undefined || shared.hoistsToken || (shared.hoists && phrase !== root))
      return void (possible = false);
    const { action, mentions } = shared;
    const size = operands.reduce((sum, part, i) => sum + mentions[i] * ((part?.size ?? 1) - 1), action.size);
    return { source: action.source, target: action.target, phrase, shared, operands, size };
  });
}
