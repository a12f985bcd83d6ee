// Named actions are expanded in forms, before any sort is known, so that one serves at every sort that fits. Each
// expansion renames the variables of its body, and so captures nothing of its arguments.
import { entry, lazy } from '../collections';
import { functionsIn, type Signature } from '../signature';
import type { Operator } from '../terms/action';
import { fresh, noNames, type Names } from '../terms/names';
import { reject } from '../text/diagnostic';
import type { Span } from '../text/source';
import { counted } from '../text/wording';
import { fold, hasPart, operandsOf, recurse, type Recursive } from '../traverse';
import { constantNamed, operatorOf } from './elaborate-word';
import type { Annotation, Aspect, CountForm, DomainsForm, Form, FormOf, ValueForm } from './forms';
import { letterOf, parameterKindOf, ranges, usageOf, type ParameterKind } from './metavariable';
import { readCount } from './read-annotation';
import { readValue } from './read-value';
import { Tokens, wordsIn } from './tokens';

export interface NamedAction {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Form;
  /** The words of its body mean what they do where it is declared, wherever it is used. */
  readonly home: Lexicon;
  /** The whole declaration. */
  readonly at: Span;
}

/** What the words of a form can mean. A named action hides an operator of its name, and a variable hides both. */
export interface Lexicon {
  readonly signature: Signature;
  readonly actions: ReadonlyMap<string, NamedAction>;
}

/** One use of a named action. */
interface ActionUse {
  readonly action: NamedAction;
  readonly given: ReadonlyMap<string, Form>;
  readonly caller: Place;
  readonly renamed: ReadonlyMap<string, string>;
  /** The names that its arguments, or its own body, may have for variables. */
  readonly taken: Names;
  /** The outermost call, which is the user's own text. */
  readonly at: Span;
}

interface Place {
  readonly lexicon: Lexicon;
  /** The action variables and operands in scope, as they are written. */
  readonly bound: Names;
  readonly use?: ActionUse;
}

const mostForms = 200_000;

const isBare = (form: Form): form is FormOf<'word'> =>
  form.kind === 'word' && form.operands.length === 0 && form.annotation === undefined;

function checkCount(form: FormOf<'word'>, parameters: readonly string[]): void {
  const { name, operands, annotation, at } = form;
  if (annotation !== undefined) reject(`${name} takes no sort in square brackets`, annotation.at);
  if (operands.length === parameters.length) return;
  if (parameters.length === 0) reject(`${name} takes no arguments`, at);
  reject(
    `${usageOf({ name, parameters })} takes ${counted(parameters.length, 'argument')}, but is given ${operands.length}`,
    at,
  );
}

const bodyWords = new WeakMap<NamedAction, Names>();

class Expansion {
  readonly own = new Set<string>();
  private size = 0;

  constructor(
    private readonly words: () => Names,
    private readonly declaring?: NamedAction,
  ) {}

  *action(form: Form, place: Place): Recursive<Form> {
    const at = this.located(form.at, place);
    if (++this.size > mostForms && place.use)
      reject(`this expands to more than ${mostForms} parts; make a procedure of what is repeated`, at);
    if (form.kind === 'word') return yield* this.word(form, place);

    const inner = form.kind === 'fix' ? { ...place, bound: new Set([...place.bound, form.variable]) } : place;
    const operands: Form[] = [];
    for (const operand of form.operands) operands.push(yield this.action(operand, inner));
    const made = { ...form, operands, at };
    switch (made.kind) {
      case 'pass':
      case 'push':
        return { ...made, count: made.count && this.count(made.count, place), sign: this.located(made.sign, place) };
      case 'produce':
        return { ...made, value: this.value(made.value, place) };
      case 'bind':
        return { ...made, variable: this.variable(made.variable, 'X', form.at, place) };
      case 'fix': {
        const variable = this.variable(made.variable, 'Y', form.at, place);
        return { ...made, variable, annotation: this.annotation(made.annotation, place) };
      }
      case 'substitute': {
        const variable = this.variable(made.variable, made.value ? 'X' : 'Y', form.at, place);
        return { ...made, variable, value: made.value && this.value(made.value, place) };
      }
      case 'sequence':
      case 'choice':
      case 'match':
      case 'text':
      case 'value':
        return made;
    }
  }

  private *word(form: FormOf<'word'>, place: Place): Recursive<Form> {
    const [{ name }, { lexicon, bound, use }] = [form, place];
    const at = this.located(form.at, place);
    const given = this.given(name, ['A', 'Y'], form.at, place);
    if (given !== undefined) return (checkCount(form, []), yield this.action(...given));

    const named = bound.has(name) || form.operator ? undefined : lexicon.actions.get(name);
    if (named !== undefined) return yield this.action(named.body, this.enter(named, form, place));

    const operator = bound.has(name) ? undefined : operatorOf(form, lexicon.signature);
    if (operator?.parameters !== undefined)
      return { ...form, operator, operands: yield* this.declared(form, operator, place), at };
    const names = operator?.subject === undefined ? 0 : form.operands.length - operator.arity;
    const operands: Form[] = [];
    for (const [i, operand] of form.operands.entries())
      operands.push(i < names ? this.name(operand, place) : yield this.action(operand, place));
    const made = { ...form, operator, operands, annotation: this.annotation(form.annotation, place), at };
    const isFunction = lexicon.signature.heap && functionsIn(lexicon.signature).includes(name);
    const constant =
      operator !== undefined || (!bound.has(name) && (isFunction || constantNamed(name, lexicon.signature)));
    return constant
      ? { ...made, fixed: use !== undefined }
      : { ...made, name: this.variable(name, 'Y', form.at, place) };
  }

  /** A declared operator's arguments as any other's are: its names, and then its operands, with `V!` for a value. */
  private *declared(
    form: FormOf<'word'>,
    { parameters = [] }: Operator,
    place: Place,
  ): Generator<Recursive<Form>, Form[], Form> {
    checkCount(form, parameters);
    const [names, operands]: Form[][] = [[], []];
    for (const [i, argument] of form.operands.entries()) {
      const [kind, at] = [letterOf(parameters[i]), this.located(argument.at, place)];
      if (kind === 'Id') names.push(this.name(argument, place));
      else if (kind === 'A') operands.push(yield this.action(argument, place));
      else operands.push({ kind: 'produce', value: this.valueOf(argument, place), operands: [], at });
    }
    return [...names, ...operands];
  }

  private enter(action: NamedAction, call: FormOf<'word'>, caller: Place): Place {
    checkCount(call, action.parameters);
    const line = [action];
    for (let use = caller.use; use !== undefined; use = use.caller.use) line.unshift(use.action);
    if (this.declaring !== undefined) line.unshift(this.declaring);
    const circle = line.slice(line.indexOf(action)).map(({ name }) => name);
    if (circle.length > 1)
      reject(`a named action cannot be recursive: ${circle.join(' uses ')}`, call.at, 'For recursion, write fix a. …');

    const words = entry(bodyWords, action, () => wordsIn(action.at));
    const taken = new Set(caller.use?.taken ?? this.words());
    const renamed = new Map<string, string>();
    for (const word of words) {
      const name = fresh(word, (other) => taken.has(other));
      taken.add(name);
      renamed.set(word, name);
    }
    const given = new Map(action.parameters.map((parameter, i) => [parameter, call.operands[i]]));
    const use = { action, given, caller, renamed, taken, at: caller.use?.at ?? call.at };
    return { lexicon: action.home, bound: noNames, use };
  }

  /** If the word is a parameter, its argument, and the place where that was written. */
  private given(word: string, kinds: readonly ParameterKind[], at: Span, { use }: Place): [Form, Place] | undefined {
    const [form, kind] = [use?.given.get(word), parameterKindOf(word)];
    if (use === undefined || form === undefined || kind === undefined) return undefined;
    if (kinds.includes(kind)) return [form, use.caller];
    return kind === 'n'
      ? undefined
      : reject(`${word} stands for ${ranges[kind]}, but ${ranges[kinds[0]]} is needed here`, at);
  }

  /** What goes wrong in a body is the fault of the call, since the body has been checked by itself. */
  private located(at: Span, { use }: Place): Span {
    return use === undefined ? at : { ...use.at, within: { name: use.action.name, at } };
  }

  private variable(name: string, kind: 'X' | 'Y', at: Span, place: Place): string {
    const [form, caller] = this.given(name, [kind], at, place) ?? [];
    if (form !== undefined && caller !== undefined)
      return isBare(form)
        ? this.variable(form.name, kind, form.at, caller)
        : reject(`expected ${ranges[kind]}`, form.at);
    const renamed = place.use?.renamed.get(name);
    if (renamed !== undefined) this.own.add(renamed);
    return renamed ?? name;
  }

  private name(form: Form, place: Place): Form {
    const given = isBare(form) ? this.given(form.name, ['Id'], form.at, place) : undefined;
    if (given !== undefined) return this.name(...given);
    if (form.kind === 'text') return form;
    return isBare(form)
      ? { ...form, fixed: place.use !== undefined }
      : reject('expected a name or a quoted text', form.at);
  }

  private valueOf(argument: Form, place: Place): ValueForm {
    const isText = argument.kind === 'text' && place.lexicon.signature.heap;
    if (argument.kind !== 'value' && argument.kind !== 'word' && !isText) {
      const hint = argument.kind === 'produce' ? '; leave out the "!"' : '';
      reject(`expected a value, but found ${argument.kind === 'text' ? 'a text' : 'an action'}${hint}`, argument.at);
    }
    return this.value(this.reread(argument, place, readValue, 'a value'), place);
  }

  private reread<Item>({ at }: Form, { lexicon }: Place, read: (tokens: Tokens) => Item, description: string): Item {
    const tokens = new Tokens(at, lexicon.signature);
    const item = read(tokens);
    return tokens.peek().kind === 'end' ? item : tokens.fail(`the end of ${description}`);
  }

  private value(root: ValueForm, place: Place): ValueForm {
    return fold<ValueForm, ValueForm>(root, operandsOf, (form, operands) => {
      const at = this.located(form.at, place);
      if (++this.size > mostForms && place.use) reject(`this expands to more than ${mostForms} parts`, at);
      if (form.kind === 'width') return { ...form, row: this.row(form.row, place), at };
      if (form.kind !== 'word') return { ...form, operands, at };
      // A token that is handed on as a name can be a text too.
      const given = this.given(form.name, place.lexicon.signature.heap ? ['V', 'X', 'Id'] : ['V', 'X'], form.at, place);
      return given ? this.valueOf(...given) : { ...form, name: this.variable(form.name, 'X', form.at, place), at };
    });
  }

  private count(count: CountForm, place: Place): CountForm {
    const [form, caller] = (count.name && this.given(count.name, ['n'], count.at, place)) || [];
    if (form === undefined || caller === undefined) return count;
    const given = this.count(this.reread(form, caller, readCount, 'a count'), caller);
    return { ...given, offset: given.offset + count.offset };
  }

  private aspect(aspect: Aspect, place: Place): Aspect {
    if (place.use === undefined) return aspect;
    const word = { kind: 'word', name: aspect.name, operands: [], at: aspect.at } as const;
    if (aspect.of !== 'domain') return { ...aspect, term: recurse(this.action(word, place)) };
    return { ...aspect, term: { ...word, kind: 'produce', value: this.value(word, place) } };
  }

  private row(form: DomainsForm, place: Place): DomainsForm {
    return { ...form, parts: form.parts.map((part) => (typeof part === 'string' ? part : this.aspect(part, place))) };
  }

  private annotation(annotation: Annotation | undefined, place: Place): Annotation | undefined {
    const row = (form: DomainsForm): DomainsForm => this.row(form, place);
    if (annotation?.kind === 'sort')
      return { ...annotation, source: annotation.source && row(annotation.source), target: row(annotation.target) };
    const items = annotation?.items.map((item) => (item.kind === 'count' ? this.count(item, place) : row(item)));
    return annotation && items && { ...annotation, items };
  }
}

export interface Expanded {
  readonly forms: readonly Form[];
  /** The variables that came with the named actions. The text around knows nothing of them. */
  readonly own: Names;
}

export interface ExpansionOptions {
  /** Words that are operands of an equation. */
  readonly operands?: Names;
  /** The named action whose body this is. */
  readonly declaring?: NamedAction;
}

/** The forms of one entry of a file, without named actions. */
export function expand(forms: readonly Form[], text: Span, lexicon: Lexicon, options: ExpansionOptions = {}): Expanded {
  const { signature, actions } = lexicon;
  const declared = signature.operators.some(({ parameters }) => parameters !== undefined);
  const isNamed = (part: Form): boolean => part.kind === 'word' && actions.has(part.name);
  if (!declared && (actions.size === 0 || !forms.some((form) => hasPart(form, isNamed))))
    return { forms, own: noNames };

  const expansion = new Expansion(
    lazy(() => wordsIn(text)),
    options.declaring,
  );
  const place = { lexicon, bound: options.operands ?? noNames };
  return { forms: forms.map((form) => recurse(expansion.action(form, place))), own: expansion.own };
}
