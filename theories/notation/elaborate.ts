// The sort checker: from a form, and a meaning for its words, to an action.
import { admits, domainNamedBy, type Signature } from '../signature';
import type { Action } from '../terms/action';
import { bind, choice, fixOfSort, pass, produce, push, recur, sequence } from '../terms/build';
import { command, reversed, sameSort, showDomains, showSort, type Domains, type Sort } from '../terms/sort';
import { substitute } from '../terms/substitute';
import { computed, constant, variable, type Value, type Variable } from '../terms/value';
import { amending, blaming, reject } from '../text/diagnostic';
import { showPosition, textOf, type Span } from '../text/source';
import { abridged, suggestion } from '../text/wording';
import { fold, operandsOf, recurse, type Recursive } from '../traverse';
import { countIn, type Assignment } from './assignment';
import {
  applied,
  argumentsOf,
  combinator,
  combinatorExamples,
  constantNamed,
  flop,
  indexOf,
  operatorOf,
  sortIn,
} from './elaborate-word';
import type { Form, FormOf, ValueForm } from './forms';

export interface Elaboration {
  readonly signature: Signature;
  readonly assignment: Assignment;
  /** What is passed to the whole, for an operator such as `throw` that takes whatever it is given. */
  readonly offered?: Domains;
  /** Whether value variables may be free, as in a law. */
  readonly open?: boolean;
  /** Sees each word that the assignment does not cover in the place where it stands, and may reject it. */
  readonly vet?: (name: string, at: Span, place: 'action' | 'value' | 'index') => void;
}

class Elaborator {
  /** The variables in scope, innermost last. */
  private readonly values: string[] = [];
  private readonly recursions: (Sort & { readonly name: string })[] = [];

  private readonly context: Elaboration;

  constructor(context: Elaboration) {
    this.context = { ...context, assignment: { ...context.assignment, sortOf: (term) => recurse(this.action(term)) } };
  }

  value(root: ValueForm): Value {
    const { assignment, open, vet } = this.context;
    return fold<ValueForm, Value>(root, operandsOf, (form, operands) => {
      if (form.kind === 'constant') return constant(form.domain, form.datum);
      if (form.kind === 'computed')
        return blaming(form.at, () =>
          computed(assignment.operators?.get(form.operator.name) ?? form.operator, operands),
        );
      const x = this.variable(form.name);
      if (this.values.lastIndexOf(x.name) >= 0) return x;
      const assigned = assignment.values?.get(form.name);
      if (assigned !== undefined) return assigned;
      vet?.(form.name, form.at, 'value');
      return open ? x : reject(`unbound variable ${x.name}${suggestion(x.name, this.values)}`, form.at);
    });
  }

  /** `offered` is what a `>-` or `->` to the left holds out, in the order of consumption. */
  *action(form: Form, offered?: Domains): Recursive<Action> {
    const action = yield* this.form(form, offered);
    const { signature, assignment } = this.context;
    const assigned = form.kind === 'word' && assignment.actions?.has(form.name);
    if (assigned || (form.kind === 'word' && form.operator) || admits(signature, action)) return action;
    const what = { pass: '>-', push: '->', bind: 'a value variable', produce: 'such a value' }[form.kind as string];
    const hint = form.kind === 'push' ? '; write >- to pass values' : '';
    const at = form.kind === 'pass' || form.kind === 'push' ? form.sign : form.at;
    return reject(`${form.kind === 'word' ? form.name : what} is not an action form of ${signature.name}${hint}`, at);
  }

  private variable(name: string): Variable {
    const { assignment, signature } = this.context;
    return assignment.variables?.get(name) ?? variable(name, domainNamedBy(name, signature));
  }

  private *form(form: Form, offered?: Domains): Recursive<Action> {
    const { assignment } = this.context;
    const [left, right] = form.operands;
    switch (form.kind) {
      case 'text':
        return reject('expected an action, but found a text', form.at);
      case 'value':
        return reject(
          `expected an action, but found a value; (${abridged(textOf(form.at.within?.at ?? form.at))})! produces it`,
          form.at,
        );
      case 'word':
        return yield* this.word(form, offered);
      case 'produce':
        return produce(this.value(form.value), form.at);
      case 'sequence':
        return sequence(yield this.action(left), yield this.action(right));
      case 'pass':
      case 'push': {
        const first = yield this.action(left);
        const count = form.count && countIn(form.count, assignment);
        const held = form.kind === 'pass' ? first.target : reversed(first.target);
        const second = yield this.action(right, held.slice(0, count));
        return blaming(form.sign, () => ({ pass, push })[form.kind](first, second, count));
      }
      case 'choice': {
        const [ifTrue, ifFalse] = [yield this.action(left), yield this.action(right)];
        return blaming(form.at, () => choice(ifTrue, ifFalse, form.at));
      }
      case 'bind': {
        this.values.push(this.variable(form.variable).name);
        const body = yield this.action(left);
        this.values.pop();
        return bind(this.variable(form.variable), body);
      }
      case 'fix':
        return yield* this.fix(form);
      case 'substitute':
        return yield* this.substitution(form);
    }
  }

  private *fix(form: FormOf<'fix'>): Recursive<Action> {
    const { assignment } = this.context;
    const assigned = assignment.recursions?.get(form.variable);
    const written = form.annotation && sortIn(form.annotation, assignment);
    if (assigned && written && !sameSort(assigned, written))
      reject(`ill-sorted: ${form.variable} has two sorts`, form.at);
    const declared = assigned ?? { ...(written ?? command), name: form.variable };
    this.recursions.push(declared);
    const body = yield this.action(form.operands[0]);
    this.recursions.pop();
    return fixOfSort(declared.name, declared, body, form.at);
  }

  private *substitution(form: FormOf<'substitute'>): Recursive<Action> {
    const [left, right] = form.operands;
    if (form.value !== undefined) {
      const [{ name, domain }, value] = [this.variable(form.variable), this.value(form.value)];
      if (domain !== value.domain) {
        reject(
          `ill-sorted: ${form.variable} has domain ${showDomains(domain)}, but its value has ${showDomains(value.domain)}`,
          form.at,
        );
      }
      this.values.push(name);
      const body = yield this.action(left);
      this.values.pop();
      return substitute(body, { values: new Map([[name, value]]) });
    }
    const replaced = this.context.assignment.recursions?.get(form.variable);
    if (replaced === undefined) reject(`${form.variable} stands for an action variable only in a law`, form.at);
    const [body, action] = [yield this.action(left), yield this.action(right)];
    if (!sameSort(replaced, action)) {
      reject(`ill-sorted: ${form.variable} has sort ${showSort(replaced)}, but is given ${showSort(action)}`, form.at);
    }
    return substitute(body, { actions: new Map([[replaced.name, action]]) });
  }

  private *word(form: FormOf<'word'>, offered?: Domains): Recursive<Action> {
    const { signature, assignment, vet } = this.context;
    const { name, at } = form;
    const plain = form.operator
      ? undefined
      : ((form.fixed ? undefined : this.bound(name)) ?? constantNamed(name, signature));
    if (plain !== undefined) {
      return form.operands.length === 0 && !form.annotation ? plain : reject(`${name} takes no arguments`, at);
    }
    if (signature.stack && combinatorExamples.has(name)) return blaming(at, () => combinator(form, assignment));

    const found = operatorOf(form, signature);
    if (found === undefined && name === 'flop' && form.annotation && !signature.stack) return flop(form, assignment);
    const operator = found ?? this.unknown(form);
    const forms = argumentsOf(form, operator);
    const indices = forms.indices.map((index) =>
      indexOf(index, assignment, (word) => vet?.(word.name, word.at, 'index')),
    );
    const operands: Action[] = [];
    for (const operand of forms.operands) operands.push(yield this.action(operand));
    return blaming(at, () => applied(form, operator, { indices, operands, offered }, this.context));
  }

  /** The action variable, the operand or the metavariable of this name. */
  private bound(name: string): Action | undefined {
    const { assignment } = this.context;
    const recursion = assignment.recursions?.get(name) ?? this.recursions.findLast((other) => other.name === name);
    return recursion ? recur(recursion.name, recursion) : assignment.actions?.get(name);
  }

  private unknown({ name, at }: FormOf<'word'>): never {
    const { signature, assignment, vet } = this.context;
    if (this.values.includes(name) || assignment.values?.has(name) || name === 'ff') {
      reject(`${name} is a value, not an action; ${name}! is the action that produces it`, at);
    }
    if (this.values.includes(name.split('-')[0]))
      reject(`${name} is a value, not an action; (${name})! produces it`, at);
    vet?.(name, at, 'action');
    const known = [...signature.operators, ...this.recursions].map((other) => other.name);
    const hint = suggestion(name, [
      'skip',
      ...known,
      ...(assignment.actions?.keys() ?? []),
      ...(signature.named?.keys() ?? []),
    ]);
    return reject(
      `unknown action ${name}: it is no operator of ${signature.name}, and is unbound as a variable${hint}`,
      at,
    );
  }
}

export function elaborate(form: Form, context: Elaboration): Action {
  return amending(
    (diagnostic) => {
      const { within } = diagnostic.at ?? {};
      const note = within && `That is in the action ${within.name}, at ${showPosition(within.at)}.`;
      return note ? { ...diagnostic, notes: [note, ...(diagnostic.notes ?? [])] } : diagnostic;
    },
    () => recurse(new Elaborator(context).action(form, context.offered)),
  );
}
