// The state of a run in the model.
import { entry, lazy, lookUp } from '../collections';
import { watchHeap } from '../heap';
import { limitMessages, limits, outOfSteps } from '../limits';
import { subjectOf, type Operation, type Origin } from '../terms/action';
import { integers, type Datum, type Domain, type Letter } from '../terms/domain';
import type { ByteStream, Scan, State } from '../terms/meaning';
import type { ValueOperator } from '../terms/value-operators';
import { fault, reject, stop } from '../text/diagnostic';
import { ModelHeap } from './objects';
import { memoryHost, type Host, type Memory, type Setup } from './run';
import { noScope, type Place, type Scope } from './scopes';
import type { Interpretation } from './step';

/** How a model represents values. One that records dataflow wraps each datum with its origin. */
export interface Carrier<V> {
  readonly constant: (datum: Datum, domain: Letter) => V;
  readonly computed: (result: Datum, operator: ValueOperator, operands: readonly V[]) => V;
  /** What an operation has read, and gives. */
  readonly input: (datum: Datum, action: Operation) => V;
  /** What a place holds before any assignment. */
  readonly initial: (place: string, datum: bigint) => V;
  /** What a place holds once `action` has assigned a value to it, in the stead of the `former` one. */
  readonly assigned: (place: string, value: V, action: Operation, former: V) => V;
  readonly datum: (value: V) => Datum;
}

function streamOf(host: Host): ByteStream {
  let [bytes, offset, ended] = [new Uint8Array(), 0, false];
  return {
    peek: (ahead = 0) => {
      while (offset + ahead >= bytes.length && !ended) {
        const [rest, more] = [bytes.subarray(offset), host.read()];
        [bytes, offset, ended] = [new Uint8Array(rest.length + (more?.length ?? 0)), 0, more === undefined];
        bytes.set(rest);
        bytes.set(more ?? [], rest.length);
      }
      return bytes[offset + ahead] ?? -1;
    },
    advance: () => void offset++,
    now: host.now ?? (() => performance.now() / 1000),
  };
}

/** One for all worlds: its first use reads the system's limits, and the checker makes thousands of worlds. */
const checkHeap = watchHeap(() => stop(limitMessages.memory));

const encoder = new TextEncoder();

export class World<V> implements Interpretation<V, Scope<Place<V>>>, State<V> {
  readonly input: ByteStream;
  /** The cells of the store that the run was given or has met; and likewise the elements. */
  readonly cells = new Map<string, Place<V>>();
  readonly arrays = new Map<string, Map<bigint, Place<V>>>();
  steps = 0;
  /** The latest call of one of the definition's own procedures. */
  caller: Origin | undefined;
  private readonly host: Host;
  private elements = 0;
  /** The operation in hand, and its scope. */
  protected action!: Operation;
  private scope: Scope<Place<V>> = noScope;

  constructor(
    readonly carrier: Carrier<V>,
    private readonly setup: Setup,
  ) {
    this.host = setup.host ?? memoryHost();
    this.input = streamOf(this.host);
    setup.store?.forEach((_, name) => this.cell(name));
    setup.arrays?.forEach((given, array) => given.forEach((_, index) => this.place(array, index)));
  }

  stateFor(action: Operation, scope: Scope<Place<V>>): State<V> {
    this.action = action;
    this.scope = scope;
    return this;
  }

  unknown({ name }: { readonly name: string }): never {
    return reject(`${name} has no value`);
  }

  constant({ letter }: Domain, datum: Datum): V {
    return this.carrier.constant(datum, letter);
  }

  apply(operator: ValueOperator, operands: readonly V[]): V {
    return this.carrier.computed(operator.compute(...operands.map(this.carrier.datum)), operator, operands);
  }

  require(test: V, message: string): void {
    if (!this.carrier.datum(test)) this.fault(message, this.action);
  }

  contents(): V {
    return this.cell(subjectOf(this.action)).value;
  }

  assign(value: V): void {
    this.put(this.cell(subjectOf(this.action)), value);
  }

  element(index: V): V {
    return this.place(subjectOf(this.action), this.integer(index)).value;
  }

  store(index: V, value: V): void {
    this.put(this.place(subjectOf(this.action), this.integer(index)), value);
  }

  /** What an operation reads only to test it, or to pass over it, is no input of the run. */
  read({ domain, consumes, run }: Scan): V {
    const [datum, given] = [run(this.input), this.action.target === domain.letter && consumes !== 'once'];
    return given ? this.carrier.input(datum, this.action) : this.constant(domain, datum);
  }

  write(as: 'numeral' | 'byte' | 'text', value: V): void {
    const n = this.carrier.datum(value);
    this.host.write(as === 'byte' ? Uint8Array.of(Number(n)) : encoder.encode(String(n)));
  }

  writeText(): void {
    this.host.write(encoder.encode(subjectOf(this.action)));
  }

  readonly heap = lazy(
    () =>
      new ModelHeap<V>({
        constant: (domain, datum) => this.carrier.constant(datum, domain),
        datum: this.carrier.datum,
        place: () => [this.action, this.scope],
        put: (place, value) => this.put(place, value),
      }),
  );

  fault(message: string, { at }: Operation): never {
    return fault(message, at?.inHelper ? this.caller : at);
  }

  newCell = (name: string): Place<V> => ({ name, value: this.constant(integers, 0n) });

  /** Counts one step against the limit. */
  tick(): void {
    if (++this.steps > (this.setup.steps ?? Infinity)) outOfSteps(this.steps - 1);
    if (this.steps % 128 === 0) checkHeap();
  }

  /** Elements that are 0 are left out. */
  memory(): Pick<Memory, 'store'> & { readonly arrays: () => Memory['arrays'] } {
    const contents = <Key>(places: Map<Key, Place<V>>): [Key, bigint][] =>
      [...places].map(([key, { value }]) => [key, this.integer(value)]);
    const filled = (): [string, Map<bigint, bigint>][] =>
      [...this.arrays].map(([name, places]) => [name, new Map(contents(places).filter(([, n]) => n !== 0n))]);
    return {
      store: new Map(contents(this.cells)),
      arrays: () => new Map(filled().filter(([, array]) => array.size > 0)),
    };
  }

  private integer(value: V): bigint {
    return BigInt(this.carrier.datum(value));
  }

  private initial(name: string, datum = 0n): Place<V> {
    return { name, value: this.carrier.initial(name, datum) };
  }

  /** The nearest declared cell of that name, or else the store's. */
  private cell(name: string): Place<V> {
    return (
      lookUp(this.scope.cells, name) ?? entry(this.cells, name, () => this.initial(name, this.setup.store?.get(name)))
    );
  }

  private place(array: string, index: bigint): Place<V> {
    const places = entry(this.arrays, array, () => new Map<bigint, Place<V>>());
    return entry(places, index, () => {
      if (++this.elements > limits.scatteredElements) stop(limitMessages.arrays);
      return this.initial(`${array}[${index}]`, this.setup.arrays?.get(array)?.get(index));
    });
  }

  private put(place: Place<V>, value: V): void {
    place.value = this.carrier.assigned(place.name, value, this.action, place.value);
  }
}
