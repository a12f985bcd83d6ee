// A homomorphism from a language's phrases: `sem` itself, or any compiler that is derived from it.
import { entry, present } from '../theories/collections';
import { limitMessages, limits } from '../theories/limits';
import type { Action } from '../theories/terms/action';
import { hole, sequenceOf } from '../theories/terms/build';
import { fill, type Filling } from '../theories/terms/fill';
import type { Staged, TheoryStage } from '../theories/terms/stages';
import { rejectAll, stop, type Diagnostic } from '../theories/text/diagnostic';
import { fold, operandsOf } from '../theories/traverse';
import { fittingSide, sampleOf, sortAtLength } from './equation';
import type { Compound, Construct, Language, Phrase } from './language';
import { mismatch, originsIn } from './origins';
import { canShare, mentionsIn, sharedAs, withDeclaration, worthSharing, type Mention } from './sharing';

/** What a phrase means; a token means no action. */
interface PhraseMeaning {
  readonly action: Action | undefined;
  /** Its phrases, counting each as often as its action is copied. */
  readonly size: number;
  readonly hasCopies: boolean;
}

/** An equation's right side, for operands of certain sorts. */
interface RightSide {
  readonly rightSide: Action;
  readonly mentions: ReadonlyMap<string, readonly Mention[]>;
  /** Its translations, by the operands that are shared. */
  readonly translations: Map<string, { readonly action: Action; readonly originOf: Filling['originOf'] }>;
}

const token: PhraseMeaning = { action: undefined, size: 1, hasCopies: false };

class Homomorphism {
  readonly errors: Diagnostic[] = [];
  private readonly templates = new Map<Construct, Map<string, RightSide | undefined>>();
  private shared = 0;

  constructor(
    private readonly language: Language,
    private readonly translate: (rightSide: Action) => Action,
    private readonly sharing: boolean,
  ) {}

  of(root: Phrase): Action {
    return present(
      fold<Phrase, PhraseMeaning>(root, operandsOf, (phrase, parts) => this.meaning(phrase, parts)).action,
    );
  }

  private meaning(phrase: Phrase, parts: readonly PhraseMeaning[]): PhraseMeaning {
    switch (phrase.kind) {
      case 'token':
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

  private template(construct: Construct, parts: readonly PhraseMeaning[]): RightSide | undefined {
    let key = '';
    for (const { action } of parts) key += action === undefined ? ' ' : `${action.source}>${action.target} `;
    const known = entry(this.templates, construct, () => new Map());
    return entry(known, key, () => {
      const sorts = parts.map(({ action }) => action);
      const rightSide = fittingSide(construct, this.language, sorts);
      return rightSide && { rightSide, mentions: mentionsIn(rightSide), translations: new Map() };
    });
  }

  /** After an error, the operands stand in holes of sorts that do fit, so that their names are still checked. */
  private recovered(phrase: Compound, parts: readonly PhraseMeaning[]): PhraseMeaning {
    const sorts = parts.map(({ action }) => action);
    this.errors.push(mismatch(phrase, this.language, sorts));
    const fitted = sampleOf(phrase.construct, this.language).sorts.map((sort, i) =>
      sort === undefined ? token : { ...parts[i], action: hole('', sort, [], [present(sorts[i])]) },
    );
    return this.compound(phrase, fitted);
  }

  private compound(phrase: Compound, parts: readonly PhraseMeaning[]): PhraseMeaning {
    const { construct, at } = phrase;
    const template = this.template(construct, parts);
    if (template === undefined) return this.recovered(phrase, parts);

    const place = (name: string): number => construct.operands.findIndex((operand) => operand.name === name);
    const operand: Filling['action'] = (name) => parts[place(name)]?.action;
    const tokenOf: Filling['token'] = (name) => {
      const part: Phrase | undefined = phrase.operands[place(name)];
      return part?.kind === 'token' ? part.value : undefined;
    };
    let [size, hasCopies] = [1, false];
    const shared: string[] = [];
    construct.operands.forEach(({ name }, i) => {
      const [part, mentions = []] = [parts[i], template.mentions.get(name)];
      const shares =
        this.sharing &&
        mentions.length > 1 &&
        worthSharing(part.size, part.hasCopies) &&
        canShare(present(part.action), mentions, (body) => fill(body, { action: operand, token: tokenOf, at }));
      if (shares) shared.push(name);
      size += part.size * (shares ? 1 : mentions.length);
      hasCopies ||= part.hasCopies || mentions.length > 1;
    });

    const { action: translated, originOf } = entry(template.translations, shared.join(), () => {
      const action = this.translate(shared.reduce(withDeclaration, template.rightSide));
      const sorts = parts.map((part) => part.action);
      return { action, originOf: originsIn(action, construct, this.language, sorts) };
    });
    const calls = shared.flatMap((name) => sharedAs(name, present(operand(name)), ++this.shared, at));
    const callOr: Filling['action'] = (name) => calls.find(([other]) => other === name)?.[1] ?? operand(name);
    const action = fill(translated, { action: callOr, token: tokenOf, at, originOf });
    return action.size > limits.actionSize ? stop(limitMessages.action, at) : { action, size, hasCopies };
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
): { readonly action: Staged<Theory, 'unchecked'>; readonly errors: readonly Diagnostic[] } {
  const homomorphism = new Homomorphism(language, translate, true);
  return { action: homomorphism.of(program), errors: homomorphism.errors };
}

/** The action of S that a phrase means, by the equations alone. The phrase may have holes. */
export function sem(language: Language, phrase: Phrase): Action {
  const homomorphism = new Homomorphism(language, (rightSide) => rightSide, false);
  const action = homomorphism.of(phrase);
  rejectAll(homomorphism.errors);
  return action;
}
