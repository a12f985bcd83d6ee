// The sort checker: from a form, and a meaning for its words, to an action.
import { catching } from '../extensions/escapes';
import { scope } from '../extensions/scope';
import { admits, domainNamedBy, functionsIn, valueOperatorFor, type Signature } from '../signature';
import type { Action } from '../terms/action';
import { bind, choice, compute, consuming, fixOfSort, pass, produce, push, recur, sequence } from '../terms/build';
import type { Letter } from '../terms/domain';
import { misfit } from '../terms/generic';
import { command, reversed, sameSort, showDomains, showSort, type Domains, type Sort } from '../terms/sort';
import { freeVariables, substitute } from '../terms/substitute';
import { computed, constant, integer, variable, type Value, type Variable } from '../terms/value';
import type { ValueOperator } from '../terms/value-operators';
import { amending, blaming, reject } from '../text/diagnostic';
import { showPosition, textOf, type Span } from '../text/source';
import { abridged, alternatives, suggestion } from '../text/wording';
import { fold, operandsOf, recurse, type Recursive } from '../traverse';
import { countIn, domainsIn, type Assignment } from './assignment';
import { aligned, matching } from './branches';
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
import { actionAdvice } from './hints';
import { bracesWord, repeated, restWord, type Pending, type Surroundings } from './repetition';

export interface Elaboration {
  readonly signature: Signature;
  readonly assignment: Assignment;
  /** What is passed to the whole, for an operator such as `throw` that takes whatever it is given. */
  readonly offered?: Domains;
  /** Among heap values: what the whole is known to be given, from which variables and operators take their domains. */
  readonly ambient?: Domains;
  /** Whether value variables may be free, as in a law. */
  readonly open?: boolean;
  /** Sees each word that the assignment does not cover in the place where it stands, and may reject it. */
  readonly vet?: (name: string, at: Span, place: 'action' | 'value' | 'index', given: Assignment) => void;
}

type SortObserver = (form: Form, sort: Sort) => void;

let observer: SortObserver | undefined;

/** Tells `listener` the sort of each form that is checked during `compute`, each after its operands. */
export function observingSorts<Result>(listener: SortObserver, compute: () => Result): Result {
  observer = listener;
  try {
    return compute();
  } finally {
    observer = undefined;
  }
}

class Elaborator {
  /** The variables in scope, innermost last. */
  private readonly values: Variable[] = [];
  private readonly recursions: (Sort & { readonly name: string })[] = [];

  /** Between braces, both of these are those of one repetition. */
  private context: Elaboration;
  private rest?: Pending;

  constructor(context: Elaboration) {
    this.context = { ...context, assignment: { ...context.assignment, sortOf: (term) => recurse(this.action(term)) } };
  }

  value(root: ValueForm): Value {
    const { assignment, open, vet } = this.context;
    return fold<ValueForm, Value>(root, operandsOf, (form, operands) => {
      if (form.kind === 'constant') return constant(form.domain, form.datum);
      if (form.kind === 'width') return integer(BigInt(domainsIn(form.row, assignment).length));
      if (form.kind !== 'word') return blaming(form.at, () => computed(this.valueOperator(form, operands), operands));
      const x = this.variable(form.name);
      const bound = this.values.findLast(({ name }) => name === x.name);
      if (bound !== undefined) return bound;
      const assigned = assignment.values?.get(form.name);
      if (assigned !== undefined) return this.captured(assigned, form.at);
      vet?.(form.name, form.at, 'value', assignment);
      return open
        ? x
        : reject(
            `unbound variable ${x.name}${suggestion(
              x.name,
              this.values.map(({ name }) => name),
            )}`,
            form.at,
            ...actionAdvice(form.at, this.context.signature),
          );
    });
  }

  private valueOperator(
    form: Extract<ValueForm, { kind: 'computed' | 'call' }>,
    operands: readonly Value[],
  ): ValueOperator {
    const { assignment, signature } = this.context;
    const written =
      form.kind === 'computed' ? (assignment.operators?.get(form.operator.name) ?? form.operator) : undefined;
    const [sign, source] = [
      form.kind === 'call' ? form.name : form.operator.sign,
      operands.map(({ domain }) => domain).join(''),
    ];
    if (written !== undefined && (!signature.heap || written.source === source)) return written;
    const takes = signature.valueOperators.filter((each) => each.sign === sign).map((each) => showDomains(each.source));
    return (
      valueOperatorFor(sign, source, signature) ??
      reject(
        `ill-sorted: ${sign} ${takes.length === 0 ? 'cannot take' : `takes ${alternatives(takes)}, but is given`} ${showDomains(source)}`,
      )
    );
  }

  /** What a metavariable stands for must agree with the binders around it on the domains of their variables. */
  private captured<Term extends Action | Value>(term: Term, at: Span): Term {
    if (!this.context.signature.heap || term.free.size === 0) return term;
    const bound = (x: Variable): Variable => this.values.findLast(({ name }) => name === x.name) ?? x;
    const stranger = freeVariables(term).find((x) => bound(x).domain !== x.domain);
    if (stranger === undefined) return term;
    if (term.kind !== 'hole') return reject(`ill-sorted: ${stranger.name} has two domains`, at);
    const seen = (values: readonly Value[]): Value[] => values.map((x) => (x.kind === 'variable' ? bound(x) : x));
    return 'values' in term ? { ...term, values: seen(term.values) } : { ...term, operands: seen(term.operands) };
  }

  /** `offered` is what a `>-` or `->` to the left holds out, in the order of consumption. `ambient` goes on from there. */
  *action(form: Form, offered?: Domains, ambient = offered ?? ''): Recursive<Action> {
    const action = yield* this.form(form, offered, this.context.signature.heap ? ambient : '');
    observer?.(form, action);
    const { signature, assignment } = this.context;
    const assigned =
      form.kind === 'word' && (assignment.actions?.has(form.name) || [bracesWord, restWord].includes(form.name));
    if (assigned || (form.kind === 'word' && form.operator) || admits(signature, action)) return action;
    const what = { pass: '>-', push: '->', bind: 'a value variable', produce: 'such a value' }[form.kind as string];
    const hint = form.kind === 'push' ? '; write >- to pass values' : '';
    const at = form.kind === 'pass' || form.kind === 'push' ? form.sign : form.at;
    return reject(`${form.kind === 'word' ? form.name : what} is not an action form of ${signature.name}${hint}`, at);
  }

  private variable(name: string, domain?: Letter): Variable {
    const { assignment, signature } = this.context;
    return assignment.variables?.get(name) ?? variable(name, domain ?? domainNamedBy(name, signature));
  }

  private *form(form: Form, offered: Domains | undefined, ambient: Domains): Recursive<Action> {
    const { assignment, signature } = this.context;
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
        if (form.name === bracesWord) return yield this.braces(form)(offered, ambient);
        if (form.name === restWord)
          return yield this.rest?.(offered, ambient) ?? reject('"..." has a meaning only between braces', form.at);
        return yield* this.word(form, offered, ambient);
      case 'produce':
        return produce(this.value(form.value), form.at);
      case 'sequence': {
        const first = yield this.action(left, undefined, ambient);
        return sequence(first, yield this.action(right, undefined, ambient.slice(first.source.length)));
      }
      case 'pass':
      case 'push': {
        const first = yield this.action(left, undefined, ambient);
        const count = form.count && countIn(form.count, assignment);
        const held = form.kind === 'pass' ? first.target : reversed(first.target);
        const handed = held.slice(0, count);
        const second = yield this.action(right, handed, handed + ambient.slice(first.source.length));
        return blaming(form.sign, () => ({ pass, push })[form.kind](first, second, count));
      }
      case 'choice': {
        const rest = ambient.slice(1);
        const branches = [yield this.action(left, undefined, rest), yield this.action(right, undefined, rest)];
        const [ifTrue, ifFalse] = signature.heap ? aligned(branches) : branches;
        return blaming(form.at, () => choice(ifTrue, ifFalse, form.at));
      }
      case 'match': {
        const branches: Action[] = [];
        for (const [i, operand] of form.operands.entries())
          branches.push(yield this.action(operand, undefined, (form.constructors[i]?.fields ?? '') + ambient.slice(1)));
        return blaming(form.at, () => matching(form.constructors, branches, form.at));
      }
      case 'bind': {
        const x = this.variable(form.variable, form.domain ?? ambient[0]);
        this.values.push(x);
        const body = yield this.action(left, undefined, ambient.slice(1));
        this.values.pop();
        return bind(x, body);
      }
      case 'fix':
        return yield* this.fix(form);
      case 'substitute':
        return yield* this.substitution(form);
    }
  }

  private *inside({ assignment, rest }: Surroundings, read: Recursive<Action>): Recursive<Action> {
    const outer = [this.context, this.rest] as const;
    [this.context, this.rest] = [{ ...this.context, assignment }, rest];
    const action = yield read;
    [this.context, this.rest] = outer;
    return action;
  }

  private braces(form: FormOf<'word'>): Pending {
    const outer = { assignment: this.context.assignment, rest: this.rest };
    return repeated(
      form,
      outer,
      (inner, where) => (offered, ambient) => this.inside(where, this.action(inner, offered, ambient)),
    );
  }

  private *fix(form: FormOf<'fix'>): Recursive<Action> {
    const { assignment } = this.context;
    const assigned = assignment.recursions?.get(form.variable);
    const written = form.annotation && sortIn(form.annotation, assignment);
    if (assigned && written && !sameSort(assigned, written))
      reject(`ill-sorted: ${form.variable} has two sorts`, form.at);
    const declared = assigned ?? { ...(written ?? command), name: form.variable };
    this.recursions.push(declared);
    const body = yield this.action(form.operands[0], undefined, declared.source);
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
      this.values.push(variable(name, domain));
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

  private *word(form: FormOf<'word'>, offered: Domains | undefined, ambient: Domains): Recursive<Action> {
    const { signature, assignment, vet } = this.context;
    const { name, at } = form;
    const plain = form.operator
      ? undefined
      : ((form.fixed ? undefined : this.bound(name)) ?? constantNamed(name, signature));
    if (plain !== undefined) {
      return form.operands.length === 0 && !form.annotation
        ? this.captured(plain, at)
        : reject(`${name} takes no arguments`, at);
    }
    if (signature.stack && combinatorExamples.has(name)) return blaming(at, () => combinator(form, assignment));

    const found = operatorOf(form, signature);
    if (found === undefined && name === 'flop' && form.annotation && !signature.stack) return flop(form, assignment);
    const applying = found === undefined && signature.heap ? this.applying(form, ambient) : undefined;
    if (applying !== undefined) return applying;
    const operator = found ?? this.unknown(form);
    const forms = argumentsOf(form, operator);
    const indices = forms.indices.map((index) =>
      indexOf(index, assignment, (word) => vet?.(word.name, word.at, 'index', assignment)),
    );
    const operands: Action[] = [];
    for (const operand of forms.operands) {
      const given = operator === scope || (operator === catching && operands.length === 0) ? ambient : '';
      // A handler most often takes what its body would have given.
      operands.push(
        yield this.action(operand, undefined, operator === catching ? (operands[0]?.target ?? given) : given),
      );
    }
    return blaming(at, () => applied(form, operator, { indices, operands, offered, ambient }, this.context));
  }

  /** A constructor or a function, as the action that applies it. */
  private applying({ name, operands, at, fixed }: FormOf<'word'>, ambient: Domains): Action | undefined {
    const { signature } = this.context;
    if (!functionsIn(signature).includes(name) || (!fixed && this.values.some((x) => x.name === name)))
      return undefined;
    if (operands.length > 0) reject(`${name}(…) is a value, not an action; ${name}(…)! produces it`, at);
    const operator =
      signature.valueOperators.find(({ sign }) => sign === name) ??
      valueOperatorFor(name, ambient.slice(0, 1), signature) ??
      blaming(at, () => misfit(name, 'one value of a domain that it knows', ambient));
    return signature.stack
      ? compute(operator)
      : consuming(operator.source, (xs) => produce(computed(operator, xs), at));
  }

  /** The action variable, the operand or the metavariable of this name. */
  private bound(name: string): Action | undefined {
    const { assignment } = this.context;
    const recursion = assignment.recursions?.get(name) ?? this.recursions.findLast((other) => other.name === name);
    return recursion ? recur(recursion.name, recursion) : assignment.actions?.get(name);
  }

  private unknown({ name, at }: FormOf<'word'>): never {
    const { signature, assignment, vet } = this.context;
    const variables = this.values.map((x) => x.name);
    if (variables.includes(name) || assignment.values?.has(name) || name === 'ff') {
      reject(`${name} is a value, not an action; ${name}! is the action that produces it`, at);
    }
    if (variables.includes(name.split('-')[0])) reject(`${name} is a value, not an action; (${name})! produces it`, at);
    vet?.(name, at, 'action', assignment);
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
    () => recurse(new Elaborator(context).action(form, context.offered, context.ambient)),
  );
}
