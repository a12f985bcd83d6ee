// A homomorphism from a language's phrases: `sem` itself, or any compiler that is derived from it.
import { entry, present } from '../theories/collections';
import { limitMessages, limits } from '../theories/limits';
import { isHidden, type Action } from '../theories/terms/action';
import { hole, sequenceOf } from '../theories/terms/build';
import { fill, type Filling } from '../theories/terms/fill';
import type { Staged, TheoryStage } from '../theories/terms/stages';
import { Value, valueHole } from '../theories/terms/value';
import { rejectAll, rejection, stop, type Diagnostic } from '../theories/text/diagnostic';
import type { Span } from '../theories/text/source';
import { fold, operandsOf } from '../theories/traverse';
import { sampleOf, sortAtLength } from './equation';
import type { Compound, Construct, Language, Phrase } from './language';
import { helpersIn, mismatch, originsIn } from './origins';
import { unusedIn, withoutProcedures, type Outline } from './outline';
import { canShare, sharedAs, withDeclaration, worthSharing } from './sharing';
import { templatesOf, tokensOf, type Template } from './templates';

/** What a phrase means; a token means no action. */
interface PhraseMeaning {
  readonly action: Action | undefined;
  /** Its phrases, counting each as often as its action is copied. */
  readonly size: number;
  readonly hasCopies: boolean;
}

type Translation = { readonly action: Action } & Pick<Filling, 'originOf' | 'ready'>;

/** Of each template, by the operands that are shared and the procedures that are left out. */
type Translations = WeakMap<Template, Map<string, Translation>>;

const token: PhraseMeaning = { action: undefined, size: 1, hasCopies: false };

/** The constants that the static side has handed to each phrase. */
export type Constants = ReadonlyMap<object, ReadonlyMap<string, Value>>;

interface Reading {
  readonly translate: (rightSide: Action) => Action;
  readonly sharing?: boolean;
  /** Whether to leave out the definition's own procedures that nothing calls. */
  readonly pruning?: boolean;
  /** Without them, each phrase has unknown constants of its own. */
  readonly constants?: Constants;
  /** The construct whose equation is to be used in the place of a phrase's own. */
  readonly counterpart?: (construct: Construct) => Construct | undefined;
  /** Puts something of the same sort around each phrase's action, to watch it. */
  readonly around?: (action: Action, phrase: Phrase) => Action;
}

const asWritten = (rightSide: Action): Action => rightSide;

const translationsKnown = new WeakMap<Reading['translate'], Translations>();

let unknownConstants = 0;

class Homomorphism {
  readonly errors: Diagnostic[] = [];
  private readonly templateFor: ReturnType<typeof templatesOf>;
  private readonly translations: Translations;
  private shared = 0;
  private root?: Phrase;
  private readonly used = new Set<Outline>();
  /** Sugar may put the name of such a procedure in a token. */
  private hasHiddenToken = false;

  constructor(
    private readonly language: Language,
    private readonly reading: Reading,
  ) {
    this.templateFor = templatesOf(language);
    this.translations = entry(translationsKnown, reading.translate, () => new WeakMap());
  }

  of(root: Phrase): Action {
    this.root = root;
    return present(
      fold<Phrase, PhraseMeaning>(root, operandsOf, (phrase, parts) => this.meaning(phrase, parts)).action,
    );
  }

  private meaning(phrase: Phrase, parts: readonly PhraseMeaning[]): PhraseMeaning {
    switch (phrase.kind) {
      case 'token':
        this.hasHiddenToken ||= isHidden(phrase.value.text);
        return token;
      case 'hole':
        return { ...token, action: hole(phrase.name, sortAtLength(present(this.language.sorts.get(phrase.of)), 1)) };
      case 'list':
        return {
          action: sequenceOf(parts.map(({ action }) => present(action))),
          size: parts.reduce((sum, { size }) => sum + size, 1),
          hasCopies: parts.some(({ hasCopies }) => hasCopies),
        };
      case 'construct':
        return this.compound(phrase, parts);
    }
  }

  private constructOf({ construct }: Compound): Construct {
    return this.reading.counterpart?.(construct) ?? construct;
  }

  private constantsFor(phrase: Compound, { constants }: Template): Filling['constant'] {
    if (constants === undefined || constants().size === 0) return undefined;
    const [handed, unknown] = [this.reading.constants, ++unknownConstants];
    return (name) => {
      const [domain, value] = [constants().get(name), handed?.get(phrase)?.get(name)];
      if (domain === undefined || value !== undefined) return value;
      if (handed !== undefined)
        this.errors.push(rejection(`the definition's static action hands this phrase no ${name}`, phrase.at));
      return valueHole(`${name}#${unknown}`, domain);
    };
  }

  /** After an error, the operands stand in holes of sorts that do fit, so that their names are still checked. */
  private recovered(phrase: Compound, parts: readonly PhraseMeaning[]): PhraseMeaning {
    const sorts = parts.map(({ action }) => action);
    this.errors.push(mismatch({ ...phrase, construct: this.constructOf(phrase) }, this.language, sorts));
    if (phrase.construct.unrolled)
      return {
        ...token,
        action: hole(
          '',
          sortAtLength(this.constructOf(phrase).sort, 1),
          [],
          sorts.flatMap((action) => action ?? []),
        ),
      };
    const fitted = sampleOf(this.constructOf(phrase), this.language).sorts.map((sort, i) =>
      sort === undefined ? token : { ...parts[i], action: hole('', sort, [], [present(sorts[i])]) },
    );
    return this.compound(phrase, fitted);
  }

  /** The root comes last, when all other equations in use are known. */
  private unused(phrase: Compound, template: Template): readonly string[] {
    if (!this.reading.pruning) return [];
    if (phrase !== this.root) return (this.used.add(template.outline), []);
    return this.hasHiddenToken ? [] : unusedIn(template.outline, [...this.used]);
  }

  private translation(template: Template, shared: readonly string[], unused: readonly string[]): Translation {
    const key = shared.length + unused.length === 0 ? '' : [...shared, ...unused].join();
    const known = entry(this.translations, template, () => new Map<string, Translation>());
    return (
      known.get(key) ??
      entry(known, key, () => {
        const { translate } = this.reading;
        const { construct, sorts, rightSide, translated } = template;
        const ready = shared.length === 0 ? translated?.(translate, unused) : undefined;
        const action = ready ?? translate(shared.reduce(withDeclaration, withoutProcedures(rightSide(), unused)));
        const originOf = originsIn(action, construct, this.language, sorts);
        return { action, originOf, ready: helpersIn(action, construct, originOf) };
      })
    );
  }

  /** The operands, with calls and declarations for those that are shared. */
  private calling(shared: readonly string[], operand: Filling['action'], at: Span): Filling['action'] {
    const calls = new Map(shared.flatMap((name) => sharedAs(name, present(operand(name)), ++this.shared, at)));
    return (name) => calls.get(name) ?? operand(name);
  }

  private compound(phrase: Compound, parts: readonly PhraseMeaning[]): PhraseMeaning {
    const construct = this.constructOf(phrase);
    const template = this.templateFor(
      construct,
      parts.map(({ action }) => action),
    );
    if (template === undefined) return this.recovered(phrase, parts);

    const { token: tokenOf, at } = tokensOf(phrase, template);
    const operand: Filling['action'] = (name) => parts[template.places.get(name) ?? -1]?.action;
    let size = 1;
    let hasCopies = false;
    const shared: string[] = [];
    for (let i = 0; i < parts.length; i++) {
      const { name } = construct.operands[i];
      const mentions = template.outline.mentions[i];
      const shares =
        this.reading.sharing &&
        mentions > 1 &&
        worthSharing(parts[i].size, parts[i].hasCopies) &&
        canShare(present(parts[i].action), present(template.mentions().get(name)), (body) =>
          fill(body, { action: operand, token: tokenOf, at }),
        );
      if (shares) shared.push(name);
      size += parts[i].size * (shares ? 1 : mentions);
      hasCopies ||= parts[i].hasCopies || mentions > 1;
    }

    const { action: translated, originOf, ready } = this.translation(template, shared, this.unused(phrase, template));
    const callOr = shared.length === 0 ? operand : this.calling(shared, operand, at);
    const action = fill(translated, {
      action: callOr,
      token: tokenOf,
      constant: this.constantsFor(phrase, template),
      at,
      originOf,
      ready,
      sparing: construct.isStatic,
    });
    if (action.size > limits.actionSize) stop(limitMessages.action, at);
    return { action: this.reading.around?.(action, phrase) ?? action, size, hasCopies };
  }
}

/**
 * What a whole program means, where `translate` is first applied to the right side of each equation. If there are
 * errors, the action serves only to look for more.
 */
export function programMeaning<Theory extends TheoryStage>(
  language: Language,
  program: Phrase,
  translate: (rightSide: Staged<'S'>) => Staged<Theory>,
  constants?: Constants,
): { readonly action: Staged<Theory, 'unchecked'>; readonly errors: readonly Diagnostic[] } {
  const homomorphism = new Homomorphism(language, {
    translate,
    sharing: true,
    pruning: language.signature.heap,
    constants,
  });
  return { action: homomorphism.of(program), errors: homomorphism.errors };
}

/** The action of S that a phrase means, by the equations alone. The phrase may have holes. */
export function sem(
  language: Language,
  phrase: Phrase,
  how: Pick<Reading, 'constants' | 'counterpart' | 'around'> = {},
): Action {
  const homomorphism = new Homomorphism(language, { translate: asWritten, ...how });
  const action = homomorphism.of(phrase);
  rejectAll(homomorphism.errors);
  return action;
}
