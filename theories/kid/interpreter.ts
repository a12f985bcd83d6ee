// The non-strict interpreter of section 4.3. Where the paper substitutes into a copy of the term, this gives each
// variable a future and lets each statement wait for the futures that it needs.
import { last, present } from '../collections';
import { blaming, type Diagnostic } from '../text/diagnostic';
import { abridged, counted } from '../text/wording';
import { Accesses } from './accesses';
import { Agenda, future, isKind, levelOf, type Future, type KidEnvironment, type KidValue } from './dataflow';
import { libraryFunction } from './library';
import { delta, error, isStrict, nil, top } from './primitives';
import { inconsistent, unfold, type Printable } from './printable';
import { isVariable, type Atom, type Block, type Statement } from './term';

export interface Evaluation {
  /** One for each result of the program. */
  readonly values: readonly Printable[];
  /** The limit that ended the run, if one did. The values are then only a part of the answer. */
  readonly limit?: 'steps' | 'memory';
  /** Why the answer is ⊤. */
  readonly clash?: Diagnostic;
  /** The first operation that was given operands of the wrong type. It has no value. */
  readonly illTyped?: Diagnostic;
}

/** Structures made, and statements that wait. */
const mostHeld = 2_000_000;

class Interpreter {
  private readonly agenda = new Agenda();
  private readonly accesses = new Accesses(this.agenda, {
    clash: (statement) => this.inconsistent('this place is stored to twice', statement),
    illTyped: (statement, operands) => this.misapplied(statement, operands),
  });
  private allocated = 0;
  private limit: Evaluation['limit'];
  private clash: Diagnostic | undefined;
  private illTyped: Diagnostic | undefined;

  constructor(private steps: number) {}

  run(program: Block): Evaluation {
    const results = program.results.map(() => future());
    this.enter(program, { futures: new Map(), outer: undefined }, results);
    do this.agenda.drain(() => this.clash !== undefined);
    while (this.clash === undefined && this.accesses.matchBlocked());
    const { clash, illTyped, limit } = this;
    if (clash !== undefined) return { values: results.map(() => inconsistent), clash };
    return { values: results.map(({ value }) => unfold(value, levelOf)), limit, illTyped };
  }

  private inconsistent(message: string, statement?: Statement): void {
    this.clash ??= { kind: 'fault', message: `the answer is ⊤: ${message}`, at: statement?.at };
  }

  private stuck(message: string, { at }: Statement): void {
    this.illTyped ??= { kind: 'fault', message, at };
  }

  /** `Error` has every type, and no rule takes it. */
  private misapplied(statement: Statement, operands: readonly KidValue[]): void {
    if (operands.includes(error) || this.illTyped !== undefined) return;
    const shown = operands.map((value) => (isKind(value, 'array') ? 'Array' : abridged(levelOf(value)?.label ?? '')));
    this.stuck(`${statement.form} cannot take ${shown.join(' and ')}`, statement);
  }

  private futureOf(atom: Atom, frame: KidEnvironment, statement?: Statement): Future {
    if (atom === top) this.inconsistent('the program says so', statement);
    if (!isVariable(atom)) return future(atom);
    let found: Future | undefined;
    for (let at: KidEnvironment | undefined = frame; at && !found; at = at.outer) found = at.futures.get(atom);
    return present(found);
  }

  /** A result that the block binds is computed straight into its destination, so a tail call leaves nothing behind. */
  private enter({ statements, results }: Block, frame: KidEnvironment, destinations: readonly Future[]): void {
    const wanted = new Map(results.map((result, i) => [result, destinations[i]]));
    for (const { targets } of statements) {
      for (const target of targets) frame.futures.set(target, wanted.get(target) ?? future());
    }
    results.forEach((result, i) => {
      const found = this.futureOf(result, frame);
      if (found !== destinations[i]) this.agenda.forward(found, destinations[i]);
    });
    for (const statement of statements) this.execute(statement, frame);
  }

  /** Counts a step, and does it in its turn. */
  private step(work: () => void): void {
    if (this.allocated + this.agenda.pending > mostHeld) this.limit ??= 'memory';
    if (this.steps-- <= 0) this.limit ??= 'steps';
    if (this.limit === undefined) this.agenda.later(work);
  }

  private functionOf(value: KidValue): KidValue {
    const body = isKind(value, 'constant') ? libraryFunction(value)?.blocks[0] : undefined;
    return body === undefined ? value : { kind: 'closure', body, frame: undefined };
  }

  private call(statement: Statement, callee: Future, given: readonly Future[], targets: readonly Future[]): void {
    this.agenda.when(callee, (value) => {
      const closure = this.functionOf(value);
      if (!isKind(closure, 'closure')) return this.misapplied(statement, [value]);
      const { parameters, results } = closure.body;
      if (parameters.length !== given.length || results.length !== targets.length) {
        const shape = (n: number, m: number): string => `${counted(n, 'argument')} and ${counted(m, 'result')}`;
        const [has, used] = [shape(parameters.length, results.length), shape(given.length, targets.length)];
        return this.stuck(`a function of ${has} is called with ${used}`, statement);
      }
      const futures = new Map<Atom, Future>(parameters.map((parameter, i) => [parameter, given[i]]));
      const work = (): void => this.enter(closure.body, { futures, outer: closure.frame }, targets);
      // A loop counts its rounds, not the calls that make them up.
      if (statement.form.endsWith('Loop')) this.agenda.later(work);
      else this.step(work);
    });
  }

  private apply(statement: Statement, [callee, argument]: readonly Future[], target: Future): void {
    this.agenda.when(callee, (value) => {
      const known = this.functionOf(value);
      const arity = isKind(known, 'closure') ? known.body.parameters.length : 0;
      const partial = isKind(known, 'partial') ? known : { callee, arity, given: [] };
      const given = [...partial.given, argument];
      if (partial.arity === 0) this.misapplied(statement, [value]);
      else if (given.length === partial.arity) this.call(statement, partial.callee, given, [target]);
      else this.agenda.fill(target, { ...partial, kind: 'partial', given });
    });
  }

  private compute(statement: Statement, form: string, operands: readonly Future[], target: Future): void {
    const [first, second = first] = operands;
    this.agenda.when(first, (a) =>
      this.agenda.when(second, (b) => {
        const result = form === '*' ? blaming(statement.at, () => delta(form, [a, b])) : delta(form, [a, b]);
        if (result !== undefined) this.agenda.fill(target, result);
        else this.misapplied(statement, first === second ? [a] : [a, b]);
      }),
    );
  }

  private loop(statement: Statement, operands: readonly Future[], targets: readonly Future[]): void {
    const fixed = operands.slice(0, statement.form === 'WLoop' ? 2 : 3);
    const now = operands.slice(fixed.length, -1);
    const round = (): void => {
      const [next, more] = [now.map(() => future()), future()];
      if (statement.form === 'WLoop') {
        this.call(statement, fixed[1], now, next);
        this.call(statement, fixed[0], next, [more]);
      } else {
        this.call(statement, fixed[2], now, next.slice(1));
        this.compute(statement, '+', [now[0], fixed[1]], next[0]);
        this.compute(statement, '<', [next[0], fixed[0]], more);
      }
      this.loop(statement, [...fixed, ...next, more], targets);
    };
    this.agenda.when(last(operands), (more) => {
      if (more === true) this.step(round);
      else if (more === false) now.forEach((value, i) => this.agenda.forward(value, targets[i]));
      else this.misapplied(statement, [more]);
    });
  }

  private allocate(target: Future, value: KidValue): void {
    this.allocated++;
    this.agenda.fill(target, value);
  }

  private execute(statement: Statement, frame: KidEnvironment): void {
    const { agenda } = this;
    const { form, blocks } = statement;
    const futures = (atoms: readonly Atom[]): Future[] => atoms.map((atom) => this.futureOf(atom, frame, statement));
    const [operands, targets] = [futures(statement.atoms), futures(statement.targets)];
    const [[first, second, third], [target]] = [operands, targets];
    if (isStrict(form)) return this.compute(statement, form, operands, target);

    const choose = (arm: number): void => agenda.later(() => this.enter(blocks[arm], frame, targets));
    const give = (parts: readonly Future[]): void => parts.forEach((part, i) => agenda.forward(part, targets[i]));
    const access = (structure: Future, index: Future | number, other: Future, stores: boolean): void =>
      this.accesses.perform({ statement, structure, index, other, stores });

    switch (form) {
      case 'atoms':
        return give(operands);
      case 'block':
        return choose(0);
      case 'lambda':
        return agenda.fill(target, { kind: 'closure', body: blocks[0], frame });
      case 'Bool_case':
        return agenda.when(first, (test) =>
          typeof test === 'boolean' ? choose(test ? 0 : 1) : this.misapplied(statement, [test]),
        );
      case 'List_case':
        return agenda.when(first, (list) =>
          list === nil ? choose(0) : isKind(list, 'list') ? choose(1) : this.misapplied(statement, [list]),
        );
      case 'Ap':
        return this.call(statement, first, operands.slice(1), targets);
      case 'Apply':
      case 'Apply_pe':
        return this.apply(statement, operands, target);
      case 'Apply_i': {
        const [arity, given] = [Number(second.value), operands.slice(2)];
        return agenda.fill(target, { kind: 'partial', callee: first, arity, given });
      }
      case 'WLoop':
      case 'FLoop':
        return this.loop(statement, operands, targets);
      case 'Make_tuple':
        return this.allocate(target, { kind: 'tuple', parts: operands });
      case 'Detuple':
        return agenda.when(first, (tuple) =>
          isKind(tuple, 'tuple') && tuple.parts.length === targets.length
            ? give(tuple.parts)
            : this.misapplied(statement, [tuple]),
        );
      case 'Open_cons':
      case 'Cons':
        this.allocate(target, { kind: 'list', head: future(), tail: future() });
        return operands.forEach((part, i) => access(target, i + 1, part, true));
      case 'I_array':
        return this.allocate(target, { kind: 'array', elements: new Map(), bounds: first });
      case 'Bounds':
        return agenda.when(first, (array) =>
          isKind(array, 'array') ? give([array.bounds]) : this.misapplied(statement, [array]),
        );
      case 'Cons_1':
      case 'Cons_2':
        return access(first, Number(form.at(-1)), target, false);
      case 'Cons_store_1':
      case 'Cons_store_2':
        return access(first, Number(form.at(-1)), second, true);
      case 'P_select':
        return access(first, second, target, false);
      case 'P_store':
        return access(first, second, third, true);
      case 'Top_s':
        return this.inconsistent('the program says so', statement);
      case 'Store_error':
        return undefined;
      case 'Do':
        return this.stuck('Do stands for an action, which Kid cannot perform', statement);
    }
    return form satisfies never;
  }
}

/** Runs a closed term. A step is one call of a function, or one round of a loop. */
export function interpret(program: Block, steps = Infinity): Evaluation {
  return new Interpreter(steps).run(program);
}
