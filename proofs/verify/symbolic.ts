// The weakest-precondition model of S. An action means a substitution, from each place to a term over the initial
// store, together with the condition under which the action ends. Then wp(A, Q) is that condition and the substituted
// Q: `;` composes substitutions (wp3 and Proposition 1), and a choice merges two (wp4).
import { lookUp, present, type Bindings } from '../../theories/collections';
import { channelOf, uncaught } from '../../theories/extensions/escapes';
import { declarationsIn, scope } from '../../theories/extensions/scope';
import { enterBody, noScope, openScope } from '../../theories/model/scopes';
import type { Perform, Recursion, Step, StepOf } from '../../theories/model/step';
import { branch, closed, perform, rescue, resume, step, unfold } from '../../theories/model/step';
import { isOperation, subjectOf, type Action } from '../../theories/terms/action';
import { truths, type Domain } from '../../theories/terms/domain';
import { reject, stop } from '../../theories/text/diagnostic';
import type { Span } from '../../theories/text/source';
import { recurse, type Recursive } from '../../theories/traverse';
import { compare } from './arithmetic';
import { and, not, quantified } from './logic';
import { changesOf, headOf, type Head } from './loops';
import { beyondVerifier, cellNamed, Operations } from './operations';
import type { Arrival, Cell, Cells, Obligation, Path, PathState } from './state';
import { copied, extended, merged, pathOf } from './state';
import { is, type Term, type TermTable } from './terms';

export interface Method {
  /** How many rounds of a loop, or levels of a recursion, to unroll. */
  readonly bound: number;
  readonly invariants: boolean;
}

/** A `fix` that is running. Its calls in tail position gather in `again`, and together start the next round. */
interface RunningLoop {
  readonly recursion: Recursion<Term, Cells>;
  readonly again: Arrival[];
}

/** What waits for an action, as far as it matters here. */
interface Waiting {
  /** Where the escapes on each channel gather. */
  readonly handlers: Bindings<Arrival[]>;
  /** The loops that have nothing left to do when this action ends. */
  readonly tails: readonly RunningLoop[];
  /** Within a condition or an invariant: the variables of the quantifiers around. */
  readonly claim?: readonly string[];
}

/** How an action ends in the normal way, if any run of it does. */
type NormalEnd = Arrival | undefined;

type Task = Perform<Term, Cells>;
type Next<Kind> = StepOf<Term, Cells, Kind>;

/** A round in which a loop cannot end, or a call that follows no test, costs the solver little, and counts for less. */
const certain = 1 / 256;

const top: Waiting = { handlers: undefined, tails: [] };
const notLast = (waiting: Waiting): Waiting => (waiting.tails.length === 0 ? waiting : { ...waiting, tails: [] });
const newCell = (name: string): Cell => ({ name });

/** Follows the model's steps on terms. Where paths part it takes each in turn, and merges them where they meet again. */
export class Symbolic {
  readonly obligations: Obligation[] = [];
  /** The invariants that have been met at the head of a loop, which checks them itself. */
  readonly heads = new Set<Action>();
  /** For each body that is running, its latest entry. */
  private readonly running = new Map<Action, { readonly depth: number; readonly path: Path } | undefined>();
  private readonly primes = new Map<string, number>();

  constructor(
    readonly table: TermTable,
    private readonly method: Method,
  ) {}

  /** Follows a whole program, whose declared names are unique. */
  program(action: Action, { state, values }: Arrival): NormalEnd {
    return recurse(this.follow(perform(action, values, closed(openScope<Cell>(action, noScope))), state, top));
  }

  /** Whether a condition holds in a state. */
  condition(claim: Action, state: PathState): Term {
    return this.truthOf(recurse(this.claim(perform<Term, Cells>(claim, [], closed(noScope)), state, top)));
  }

  /** Follows a claim, and leaves the state as it is. */
  private claim(task: Task, state: PathState, { claim = [] }: Waiting): Recursive<NormalEnd> {
    return this.follow(task, copied(state, pathOf(this.table.constant(true))), { ...top, claim });
  }

  /** That a claim gives `tt`, without a fault. */
  private truthOf(ending: NormalEnd): Term {
    return ending === undefined ? this.table.constant(false) : and(ending.state.path.condition, ending.values[0]);
  }

  private oblige(obligation: Obligation, { claim }: Waiting): void {
    const { kind, holds, at } = obligation;
    if (claim === undefined && !is(true, holds)) this.obligations.push(obligation);
    if (claim !== undefined && kind !== 'fault')
      stop(`the verifier does not cover a condition that ${kind === 'bound' ? 'loops' : 'reads'}`, at);
  }

  /** Follows a path no further. Nothing is then proved unless no run takes it. */
  private cut(why: Pick<Obligation, 'kind' | 'what' | 'at'>, { path }: PathState, waiting: Waiting): undefined {
    this.oblige({ ...why, path, holds: this.table.constant(false) }, waiting);
  }

  private *follow(next: Step<Term, Cells>, state: PathState, waiting: Waiting): Recursive<NormalEnd> {
    while (next.kind === 'perform' && next.frame === undefined) {
      this.table.spend(1);
      const operations = new Operations(state, (obligation) => this.oblige(obligation, waiting));
      next = step(next, operations);
      if (!operations.alive) return undefined;
    }
    const { values } = next;
    switch (next.kind) {
      case 'give':
        return { state, values };
      case 'perform':
        return yield this.framed(next, state, waiting);
      case 'choose': {
        const [test] = values;
        if (test.kind === 'constant') return yield this.follow(branch(next, test.datum === true), state, waiting);
        const otherwise = copied(state, extended(state.path, not(test)));
        state.path = extended(state.path, test);
        return merged([
          yield this.follow(branch(next, true), state, waiting),
          yield this.follow(branch(next, false), otherwise, waiting),
        ]);
      }
      case 'enter':
        return yield this.enter(next, state, waiting);
      case 'scope':
      case 'call': {
        const [body, outer] = enterBody(next, newCell);
        const ending = yield next.kind === 'call'
          ? this.nested(body, next.action.at, state, waiting)
          : this.follow(body, state, waiting);
        // The cells of a scope that has ended are forgotten, so that states stay small.
        for (let own = body.environment.scope.cells; own !== undefined && own !== outer.cells; own = own.outer)
          ending?.state.cells.delete(own.item);
        return ending;
      }
      case 'escape': {
        const caught = lookUp(waiting.handlers, channelOf(next.action));
        return caught
          ? void caught.push({ state, values })
          : this.cut({ kind: 'fault', what: uncaught(next.action), at: next.action.at }, state, waiting);
      }
      case 'fault': {
        const what = (next.text ?? subjectOf(next.action)).trim();
        return this.cut({ kind: 'fault', what, at: next.action.at }, state, waiting);
      }
      case 'claim':
        // An invariant that is not at the head of a loop is checked where it stands.
        if (this.method.invariants && waiting.claim === undefined && !this.heads.has(next.action)) {
          const claim = perform(next.action.operands[0], [], next.environment);
          const holds = this.truthOf(yield this.claim(claim, state, waiting));
          this.oblige({ kind: 'established', path: state.path, holds, at: next.action.at }, waiting);
        }
        return { state, values };
      case 'close':
      case 'enact':
        return beyondVerifier(next.action);
      case 'quantify':
        return yield this.quantify(next, state, waiting);
      case 'unknown':
        return reject('only a closed action has a weakest precondition', next.action.at);
    }
  }

  /** An action, and then what waits for it. */
  private *framed(task: Task, state: PathState, waiting: Waiting): Recursive<NormalEnd> {
    const [frame, bare] = [present(task.frame), { ...task, frame: undefined }];
    if (frame.kind !== 'guard') {
      const ending = yield this.follow(bare, state, notLast(waiting));
      return ending && (yield this.follow(resume(frame, ending.values), ending.state, waiting));
    }
    const handlers = { name: channelOf(frame.action), item: new Array<Arrival>(), outer: waiting.handlers };
    const ending = yield this.follow(bare, state, { ...notLast(waiting), handlers });
    const escape = merged(handlers.item);
    return merged([escape && (yield this.follow(rescue(frame, escape.values), escape.state, waiting)), ending]);
  }

  /** Performs a body that may be running already, unless that would pass the bound. */
  private *nested(body: Task, at: Span | undefined, state: PathState, waiting: Waiting): Recursive<NormalEnd> {
    const { path } = state;
    const outer = this.running.get(body.action);
    const depth = outer === undefined ? 0 : outer.depth + (outer.path === path ? certain : 1);
    if (depth > this.method.bound) return this.cut({ kind: 'bound', what: 'recursion', at }, state, waiting);
    this.running.set(body.action, { depth, path });
    const ending = yield this.follow(body, state, notLast(waiting));
    this.running.set(body.action, outer);
    return ending;
  }

  private *quantify(
    { action, environment, quantifier, text }: Next<'quantify'>,
    state: PathState,
    waiting: Waiting,
  ): Recursive<NormalEnd> {
    if (waiting.claim === undefined) return this.cut({ kind: 'fault', what: text, at: action.at }, state, waiting);
    const [[body], claim] = [action.operands, [...waiting.claim]];
    const written = isOperation(body, scope) ? declarationsIn(body.operands[0]).map(subjectOf) : [];
    const variables = Array.from(body.source, (_, i) => {
      const stem = written[i]?.replace(/#.*/, '') || 'k';
      let name = stem;
      for (let serial = 1; claim.includes(name); serial++) name = stem + serial;
      claim.push(name);
      return this.table.cell(name, 'bound');
    });
    const holds = this.truthOf(yield this.claim(perform(body, variables, environment), state, { ...top, claim }));
    const whole = variables.reduceRight((inner, variable) => quantified(quantifier, variable, inner), holds);
    return { state, values: [whole] };
  }

  private *enter(
    { recursion, values, again }: Next<'enter'>,
    state: PathState,
    waiting: Waiting,
  ): Recursive<NormalEnd> {
    const { action, environment } = recursion;
    const running = waiting.tails.find((loop) => loop.recursion === recursion);
    if (running !== undefined) return void running.again.push({ state, values });
    if (again) return yield this.nested(perform(action, values, environment), action.at, state, waiting);

    const [loop, head] = [{ recursion, again: [] }, headOf(action.operands[0])];
    const start = { state, values };
    const inner = { ...waiting, tails: [...waiting.tails, loop] };
    const described = this.method.invariants && waiting.claim === undefined && head.invariants.length > 0;
    return yield described ? this.byInvariant(loop, head, start, inner) : this.unrolled(loop, start, inner);
  }

  /** Lisper's H(k) of wp5, with the guard that he omits: each round is entered only by the runs that went round. */
  private *unrolled({ recursion, again }: RunningLoop, start: Arrival, waiting: Waiting): Recursive<NormalEnd> {
    const endings: NormalEnd[] = [];
    const escapes = (): number => {
      let count = 0;
      for (let handler = waiting.handlers; handler !== undefined; handler = handler.outer) count += handler.item.length;
      return count;
    };
    let rounds = 0;
    for (let next: NormalEnd = start; next !== undefined; next = merged(again.splice(0))) {
      if (rounds > this.method.bound) {
        this.cut({ kind: 'bound', what: 'loop', at: recursion.action.at }, next.state, waiting);
        break;
      }
      const escaped = escapes();
      const ending = yield this.follow(unfold(recursion, next.values), next.state, waiting);
      endings.push(ending);
      rounds += ending === undefined && escapes() === escaped ? certain : 1;
    }
    return merged(endings);
  }

  /** One round stands for all: it starts from any state that the invariants allow, and must end in such a state. */
  private *byInvariant(loop: RunningLoop, head: Head, start: Arrival, waiting: Waiting): Recursive<NormalEnd> {
    for (const invariant of head.invariants) this.heads.add(invariant);
    yield this.atHead('established', loop, head, start, waiting);
    const round = this.arbitrary(loop, start);
    yield this.atHead('assumed', loop, head, round, waiting);
    const ending = yield this.follow(unfold(loop.recursion, round.values), round.state, waiting);
    for (const arrival of loop.again) yield this.atHead('kept', loop, head, arrival, waiting);
    return ending;
  }

  private *atHead(
    kind: 'established' | 'assumed' | 'kept',
    { recursion }: RunningLoop,
    head: Head,
    here: Arrival,
    waiting: Waiting,
  ): Recursive<NormalEnd> {
    const [{ state }, { environment }] = [here, unfold(recursion, [])];
    const values = head.variables.reduce(
      (outer, name, i) => ({ name, item: here.values[i], outer }),
      environment.values,
    );
    for (const { operands, at } of head.invariants) {
      const claim = perform(operands[0], [], { ...environment, values });
      const holds = this.truthOf(yield this.claim(claim, state, waiting));
      if (kind === 'assumed') state.path = extended(state.path, holds, head.invariants[0].at);
      else this.oblige({ kind, path: state.path, holds, at }, waiting);
    }
    return here;
  }

  /** Forgets all that a round may change. */
  private arbitrary({ recursion }: RunningLoop, { state, values }: Arrival): Arrival {
    const { scope: around } = recursion.environment;
    let outermost = recursion;
    // A round that calls a `fix` around this one may change whatever that does.
    while (outermost.action.calls.size > 0) outermost = present(outermost.environment.recursions).item;
    const { cells, arrays } = changesOf(outermost.action, around);
    const unknown = (name: string, domain?: Domain): Term => this.table.cell(this.primed(name), 'arbitrary', domain);
    for (const name of cells) state.cells.set(cellNamed(name, around), unknown(name));
    for (const name of arrays)
      state.arrays.set(name, { kind: 'unknown', name: this.primed(name), origin: 'arbitrary' });
    // Conditions have no variables for truth values.
    const any = (domain: Domain): Term =>
      domain === truths ? compare('ne', unknown(domain.stem), this.table.constant(0n)) : unknown(domain.stem, domain);
    return { state, values: values.map(({ domain }) => any(domain)) };
  }

  /** A new name: `x'`, then `x'2`. */
  private primed(name: string): string {
    const stem = name.replace(/[#'].*/, '') || 'z';
    const serial = (this.primes.get(stem) ?? 0) + 1;
    this.primes.set(stem, serial);
    return `${stem}'${serial === 1 ? '' : serial}`;
  }
}
