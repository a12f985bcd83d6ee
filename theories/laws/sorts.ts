// The sorts that a law's metavariables can have. Lengths are decided one by one, and domains are found by unification.
// An unknown domain is a letter of its own, so that rows are still strings. Only what sorting surely demands is
// demanded here: the sort checker has the last word on each instance.
import { isDeclared, operandNames, type DeclaredOperator } from '../abstract/operator';
import { entry, range } from '../collections';
import { catching } from '../extensions/escapes';
import { procedure, scope } from '../extensions/scope';
import { combinator, combinatorExamples, constantNamed, operatorOf } from '../notation/elaborate-word';
import type { Annotation, Aspect, CountForm, DomainsForm, Form, FormOf, ValueForm } from '../notation/forms';
import { letterOf } from '../notation/metavariable';
import { domainNamedBy, type Signature } from '../signature';
import { isDomain, onHeap, truths } from '../terms/domain';
import { command, reversed, type Domains, type Sort } from '../terms/sort';
import { reject } from '../text/diagnostic';
import { ifPossible } from '../text/possible';
import { fold, hasPart, operandsOf, recurse, type Recursive } from '../traverse';
import type { Decide } from './decisions';
import type { Condition, LawCase } from './law';

/** Thrown, as one object, when the decisions so far allow no instance. */
export const conflict = new Error('the sorts conflict');

const isOpenEnded = (form: Form): boolean =>
  form.kind === 'word' && (letterOf(form.name) !== undefined || ['fault', 'throw', 'escape'].includes(form.name));

export class Sorting {
  /** By `source A`, `target Y` or `domain V`. */
  private readonly rows = new Map<string, Domains>();
  private readonly counts = new Map<string, number>();
  private readonly links = new Map<string, string>();
  private readonly loops: (Sort & { readonly name: string })[] = [];
  private letters = 0;
  /** Whether any length was free, so that the law is a schema over sorts. */
  schematic = false;

  constructor(
    private readonly signature: Signature,
    private readonly longest: number,
    private readonly decide: Decide,
  ) {}

  conditions(conditions: readonly Condition[]): void {
    for (const condition of conditions) {
      if (condition.kind !== 'domains') continue;
      // `source A = Z Z` gives a length that need not be guessed, however long it is.
      const [only, more] = condition.left.parts;
      const right = this.domains(condition.right);
      const alone = typeof only !== 'string' && more === undefined;
      // It may name a domain that is not among those which are tried, such as `Ref[T]`.
      if (alone && only.of === 'domain' && onHeap(right) && right.length === 1)
        entry(this.rows, `domain ${only.name}`, () => right);
      if (alone) this.row(only.of, only.name, right.length);
      this.unify(this.domains(condition.left), right);
    }
  }

  equation({ left, right }: LawCase): void {
    this.same(recurse(this.action(left)), recurse(this.action(right)));
  }

  same(a: Sort | undefined, b: Sort | undefined): void {
    if (a === undefined || b === undefined) return;
    this.unify(a.source, b.source);
    this.unify(a.target, b.target);
  }

  sortOf(name: string): Sort {
    return { source: this.row('source', name), target: this.row('target', name) };
  }

  row(of: 'source' | 'target' | 'domain', name: string, length?: number): Domains {
    if (letterOf(name) === undefined) return this.signature.heap ? this.unknown() : domainNamedBy(name, this.signature);
    return entry(this.rows, `${of} ${name}`, () => {
      const { domains } = this.signature;
      if (of === 'domain') return domains[this.decide(domains.length)].letter;
      this.schematic ||= length === undefined;
      const places = range(length ?? this.decide(this.longest + 1));
      return places.reduce((row) => row + this.unknown(), '');
    });
  }

  /** `most` is the number of values that there are to count. */
  count({ name, offset }: Pick<CountForm, 'name' | 'offset'>, most = 2 * this.longest + 1): number {
    if (name === undefined) return offset;
    return entry(this.counts, name, () => this.decide(Math.max(0, most - offset) + 1)) + offset;
  }

  /** A domain, or the letter that stands for all the unknowns equal to this one. */
  resolved(letter: string): string {
    let root = letter;
    for (let next = this.links.get(root); next !== undefined; next = this.links.get(root)) root = next;
    return root;
  }

  private unknown(): string {
    return String.fromCharCode(256 + this.letters++);
  }

  private unify(a: Domains, b: Domains): void {
    if (a.length !== b.length) throw conflict;
    for (let i = 0; i < a.length; i++) {
      const [x, y] = [this.resolved(a[i]), this.resolved(b[i])];
      if (x === y) continue;
      const [root, other] = isDomain(x) || (x < y && !isDomain(y)) ? [x, y] : [y, x];
      if (isDomain(other)) throw conflict;
      this.links.set(other, root);
    }
  }

  private aspect({ of, name, term }: Aspect): Domains {
    if (term === undefined) return this.row(of, name);
    const sort = recurse(this.action(term)) ?? reject(`the ${of} of this action cannot be told here`, term.at);
    return sort[of === 'domain' ? 'target' : of];
  }

  private domains({ parts }: DomainsForm, rowOf = (aspect: Aspect): Domains => this.aspect(aspect)): Domains {
    const spelled = (part: DomainsForm['parts'][number]): Domains =>
      typeof part === 'string' ? part : (part.reverse ? reversed : String)(rowOf(part));
    return parts.map(spelled).join('');
  }

  /** An operator that fixes the length of an operand's row leaves none to be guessed. */
  private foresee({ parameters, schema }: DeclaredOperator, operands: readonly Form[]): void {
    for (const { left, right } of schema.conditions) {
      const [only, more] = left.parts;
      if (typeof only === 'string' || more !== undefined || right.parts.some((part) => typeof part !== 'string'))
        continue;
      const operand = operands[operandNames(parameters).indexOf(only.name)];
      if (operand.kind === 'word' && letterOf(operand.name) === 'A')
        this.row(only.of, operand.name, right.parts.join('').length);
    }
  }

  private declared({ parameters, schema }: DeclaredOperator, operands: readonly Sort[]): Sort {
    const names = operandNames(parameters);
    const row = (form: DomainsForm): Domains =>
      this.domains(form, ({ of, name }) => operands[names.indexOf(name)][of === 'domain' ? 'target' : of]);
    for (const { left, right } of schema.conditions) this.unify(row(left), row(right));
    return { source: row(schema.source), target: row(schema.target) };
  }

  private annotated(annotation: Annotation | undefined, offered: Domains | undefined): Sort | undefined {
    if (annotation?.kind !== 'sort') return undefined;
    const source = annotation.source === undefined ? offered : this.domains(annotation.source);
    return source === undefined ? undefined : { source, target: this.domains(annotation.target) };
  }

  private value(root: ValueForm): Domains {
    return fold<ValueForm, Domains>(root, operandsOf, (form, operands) => {
      if (form.kind === 'word') return this.row('domain', form.name);
      if (form.kind === 'constant') return form.domain;
      // Among heap values a sign has many sorts.
      if (form.kind !== 'computed' || this.signature.heap) return this.unknown();
      this.unify(operands.join(''), form.operator.source);
      return form.operator.target;
    });
  }

  /** The sort is `undefined` where only the sort checker can tell it. */
  private *action(form: Form, offered: Domains | undefined = ''): Recursive<Sort | undefined> {
    if (form.kind === 'word') return yield* this.word(form, offered);
    if (form.kind === 'text' || form.kind === 'value' || form.kind === 'match') return undefined;
    if (form.kind === 'produce') return { source: '', target: this.value(form.value) };
    if (form.kind === 'fix') {
      const written = this.annotated(form.annotation, '');
      const declared = letterOf(form.variable) === undefined ? (written ?? command) : this.sortOf(form.variable);
      this.same(declared, written);
      this.loops.push({ ...declared, name: form.variable });
      this.same(declared, yield this.action(form.operands[0]));
      this.loops.pop();
      return declared;
    }
    const first = yield this.action(form.operands[0]);
    switch (form.kind) {
      case 'bind':
        return first && { ...first, source: this.row('domain', form.variable) + first.source };
      case 'substitute':
        if (form.value !== undefined) this.unify(this.row('domain', form.variable), this.value(form.value));
        else if (letterOf(form.variable)) this.same(this.sortOf(form.variable), yield this.action(form.operands[1]));
        return first;
      case 'choice':
        // A branch that faults may take the other's sort.
        if (this.signature.heap && form.operands.some((operand) => hasPart(operand, isOpenEnded))) return undefined;
        this.same(first, yield this.action(form.operands[1]));
        return first && { ...first, source: truths.letter + first.source };
      case 'sequence':
      case 'pass':
      case 'push':
        return first && (yield* this.pair(form, first));
    }
  }

  private *pair(form: Form, first: Sort): Recursive<Sort | undefined> {
    const hands = form.kind === 'pass' || form.kind === 'push';
    const written = hands ? form.count && this.count(form.count, first.target.length) : 0;
    if (written !== undefined && (written < 0 || written > first.target.length)) throw conflict;
    const held = form.kind === 'push' ? reversed(first.target) : first.target;
    const second = yield this.action(form.operands[1], held.slice(0, written));
    if (second === undefined) return undefined;
    const count = written ?? Math.min(held.length, second.source.length);
    this.unify(held.slice(0, count), second.source.slice(0, count));
    const kept = form.kind === 'push' ? reversed(held.slice(count)) : held.slice(count);
    return { source: first.source + second.source.slice(count), target: kept + second.target };
  }

  private *word(form: FormOf<'word'>, offered: Domains): Recursive<Sort | undefined> {
    const { name, annotation } = form;
    if (letterOf(name) !== undefined) return this.sortOf(name);
    const loop = form.fixed ? undefined : this.loops.findLast((other) => other.name === name);
    const plain = form.operator ? undefined : (loop ?? constantNamed(name, this.signature));
    if (plain !== undefined) return { source: plain.source, target: plain.target };
    if (this.signature.stack && combinatorExamples.has(name)) return this.combinator(form);

    const operator = operatorOf(form, this.signature);
    if (operator === undefined || operator.inference !== undefined) return undefined;
    const { sort, arity } = operator;
    if (typeof sort !== 'function') return this.signature.stack ? { ...sort, source: reversed(sort.source) } : sort;
    if (arity === 0 && !isDeclared(operator))
      return this.annotated(annotation, offered) ?? { source: offered, target: '' };
    if (isDeclared(operator)) this.foresee(operator, form.operands.slice(form.operands.length - arity));
    const operands: (Sort | undefined)[] = [];
    for (const operand of form.operands.slice(form.operands.length - arity)) operands.push(yield this.action(operand));
    if (isDeclared(operator))
      return operands.every((operand) => operand !== undefined) ? this.declared(operator, operands) : undefined;
    const [body, handler] = operands;
    if (operator !== catching || !body || !handler)
      return operator === scope ? body : operator === procedure ? command : undefined;
    const carried = this.annotated(annotation, offered)?.source ?? handler.source;
    this.unify(body.target, handler.target);
    this.unify(carried, handler.source.slice(0, carried.length));
    return { source: body.source + handler.source.slice(carried.length), target: body.target };
  }

  /** The combinators only move domains about, so they can be built from unknown ones. */
  private combinator(form: FormOf<'word'>): Sort | undefined {
    const items = form.annotation?.kind === 'indices' ? form.annotation.items : [];
    const most = items.reduce((sum, item) => sum + (item.kind === 'domains' ? this.domains(item).length : 0), 0);
    const known = items.map((item): CountForm | DomainsForm =>
      item.kind === 'count'
        ? { kind: 'count', offset: this.count(item, most), at: item.at }
        : { ...item, parts: [this.domains(item)] },
    );
    const annotation = { kind: 'indices', items: known, at: form.at } as const;
    const built = ifPossible(() => combinator({ ...form, annotation }, {}));
    return built && { source: built.source, target: built.target };
  }
}
