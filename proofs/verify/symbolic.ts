// The weakest-precondition model of S. An action means a substitution, from each place to a term over the initial
// store, together with the condition under which the action ends. Then wp(A, Q) is that condition and the substituted
// Q: `;` composes substitutions (wp3 and Proposition 1), and a choice merges two (wp4).
import { present } from '../../theories/collections';
import { lookUp } from '../../theories/model/step';
import type { Action, ActionOf, Operation } from '../../theories/terms/action';
import { countOf } from '../../theories/terms/build';
import type { Value } from '../../theories/terms/value';
import { reject, stop } from '../../theories/text/diagnostic';
import type { Span } from '../../theories/text/source';
import { fold, operandsOf, recurse, type Recursion } from '../../theories/traverse';
import { compare } from './arithmetic';
import type { Context, Ending, Execution, Loop, Obligation } from './context';
import { and, applied, not } from './logic';
import { changesOf, headOf, type Head } from './loops';
import { cellNamed, controls, enterScope, primitives } from './operations';
import { copied, extended, merged, pathOf, type Arrival, type Path, type State } from './state';
import { is, type Table, type Term } from './terms';

export interface Method {
  /** How many rounds of a loop, or levels of a recursion, to unroll. */
  readonly bound: number;
  readonly invariants: boolean;
}

/** A round in which a loop cannot end, or a call that follows no test, costs the solver little, and counts for less. */
const certain = 1 / 256;

const none = undefined;
const top: Context = { values: none, loops: none, cells: none, procedures: none, handlers: none, tails: none };

export class Symbolic implements Execution {
  readonly obligations: Obligation[] = [];
  readonly heads = new Set<Action>();
  readonly invariants: boolean;
  private readonly bound: number;
  /** For each body that is running, its latest entry. */
  private readonly running = new Map<Action, { readonly depth: number; readonly path: Path } | undefined>();
  private readonly primes = new Map<string, number>();

  constructor(
    readonly table: Table,
    method: Method,
  ) {
    this.bound = method.bound;
    this.invariants = method.invariants;
  }

  /** Follows a whole program, whose declared names are unique. */
  program(action: Action, start: Arrival): Ending {
    return recurse(this.perform(action, start, enterScope(action, top, true)));
  }

  /** Whether a condition holds in a state. */
  condition(claim: Action, state: State): Term {
    const start = { state: copied(state, pathOf(this.table.constant(true))), values: [] };
    return this.truthOf(recurse(this.perform(claim, start, { ...top, claim: [] })));
  }

  *holds(claim: Action, { state, values }: Arrival, context: Context): Generator<Recursion<Ending>, Term, Ending> {
    const start = { state: copied(state, pathOf(this.table.constant(true))), values };
    const inner = { ...context, handlers: none, tails: none, claim: context.claim ?? [] };
    return this.truthOf(yield this.perform(claim, start, inner));
  }

  oblige(obligation: Obligation, { claim }: Context): void {
    if (claim !== undefined && obligation.kind !== 'fault')
      stop(
        `the verifier does not cover a condition that ${obligation.kind === 'bound' ? 'loops' : 'reads'}`,
        obligation.at,
      );
    if (claim === undefined && !is(true, obligation.holds)) this.obligations.push(obligation);
  }

  *perform(action: Action, start: Arrival, context: Context): Recursion<Ending> {
    const { state, values } = start;
    const [first, second] = action.operands;
    this.table.spend(1);
    switch (action.kind) {
      case 'skip':
        return start;
      case 'produce':
        return { state, values: [this.value(action.value, context)] };
      case 'sequence':
      case 'pass': {
        const [own, count] = [first.source.length, countOf(action)];
        const inner = context.tails === none ? context : { ...context, tails: none };
        const middle = yield this.perform(first, { state, values: values.slice(0, own) }, inner);
        if (middle === undefined) return undefined;
        const kept = middle.values.slice(count);
        const handed = { state: middle.state, values: [...middle.values.slice(0, count), ...values.slice(own)] };
        const end = yield this.perform(second, handed, kept.length === 0 ? context : inner);
        return end && { state: end.state, values: [...kept, ...end.values] };
      }
      case 'bind': {
        const bound = { name: action.variable, item: values[0], outer: context.values };
        return yield this.perform(first, { state, values: values.slice(1) }, { ...context, values: bound });
      }
      case 'choice': {
        const [test, ...rest] = values;
        if (test.kind === 'constant')
          return yield this.perform(test.datum ? first : second, { state, values: rest }, context);
        const otherwise = copied(state, extended(state.path, not(test)));
        state.path = extended(state.path, test);
        return merged([
          yield this.perform(first, { state, values: rest }, context),
          yield this.perform(second, { state: otherwise, values: rest }, context),
        ]);
      }
      case 'fix':
        return yield this.fix(action, start, context);
      case 'recur': {
        const loop = lookUp(context.loops, action.variable) ?? reject(`${action.variable} is unbound`);
        if (lookUp(context.tails, action.variable) === loop) return void loop.again.push(start);
        const inner = { ...loop.context, handlers: context.handlers, claim: context.claim, tails: none };
        return yield this.nested(loop.action, loop.action.at, start, inner);
      }
      case 'operation':
        return yield* this.operation(action, start, context);
      case 'push':
      case 'compute':
      case 'shuffle':
      case 'hole':
        return reject('only a closed action of S has a weakest precondition', action.at);
    }
  }

  *nested(body: Action, at: Span | undefined, start: Arrival, context: Context): Recursion<Ending> {
    const { path } = start.state;
    const outer = this.running.get(body);
    const depth = outer === undefined ? 0 : outer.depth + (outer.path === path ? certain : 1);
    if (depth > this.bound) return this.cut('bound', 'recursion', at, start, context);
    this.running.set(body, { depth, path });
    const ending = yield this.perform(body, start, context);
    this.running.set(body, outer);
    return ending;
  }

  private truthOf(ending: Ending): Term {
    return ending === undefined ? this.table.constant(false) : and(ending.state.path.condition, ending.values[0]);
  }

  private value(root: Value, { values }: Context): Term {
    return fold<Value, Term>(root, operandsOf, (value, operands) => {
      if (value.kind === 'constant') return this.table.constant(value.datum);
      if (value.kind === 'computed') return applied(value.operator, operands);
      return lookUp(values, value.name) ?? reject(`${value.name} has no value`);
    });
  }

  /** Follows a path no further. Nothing is then proved unless no run takes it. */
  private cut(
    kind: 'bound' | 'uncovered',
    what: string,
    at: Span | undefined,
    from: Arrival,
    context: Context,
  ): undefined {
    this.oblige({ kind, what, at, path: from.state.path, holds: this.table.constant(false) }, context);
  }

  private *operation(action: Operation, start: Arrival, context: Context): Recursion<Ending> {
    const invocation = { action, state: start.state, values: start.values, context, execution: this };
    const [primitive, control] = [primitives.get(action.operator), controls.get(action.operator)];
    if (primitive !== undefined) return primitive(invocation);
    return control ? yield control(invocation) : this.cut('uncovered', action.operator.name, action.at, start, context);
  }

  private *fix(action: ActionOf<'fix'>, start: Arrival, context: Context): Recursion<Ending> {
    const loop: Loop = { action, context, again: [] };
    const name = action.variable;
    const inner = {
      ...context,
      loops: { name, item: loop, outer: context.loops },
      tails: { name, item: loop, outer: context.tails },
    };
    const head = headOf(action.operands[0]);
    const described = this.invariants && context.claim === undefined && head.invariants.length > 0;
    return yield described ? this.byInvariant(loop, head, start, inner) : this.unrolled(loop, start, inner);
  }

  /** Lisper's H(k) of wp5, with the guard that he omits: each round is entered only by the runs that went round. */
  private *unrolled({ action, again }: Loop, start: Arrival, context: Context): Recursion<Ending> {
    const endings: Ending[] = [];
    const escapes = (): number => {
      let count = 0;
      for (let handler = context.handlers; handler !== undefined; handler = handler.outer) count += handler.item.length;
      return count;
    };
    let rounds = 0;
    for (let next: Ending = start; next !== undefined; next = merged(again.splice(0))) {
      if (rounds > this.bound) {
        this.cut('bound', 'loop', action.at, next, context);
        break;
      }
      const escaped = escapes();
      const ending = yield this.perform(action.operands[0], next, context);
      endings.push(ending);
      rounds += ending === undefined && escapes() === escaped ? certain : 1;
    }
    return merged(endings);
  }

  /** One round stands for all: it starts from any state that the invariants allow, and must end in such a state. */
  private *byInvariant(loop: Loop, head: Head, start: Arrival, context: Context): Recursion<Ending> {
    for (const invariant of head.invariants) this.heads.add(invariant);
    yield this.atHead('established', head, start, context);
    const round = this.arbitrary(loop, start);
    yield this.atHead('assumed', head, round, context);
    const ending = yield this.perform(loop.action.operands[0], round, context);
    for (const arrival of loop.again) yield this.atHead('kept', head, arrival, context);
    return ending;
  }

  private *atHead(
    kind: 'established' | 'assumed' | 'kept',
    head: Head,
    here: Arrival,
    context: Context,
  ): Recursion<Ending> {
    const { state } = here;
    const values = head.variables.reduce((outer, name, i) => ({ name, item: here.values[i], outer }), context.values);
    for (const { operands, at } of head.invariants) {
      const holds = yield* this.holds(operands[0], { state, values: [] }, { ...context, values });
      if (kind === 'assumed') state.path = extended(state.path, holds, head.invariants[0].at);
      else this.oblige({ kind, path: state.path, holds, at }, context);
    }
    return here;
  }

  /** Forgets all that a round may change. */
  private arbitrary({ action, context }: Loop, { state, values }: Arrival): Arrival {
    let outermost = { action, context };
    // A round that calls a `fix` around this one may change whatever that does.
    while (outermost.action.calls.size > 0) outermost = present(outermost.context.loops).item;
    const { cells, arrays } = changesOf(outermost.action, (name) => lookUp(context.procedures, name)?.body);
    const unknown = (name: string): Term => this.table.cell(this.primed(name), 'arbitrary');
    for (const name of cells) state.cells.set(cellNamed(name, context), unknown(name));
    for (const name of arrays)
      state.arrays.set(name, { kind: 'unknown', name: this.primed(name), origin: 'arbitrary' });
    const zero = this.table.constant(0n);
    return {
      state,
      values: values.map(({ domain }) => (domain === 'Z' ? unknown('z') : compare('ne', unknown('t'), zero))),
    };
  }

  /** A new name: `x'`, then `x'2`. */
  private primed(name: string): string {
    const stem = name.replace(/[#'].*/, '') || 'z';
    const serial = (this.primes.get(stem) ?? 0) + 1;
    this.primes.set(stem, serial);
    return `${stem}'${serial === 1 ? '' : serial}`;
  }
}
