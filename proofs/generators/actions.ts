// Well-sorted actions of S and its extensions, of any sort that is asked for.
import { isDeclared } from '../../theories/abstract/operator';
import { present } from '../../theories/collections';
import { close, closureOf, enact } from '../../theories/extensions/closures';
import { catching, escapeTo, faulting, throwTo } from '../../theories/extensions/escapes';
import { call, procedure, scope, variableCell } from '../../theories/extensions/scope';
import { show, write } from '../../theories/extensions/texts';
import { assign, letVariable, lookup } from '../../theories/extensions/variables';
import type { Signature } from '../../theories/signature';
import type { Action, Operator } from '../../theories/terms/action';
import { bind, choice, consuming, fix, pass, produce, recur, sequence, sequenceOf } from '../../theories/terms/build';
import { domainOf, integers, structureOf, truths, type Letter } from '../../theories/terms/domain';
import { command, rowOf, type Domains, type Sort } from '../../theories/terms/sort';
import { computed, constant, integer, variableOf, type Value, type Variable } from '../../theories/terms/value';
import { valueOperators } from '../../theories/terms/value-operators';
import { chooseInteger, type Choices } from './choices';
import { at, heapOperation } from './heap';
import { about, primitivesOf, scoped } from './pieces';
import { useOf } from './uses';

export type Named = Sort & { readonly name: string };

/** What an action may mention. */
export interface ActionEnvironment {
  readonly variables: readonly Variable[];
  readonly recursions: readonly Named[];
  readonly procedures: readonly Named[];
  /** The labels of the catches around it; the source is what each one's escape carries. */
  readonly catches: readonly Named[];
  /** The domains of the variables that `let` has declared. */
  readonly declared?: readonly Letter[];
}

export const closed: ActionEnvironment = { variables: [], recursions: [], procedures: [], catches: [] };

export const generatedCells: readonly string[] = ['x', 'y', 'w'];

/** The integers and the names that generated actions use. */
export interface NamePool {
  readonly integer: () => bigint;
  readonly names: (kind: NonNullable<Operator['subject']>) => readonly string[];
}

const shadowed = (outer: readonly Named[], inner: readonly Named[]): Named[] => [
  ...outer.filter(({ name }) => !inner.some((other) => other.name === name)),
  ...inner,
];

export class ActionGenerator {
  constructor(
    private readonly choices: Choices,
    private readonly signature: Signature,
    private readonly vocabulary: NamePool = {
      integer: () => chooseInteger(choices),
      names: (kind) => (kind === 'cell' ? generatedCells : ['p', 'q']),
    },
  ) {}

  domains(longest: number): Domains {
    const letter = (): Letter => this.choices.among([integers, ...this.signature.domains]).letter;
    return Array.from({ length: this.choices.below(longest + 1) }, letter).join('');
  }

  sort(longest: number): Sort {
    return { source: this.domains(longest), target: this.domains(longest) };
  }

  value(domain: Letter, variables: readonly Variable[], depth = 2): Value {
    const { choices } = this;
    const operators = this.signature.valueOperators.filter(({ target }) => target === domain);
    if (depth > 0 && operators.length > 0 && choices.rarely(3)) {
      const operator = choices.among(operators);
      const operands = [...operator.source].map((inner) => this.value(inner, variables, depth - 1));
      return computed(operator, operands);
    }
    const fitting = variables.filter((x) => x.domain === domain);
    if (fitting.length > 0 && !choices.rarely(4)) return choices.among(fitting.toReversed());
    const source = { below: (bound: number) => choices.below(bound), integer: () => this.vocabulary.integer() };
    return constant(domain, domainOf(domain).generate(source));
  }

  action(sort: Sort, around: ActionEnvironment, depth: number): Action {
    if (depth <= 0 || this.choices.exhausted) return this.plain(sort, around);
    const has = (operator: Operator): boolean => this.signature.operators.includes(operator);
    // A form that is listed twice is chosen twice as often.
    const forms = [this.plain, this.primitive, this.pass, this.primitive, this.pass, this.sequence, this.bind];
    forms.push(this.choice, this.countedFix, this.recur, this.recur);
    if (this.choices.rarely(3)) forms.push(this.fix);
    if (has(catching)) forms.push(this.catch, this.escape);
    if (this.signature.operators.some(isDeclared))
      forms.push(this.declared, this.declared, this.declared, this.declared);
    if (has(scope)) forms.push(this.scope, this.call);
    if (this.signature.heap) forms.push(this.onHeap, this.onHeap, this.onHeap, this.onHeap);
    if (has(letVariable)) forms.push(this.let, this.let);
    if (has(close)) forms.push(this.close, this.close);
    return this.choices.among(forms).call(this, sort, around, depth - 1);
  }

  /** Few names, so that binders often shadow each other. */
  private binding(domain: Letter, around: ActionEnvironment, body: (inner: ActionEnvironment) => Action): Action {
    const x = variableOf(domain, 1 + ((around.variables.length + this.choices.below(2)) % 4));
    return bind(x, body({ ...around, variables: [...around.variables.filter(({ name }) => name !== x.name), x] }));
  }

  /** Binds its source, and produces its target. */
  private plain({ source, target }: Sort, around: ActionEnvironment): Action {
    if (source !== '')
      return this.binding(source[0], around, (inner) => this.plain({ source: source.slice(1), target }, inner));
    return sequenceOf([...target].map((domain) => produce(this.value(domain, around.variables))));
  }

  /** Makes an action of any sort into part of one of the sort that is wanted. */
  private fitted(middle: Action, { source, target }: Sort, around: ActionEnvironment, depth: number): Action {
    const link = (from: Domains, to: Domains): Action => this.action({ source: from, target: to }, around, depth - 1);
    const fed = source === middle.source ? middle : pass(link(source, middle.source), middle);
    return target === middle.target ? fed : pass(fed, link(middle.target, target));
  }

  private split(domains: Domains): [Domains, Domains] {
    const at = this.choices.below(domains.length + 1);
    return [domains.slice(0, at), domains.slice(at)];
  }

  private pair(sort: Sort, handed: Domains, around: ActionEnvironment, depth: number): [Action, Action] {
    const [[early, late], [kept, last]] = [this.split(sort.source), this.split(sort.target)];
    return [
      this.action({ source: early, target: handed + kept }, around, depth),
      this.action({ source: handed + late, target: last }, around, depth),
    ];
  }

  private sequence(sort: Sort, around: ActionEnvironment, depth: number): Action {
    return sequence(...this.pair(sort, '', around, depth));
  }

  private pass(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const handed = this.domains(3);
    return pass(...this.pair(sort, handed, around, depth), handed.length);
  }

  private bind({ source, target }: Sort, around: ActionEnvironment, depth: number): Action {
    const domain = source[0] ?? this.choices.among(this.signature.domains).letter;
    const binder = this.binding(domain, around, (inner) =>
      this.action({ source: source.slice(1), target }, inner, depth),
    );
    return source === '' ? pass(this.action({ source, target: domain }, around, depth - 1), binder) : binder;
  }

  private choice({ source, target }: Sort, around: ActionEnvironment, depth: number): Action {
    const given = source.startsWith(truths.letter);
    const branch = (): Action => this.action({ source: given ? source.slice(1) : source, target }, around, depth);
    const chosen = choice(branch(), branch());
    return given ? chosen : pass(this.action({ source: '', target: truths.letter }, around, depth - 1), chosen);
  }

  private fix(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const name = this.choices.among(['a', 'b']);
    const recursions = shadowed(around.recursions, [{ ...sort, name }]);
    return fix(name, this.action(sort, { ...around, recursions }, depth));
  }

  /** A `fix` that counts down, so that it does some rounds and then ends. Its call may or may not come last. */
  private countedFix(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const [name, count] = [`a${depth}`, variableOf(integers.letter, `n${depth}`)];
    const inner = { ...around, variables: [...around.variables, count] };
    const self = recur(name, { ...sort, source: count.domain + sort.source });
    const again = pass(produce(computed(valueOperators.pr, [count])), self);
    const round = pass(this.action({ source: sort.source, target: sort.source }, inner, depth), again);
    const body = this.choices.rarely(2)
      ? pass(round, this.action({ source: sort.target, target: sort.target }, inner, depth - 1))
      : round;
    const done = produce(computed(valueOperators['<='], [count, integer(0n)]));
    const loop = fix(name, bind(count, pass(done, choice(this.action(sort, inner, depth - 1), body))));
    return pass(produce(integer(BigInt(1 + this.choices.below(3)))), loop);
  }

  private recur(sort: Sort, around: ActionEnvironment, depth: number): Action {
    if (around.recursions.length === 0) return this.primitive(sort, around, depth);
    const callee = this.choices.among(around.recursions);
    return this.fitted(recur(callee.name, callee), sort, around, depth);
  }

  private primitive(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const [choices, simple] = [this.choices, primitivesOf(this.signature)];
    const operator = choices.among(choices.rarely(2) ? simple : simple.filter(({ subject }) => subject === 'cell'));
    const name = operator.subject && choices.among(this.vocabulary.names(operator.subject));
    return this.fitted(about(operator, name), sort, around, depth);
  }

  /** A use of one of the operators that a theory declares. */
  use(around: ActionEnvironment, depth: number): Action {
    const { choices, signature } = this;
    return useOf(choices.among(signature.operators.filter(isDeclared)), signature, choices, {
      action: (sort) => this.action(sort, around, depth),
      value: (domain) => this.value(domain, around.variables, 1),
      name: () => choices.among(this.vocabulary.names('cell')),
    });
  }

  private declared(sort: Sort, around: ActionEnvironment, depth: number): Action {
    return this.fitted(this.use(around, depth), sort, around, depth);
  }

  /** An operation on heap values, if the signature has any. */
  heapUse({ declared = [] }: ActionEnvironment): Action | undefined {
    return heapOperation(this.signature, this.choices, this.vocabulary.names('variable'), declared);
  }

  private onHeap(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const use = this.heapUse(around);
    return use === undefined ? this.primitive(sort, around, depth) : this.fitted(use, sort, around, depth);
  }

  private let(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const [target, name] = [this.domains(1) || integers.letter, this.choices.among(this.vocabulary.names('variable'))];
    const first = pass(this.action({ source: '', target }, around, 0), at(letVariable, target, '', name)[0]);
    return scoped([
      first,
      ...(this.choices.rarely(3) ? this.assignedByClosure(name, target, around) : []),
      this.action(sort, { ...around, declared: [...(around.declared ?? []), target] }, depth + Number(depth > 0)),
    ]);
  }

  /** Chance alone seldom has a closure assign a variable that is then seen. */
  private assignedByClosure(name: string, domain: string, around: ActionEnvironment): Action[] {
    const shown = show.instance(domain);
    if (!shown || ![close, write].every((operator) => this.signature.operators.includes(operator))) return [];
    const value = this.action({ source: '', target: domain }, { ...around, recursions: [], catches: [] }, 0);
    const target = closureOf(command);
    const body = pass(value, at(assign, domain, domain, name)[0]);
    const writing = consuming(domain, (xs) => pass(produce(computed(shown, xs)), about(write, undefined)));
    return [
      pass(about(close, undefined, { operands: [body], annotation: { source: '', target } }), at(enact, target)[0]),
      pass(at(lookup, domain, domain, name)[0], writing),
    ];
  }

  private close(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const domain = this.signature.domains
      .filter(({ letter }) => structureOf(letter, 'closure'))
      .map(({ letter }) => letter);
    const target = domain.length === 0 ? closureOf(command) : this.choices.among(domain);
    const closure = present(structureOf(target, 'closure'));
    const source = closure.source.repeat(closure.variadic ? this.choices.below(3) : 1);
    const body = this.action({ source, target: closure.target }, { ...around, recursions: [], catches: [] }, depth);
    const made = about(close, undefined, { operands: [body], annotation: { source: '', target } });
    if (this.choices.rarely(3)) return this.fitted(made, sort, around, depth);
    const between = this.action({ source: '', target: source }, around, depth - 1);
    return this.fitted(pass(sequence(made, between), at(enact, target + source)[0]), sort, around, depth);
  }

  private catch(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const name = this.choices.among(['k', 'j']);
    const source = this.choices.among(['', rowOf(integers), rowOf(integers, truths)]);
    const label = { name, source, target: sort.target };
    const [own, setAside] = this.split(sort.source);
    const body = this.action({ ...sort, source: own }, { ...around, catches: [...around.catches, label] }, depth);
    const handler = this.action({ ...sort, source: label.source + setAside }, around, depth);
    return about(catching, name, { operands: [body, handler], annotation: label });
  }

  private escape(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const { choices } = this;
    const inside = around.catches.length > 0 && !choices.rarely(4);
    if (!inside && !choices.rarely(around.procedures.length > 0 ? 2 : 6)) return this.catch(sort, around, depth);
    const { name, source } = inside
      ? choices.among(around.catches)
      : { name: 'k', source: choices.among(['', rowOf(integers)]) };
    const operator = inside ? choices.among([escapeTo, throwTo]) : choices.among([throwTo, throwTo, faulting]);
    return this.fitted(about(operator, name, { annotation: { source, target: sort.target } }), sort, around, depth);
  }

  private scope(sort: Sort, around: ActionEnvironment, depth: number): Action {
    const cells = generatedCells.filter(() => this.choices.rarely(2)).map((name) => about(variableCell, name));
    const own = ['f', 'g'].slice(0, this.choices.below(3)).map((name) => ({ name, ...this.sort(2) }));
    const procedures = shadowed(around.procedures, own);
    const declarations = own.map((callee) => {
      const form = this.choices.rarely(2) ? this.scope : this.choice;
      const body =
        depth > 0 ? form.call(this, callee, { ...closed, procedures }, depth - 1) : this.plain(callee, closed);
      return about(procedure, callee.name, { operands: [body] });
    });
    const body = this.choices.among([this.call, this.action]).call(this, sort, { ...around, procedures }, depth);
    return scoped([...cells, ...declarations, body]);
  }

  private call(sort: Sort, around: ActionEnvironment, depth: number): Action {
    if (around.procedures.length === 0) return this.primitive(sort, around, depth);
    const callee = this.choices.among(around.procedures);
    return this.fitted(about(call, callee.name, { annotation: callee }), sort, around, depth);
  }
}
