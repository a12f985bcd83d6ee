// What becomes of one generated program: the static side rejects it at some phrase, or it runs in the model.
import type { Language, Phrase } from '../../semantics/language';
import { Construct } from '../../semantics/language';
import { sem } from '../../semantics/sem';
import { staticFindings, withoutSugar } from '../../semantics/statics';
import { watchedBy, type Watcher } from '../../semantics/watching';
import { present } from '../../theories/collections';
import { isImpossible } from '../../theories/extensions/escapes';
import { memoryHost } from '../../theories/model/run';
import { resultsIn } from '../../theories/model/scott';
import { World } from '../../theories/model/world';
import { checkNames } from '../../theories/names/check';
import { Action } from '../../theories/terms/action';
import { attempt, orThrow, type Diagnostic } from '../../theories/text/diagnostic';
import { sourceOf, type Span } from '../../theories/text/source';
import { fold, operandsOf } from '../../theories/traverse';
import { Choices } from '../generators/choices';
import { bounded } from '../testing/observe';
import { unrolled } from './rolled';
import { Part, shapeOf } from './shape';

/** A phrase within a program, and the way to it. */
export interface PhraseSite {
  readonly phrase: Phrase;
  /** Its sort, or its class of tokens. */
  readonly of: string;
  /** The operand that it is, or is a member of; and the phrase or list that has it. The whole program has neither. */
  readonly operand?: Construct['operands'][number];
  readonly parent?: PhraseSite;
  readonly index: number;
  /** In an accepted program, the shapes of what its static action gave, and of what it last gave in the run. */
  type?: string;
  value?: string;
}

/** The program that is being changed, and the decisions to do it with. */
export interface Change {
  readonly sites: readonly PhraseSite[];
  readonly choices: Choices;
  /** A declared name that the change is to try out. */
  readonly name?: PhraseSite;
}

export type Trial = { readonly sites: readonly PhraseSite[] } & (
  | { readonly accepted: false; readonly message: string; readonly blamed?: PhraseSite }
  | { readonly accepted: true; readonly impossible: boolean; readonly faulting?: PhraseSite }
);

/** Small programs need few steps. The static side may first have to enter a standard library. */
const steps = { static: 5000, dynamic: 60 } as const;

const source = sourceOf('generated', '');

/** The program with the number of each phrase's site for its position, so that errors and results lead back to it. */
function numbered(root: Phrase, of: string): { program: Phrase; sites: PhraseSite[] } {
  const sites: PhraseSite[] = [];
  const copy = (site: PhraseSite): Phrase => {
    const { phrase } = site;
    const at: Span = { source, start: sites.length, end: sites.push(site) };
    if (phrase.kind === 'token') return { ...phrase, at, value: { ...phrase.value, at } };
    const part = (each: Phrase, index: number): Phrase => {
      const operand = present(phrase.kind === 'construct' ? phrase.construct.operands[index] : site.operand);
      return copy({ phrase: each, of: operand.of, operand, parent: site, index });
    };
    return { ...phrase, at, operands: phrase.operands.map(part) };
  };
  return { program: copy({ phrase: root, of, index: 0 }), sites };
}

/** The nearest phrase of a construct, from a site outwards. */
export const holderOf = (site: PhraseSite): PhraseSite =>
  site.phrase.kind === 'construct' ? site : holderOf(present(site.parent));

export const isWithin = (site: PhraseSite | undefined, outer: PhraseSite): boolean =>
  site !== undefined && (site === outer || isWithin(site.parent, outer));

/** The operands of a site's phrase, its lists and their members. */
export const partsAt = (site: PhraseSite, sites: readonly PhraseSite[]): PhraseSite[] =>
  sites.filter(({ parent }) => parent && holderOf(parent) === site);

/** Two phrases have one key only if they are the same. */
export function keyOf(root: Phrase): string {
  return fold<Phrase, string>(root, operandsOf, (phrase, parts) =>
    phrase.kind === 'token'
      ? phrase.value.text
      : `${phrase.kind === 'construct' ? phrase.construct.written : ''}(${parts.join()})`,
  );
}

/** The whole program, with another phrase at one site. */
export function replaced({ parent, index }: PhraseSite, other: Phrase): Phrase {
  return parent ? replaced(parent, { ...parent.phrase, operands: parent.phrase.operands.with(index, other) }) : other;
}

export const trialInput = '2 0 1 3';

/** How a run of an action in the model fails, if it does so within the steps that a trial has. */
export function failureOf(action: Action, input = trialInput): Diagnostic | undefined {
  const world = new World(bounded, { steps: steps.dynamic, host: { ...memoryHost(input), now: () => 0 } });
  const run = attempt(() => resultsIn(action, [], world));
  return run._tag === 'Left' ? run.left : undefined;
}

/** Tells of the result of each phrase that has just one. */
function probing(tell: (site: number, result: Part) => void): Watcher {
  return ({ kind, at }, target, [result]) =>
    void (kind === 'construct' && target.length === 1 && tell(at.start, [target, result]));
}

export function trial(language: Language, root: Phrase): Trial {
  const { program, sites } = numbered(root, language.program.name);
  const siteAt = (at?: Span): PhraseSite | undefined => (at?.source === source ? sites[at.start] : undefined);
  const rejected = ({ at, message }: Diagnostic): Trial => ({
    sites,
    message,
    accepted: false,
    blamed: siteAt(at),
  });
  const tried = attempt((): Trial => {
    const { statics } = language;
    const phrase = statics ? withoutSugar(unrolled(program), language) : unrolled(program);
    const types = new Map<number, Part>();
    const found =
      statics &&
      staticFindings(
        statics,
        phrase,
        steps.static,
        probing((i, type) => types.set(i, type)),
      );
    if (found?.errors.length) return rejected(found.errors[0]);
    // Inference may have learnt more of a type since its phrase was checked.
    types.forEach((type, i) => (sites[i].type = shapeOf(type)));
    const around = watchedBy(probing((i, value) => (sites[i].value = shapeOf(value).replace(/"[^"]*"/g, ''))));
    const action = orThrow(checkNames<'S'>(sem(language, phrase, { constants: found?.constants, around })));
    const failure = failureOf(action);
    const faulting = failure?.kind === 'fault' ? siteAt(failure.at) : undefined;
    return { sites, accepted: true, impossible: isImpossible(failure), faulting };
  });
  return tried._tag === 'Right' ? tried.right : rejected(tried.left);
}
