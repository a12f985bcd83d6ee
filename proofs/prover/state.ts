// The state of a symbolic run, as the meaning of an operator sees it.
import { present } from '../../theories/collections';
import { arity } from '../../theories/extensions/closures';
import { distinct, same } from '../../theories/extensions/references';
import { concatenation } from '../../theories/extensions/texts';
import type { Interpretation } from '../../theories/model/step';
import type { Operation } from '../../theories/terms/action';
import { integers, truths, type Datum, type Domain } from '../../theories/terms/domain';
import type { Scan, State } from '../../theories/terms/meaning';
import { spellingOf } from '../../theories/terms/spelling';
import type { Value } from '../../theories/terms/value';
import type { ValueOperator } from '../../theories/terms/value-operators';
import { keyOf } from './aliasing';
import { read, streams, type Configuration, type Location, type SymbolicScope } from './configuration';
import { areApart, SymbolicHeap } from './heap';
import { cases, type Path, type Term } from './terms';
import type { Universe } from './universe';

/** One way that a run can go. */
export interface Run extends Configuration {
  readonly path: Path;
}

/** Takes one step from a branch. Where the step may fault, the run forks. */
export class SymbolicState implements Interpretation<Term, SymbolicScope>, State<Term> {
  state: Run['state'];
  path: Path;
  young: readonly Term[];
  readonly faults: Run[] = [];
  /** Whether some run gets past all those faults. */
  alive = true;
  private action!: Operation;
  private scope!: SymbolicScope;

  constructor(
    from: Run,
    private readonly universe: Universe,
  ) {
    ({ state: this.state, path: this.path, young: this.young = [] } = from);
  }

  stateFor(action: Operation, scope: SymbolicScope): State<Term> {
    [this.action, this.scope] = [action, scope];
    return this;
  }

  unknown({ kind, name, domain }: Extract<Value, { name: string }>, operands: readonly Term[]): Term {
    return this.universe.terms.symbol(`${kind === 'hole' ? 'value' : kind} ${name}`, domain, operands);
  }

  constant(domain: Domain, datum: Datum): Term {
    return this.universe.terms.constant(domain, datum);
  }

  apply(operator: ValueOperator, operands: readonly Term[]): Term {
    const [[a, b], { terms, closures }] = [operands, this.universe];
    const isIdentity = operator.family === same || operator.family === distinct;
    if (isIdentity && (a === b || areApart(a, b, this.young)))
      return terms.constant(truths, (a === b) === (operator.family === same));
    const count = operator.family === arity ? closures?.arityOf(a) : undefined;
    return count === undefined ? terms.apply(operator, operands) : terms.constant(integers, BigInt(count));
  }

  require(test: Term, message: string): void {
    const ways = this.alive ? cases(test, this.path) : [];
    const control = { kind: 'fault', message: keyOf('text', [message]), values: [] } as const;
    this.alive = ways.some(([holds]) => holds);
    for (const [holds, path] of ways) {
      if (holds) this.path = path;
      else this.faults.push({ control, frames: undefined, state: this.state, path });
    }
  }

  contents(): Term {
    return read(this, this.cell());
  }

  assign(value: Term): void {
    this.set(this.cell(), value);
  }

  element(index: Term): Term {
    return this.universe.terms.select(read(this, this.universe.subject(this.action)), index);
  }

  store(index: Term, value: Term): void {
    const array = this.universe.subject(this.action);
    this.set(array, this.universe.terms.store(read(this, array), index, value));
  }

  /** The input is a position in a stream of which nothing is known but what the scans say of themselves. */
  read({ name, domain, range, consumes }: Scan): Term {
    const [{ terms }, input, after] = [this.universe, read(this, streams.input), `after ${name}`];
    if (consumes === 'always' || (consumes === 'once' && input.name !== after))
      this.set(streams.input, terms.symbol(after, integers.letter, [input]));
    const [low, high] = range?.map(integers.solver.write) ?? [];
    return terms.symbol(name, domain.letter, [input], range && ((self) => `(<= ${low} ${self} ${high})`));
  }

  /** The output is whatever it was, with bytes, unknown numerals and unknown texts put after it. */
  write(as: 'numeral' | 'byte' | 'text', value: Term): void {
    if (as !== 'byte' && value.datum !== undefined) return this.spell(String(value.datum));
    if (value.operator === concatenation) return value.operands.forEach((part) => this.write(as, part));
    this.set(
      streams.output,
      this.universe.terms.symbol(`with ${as}`, integers.letter, [read(this, streams.output), value]),
    );
  }

  writeText(): void {
    for (const piece of spellingOf(this.action.indices)) {
      if (typeof piece === 'string') this.spell(piece);
      else this.write('text', this.universe.terms.symbol(`text ${piece.unknown}`, integers.letter));
    }
  }

  heap(): SymbolicHeap {
    const { action, scope, universe } = this;
    return new SymbolicHeap(this, universe.terms, {
      action,
      subject: universe.subject(action),
      variables: present(scope.variables),
    });
  }

  set(location: Location, term: Term): void {
    this.state = new Map(this.state).set(location, term);
  }

  private spell(text: string): void {
    for (const byte of new TextEncoder().encode(text)) this.write('byte', this.constant(integers, BigInt(byte)));
  }

  private cell(): Location {
    return this.universe.locate(this.universe.subject(this.action), this.scope);
  }
}
