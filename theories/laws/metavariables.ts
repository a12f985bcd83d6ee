// Which words of a law are metavariables, and where each one stands.
import { isDeclared } from '../abstract/operator';
import { entry } from '../collections';
import { procedure } from '../extensions/scope';
import { combinatorExamples, constantNamed, operatorOf } from '../notation/elaborate-word';
import type { Annotation, CountForm, DomainsForm, Form, FormOf, ValueForm } from '../notation/forms';
import { letterOf, ranges, type MetavariableKind } from '../notation/metavariable';
import type { Signature } from '../signature';
import type { Index } from '../terms/action';
import { reject } from '../text/diagnostic';
import type { Span } from '../text/source';
import { suggestion } from '../text/wording';
import { visit } from '../traverse';
import type { Condition, LawCase } from './law';

/** A word of a condition is a metavariable if it is spelled as one. A quoted text never is. */
export function operandOf({ text, quoted }: Index): Index {
  return { text, quoted, unknown: !quoted && letterOf(text) !== undefined };
}

/** The binders around a place, innermost first, as far out as the nearest procedure. */
export type Binders = { readonly form: FormOf<'bind' | 'fix' | 'substitute'>; readonly outer: Binders } | undefined;

export interface Occurrence {
  readonly binders: Binders;
  /** Whether it is in a procedure's body, which may have no free variable. */
  readonly sealed: boolean;
}

export interface Metavariables {
  /** In order of appearance, with each place where it stands. */
  readonly places: ReadonlyMap<string, readonly Occurrence[]>;
  readonly counts: ReadonlySet<string>;
  /** The value variables that are written out, such as `z1`. */
  readonly variables: ReadonlySet<string>;
  /** The action variables that are written out. */
  readonly loops: ReadonlySet<string>;
  /** The names and texts that are written out. */
  readonly words: ReadonlySet<string>;
  /** A bound on the length of any row that the law itself spells out or builds. */
  readonly width: number;
  /** The most values that one side takes, gives or spells out by itself. */
  readonly span: number;
  /** Whether anything in it could treat an integer that is merely handed on unlike a truth value. */
  readonly inspectsDomains: boolean;
}

export const withLetter = ({ places }: Metavariables, letter: MetavariableKind): string[] =>
  [...places.keys()].filter((name) => letterOf(name) === letter);

class Survey implements Metavariables {
  readonly places = new Map<string, Occurrence[]>();
  readonly counts = new Set<string>();
  readonly variables = new Set<string>();
  readonly loops = new Set<string>();
  readonly words = new Set<string>();
  readonly aspects: Exclude<DomainsForm['parts'][number], string>[] = [];
  width = 0;
  span = 0;
  inspectsDomains = false;
  private taken = 0;
  private given = 0;

  constructor(private readonly signature: Signature) {}

  side(root: Form): void {
    this.taken = this.given = 0;
    visit<Occurrence & { form: Form }>({ form: root, binders: undefined, sealed: false }, ({ form, ...place }) => {
      const inside = (operands: readonly Form[], changes = {}): (Occurrence & { form: Form })[] =>
        operands.map((operand) => ({ ...place, ...changes, form: operand }));
      if ('count' in form && form.count !== undefined) this.item(form.count);
      if ('annotation' in form && form.annotation !== undefined) this.annotation(form.annotation, form);
      if ('value' in form && form.value !== undefined) this.value(form.value, place);
      if (['produce', 'bind', 'choice', 'match'].includes(form.kind)) this.width++;
      this.handles(Number(form.kind === 'bind' || form.kind === 'choice'), Number(form.kind === 'produce'));
      if (form.kind === 'word')
        return inside(this.word(form, place), operatorOf(form, this.signature) === procedure ? sealed : {});
      if (!('variable' in form)) return inside(form.operands);

      const binds = form.kind === 'bind' || (form.kind === 'substitute' && form.value !== undefined);
      if (!this.note(form.variable, [binds ? 'X' : 'Y'], place, form.at))
        (binds ? this.variables : this.loops).add(form.variable);
      const [body, ...others] = form.operands;
      return [...inside([body], { binders: { form, outer: place.binders } }), ...inside(others)];
    });
  }

  item(item: CountForm | DomainsForm): void {
    if (item.kind === 'count') {
      if (item.name !== undefined) this.counts.add(item.name);
      this.width += Math.abs(item.offset);
      this.span = Math.max(this.span, Math.abs(item.offset));
      return;
    }
    this.span = Math.max(this.span, item.parts.filter((part) => typeof part === 'string').join('').length);
    for (const part of item.parts) {
      if (typeof part === 'string') this.width += part.length;
      else if (part.term === undefined) this.aspects.push(part);
      else this.inspectsDomains = true;
    }
  }

  private handles(takes: number, gives: number): void {
    this.span = Math.max(this.span, (this.taken += takes), (this.given += gives));
  }

  private annotation(annotation: Annotation, form: Form): void {
    const before = this.aspects.length;
    const items = annotation.kind === 'sort' ? [annotation.source, annotation.target] : annotation.items;
    for (const item of items) if (item !== undefined) this.item(item);
    // Whether two such loops have one sort, so that an action may call both, depends on the domains.
    this.inspectsDomains ||= form.kind === 'fix' && this.aspects.length > before;
  }

  private value(root: ValueForm, place: Occurrence): void {
    visit(root, (form) => {
      if (form.kind === 'word' && !this.note(form.name, ['V', 'X'], place, form.at)) this.variables.add(form.name);
      if (form.kind === 'width') this.item(form.row);
      return form.operands;
    });
  }

  /** Gives the operands that are actions. */
  private word(form: FormOf<'word'>, place: Occurrence): readonly Form[] {
    const operator = operatorOf(form, this.signature);
    if (operator === undefined) {
      if (this.note(form.name, ['A', 'Y'], place, form.at)) return [];
      // Even if it is unbound, no Y may be given its name.
      if (!constantNamed(form.name, this.signature) && !combinatorExamples.has(form.name)) this.loops.add(form.name);
      this.width++;
      return form.operands;
    }
    this.width += 2;
    if (typeof operator.sort === 'function') this.inspectsDomains = true;
    else this.handles(operator.sort.source.length, operator.sort.target.length);
    if (isDeclared(operator)) {
      const { source, target, conditions } = operator.schema;
      const spelled = ({ parts }: DomainsForm): number =>
        parts.filter((part) => typeof part === 'string').join('').length;
      this.width += [source, target, ...conditions.map(({ right }) => right)].reduce(
        (sum, row) => sum + spelled(row),
        0,
      );
      this.handles(spelled(source), spelled(target));
    }
    const split = Math.max(0, form.operands.length - operator.arity);
    for (const index of form.operands.slice(0, split)) {
      if (index.kind === 'text') this.words.add(index.text);
      if (index.kind === 'word' && !this.note(index.name, ['Id'], place, index.at)) this.words.add(index.name);
    }
    return form.operands.slice(split);
  }

  private note(word: string, allowed: readonly MetavariableKind[], place: Occurrence, at: Span): boolean {
    const letter = letterOf(word);
    if (letter === undefined) return false;
    if (!allowed.includes(letter)) {
      const hint =
        allowed[0] === 'A' && (letter === 'V' || letter === 'X') ? `; ${word}! is the action that produces it` : '';
      reject(`${word} stands for ${ranges[letter]}, but ${ranges[allowed[0]]} is needed here${hint}`, at);
    }
    entry(this.places, word, () => []).push(place);
    return true;
  }
}

const sealed: Occurrence = { binders: undefined, sealed: true };

/** A condition on a misspelt name would hold trivially, and leave the law saying more than was meant. */
function vetCondition(condition: Condition, survey: Survey): void {
  const expect = (word: string, letters: readonly MetavariableKind[], written?: ReadonlySet<string>): void => {
    const letter = letterOf(word);
    if (letter === undefined ? written?.has(word) : letters.includes(letter) && survey.places.has(word)) return;
    const what = letters.map((other) => ranges[other]).join(' or ');
    reject(`${word} is not ${what} of this law${suggestion(word, survey.places.keys())}`, condition.at);
  };
  const written = new Set([...survey.variables, ...survey.loops, ...survey.words]);
  if (condition.kind === 'not free') {
    expect(condition.variable, letterOf(condition.variable) === 'Id' ? ['Id'] : ['X', 'Y'], written);
    expect(condition.term, ['A', 'V']);
  } else if (condition.kind === 'distinct') {
    const unknowns = [condition.left, condition.right].map(operandOf).filter(({ unknown }) => unknown);
    const letter = letterOf(unknowns.at(0)?.text ?? '') ?? 'Id';
    if (letter === 'A' || letter === 'V') reject('"ne" is for names and variables, as in Id1 ne Id2', condition.at);
    for (const { text } of unknowns) expect(text, [letter]);
  } else if (condition.kind === 'declares nothing') expect(condition.term, ['A']);
  else [condition.left, condition.right].forEach((row) => survey.item(row));
}

export function metavariablesOf({ left, right, conditions }: LawCase, signature: Signature): Metavariables {
  const survey = new Survey(signature);
  survey.inspectsDomains = signature.heap === true;
  survey.side(left);
  survey.side(right);
  for (const condition of conditions) vetCondition(condition, survey);
  for (const { of, name, at } of survey.aspects) {
    const letter = survey.places.has(name) ? letterOf(name) : survey.variables.has(name) ? 'X' : undefined;
    if (letter === undefined)
      reject(`${name} is not a metavariable of this law${suggestion(name, survey.places.keys())}`, at);
    if (!(of === 'domain' ? 'VX' : 'AY').includes(letter))
      reject(`${name} is ${ranges[letter]}, so it has no ${of}`, at);
  }
  return survey;
}
