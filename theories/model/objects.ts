// The heap of a run in the model. An object that nothing can reach is collected as any of JavaScript's is.
import { entry, lookUp, present } from '../collections';
import type { HeapObject } from '../extensions/references';
import { variableDomain } from '../extensions/variables';
import { limitMessages, limits } from '../limits';
import { subjectOf, type Operation } from '../terms/action';
import { datumOf, elementOf, truths, type Datum, type Letter } from '../terms/domain';
import type { Field, Heap } from '../terms/meaning';
import { stop } from '../text/diagnostic';
import type { Place, Scope } from './scopes';

/** What the heap needs of the world around it. */
export interface HeapSurroundings<V> {
  constant(domain: Letter, datum: Datum): V;
  datum(value: V): Datum;
  /** The operation in hand, and its scope. */
  place(): readonly [Operation, Scope<Place<V>>];
  put(place: Place<V>, value: V): void;
}

export class ModelHeap<V> implements Heap<V> {
  /** By domain, and then name. */
  readonly globals = new Map<string, Place<V>>();
  /** This run's copy of each sample that it has touched. */
  readonly copies = new Map<HeapObject, HeapObject>();

  constructor(private readonly world: HeapSurroundings<V>) {}

  create(domain: Letter): V {
    return this.world.constant(domain, datumOf({ parts: new Map() } satisfies HeapObject));
  }

  get(field: Field, object: V, key?: V): V {
    const part = this.own(object).parts.get(field);
    const value = key === undefined ? part : (part as Map<Datum, V> | undefined)?.get(this.world.datum(key));
    return (value as V | undefined) ?? this.world.constant(field.element, present(field.blank));
  }

  set(field: Field, object: V, key: V | undefined, value: V): void {
    write(this.own(object), field, key === undefined ? undefined : this.world.datum(key), value);
  }

  declare(value: V): void {
    const [action, scope] = this.world.place();
    const [name, item] = [keyOf(action), { name: subjectOf(action), value }];
    this.world.put(item, value);
    if (scope.outermost) this.globals.set(name, item);
    else scope.variables = { name, item, outer: scope.variables };
  }

  isDefined(): V {
    return this.world.constant(truths.letter, this.variable() !== undefined);
  }

  lookUp(): V {
    return present(this.variable()).value;
  }

  rebind(value: V): void {
    this.world.put(present(this.variable()), value);
  }

  private variable(): Place<V> | undefined {
    const [action, scope] = this.world.place();
    const key = keyOf(action);
    return lookUp(scope.variables, key) ?? this.globals.get(key);
  }

  private own(value: V): HeapObject {
    const object = elementOf<HeapObject>(this.world.datum(value));
    const { sample } = object;
    if (sample === undefined) return object;
    return entry(this.copies, object, () => {
      const copy = { parts: new Map() };
      for (const [field, key, datum] of sample()) write(copy, field, key, this.world.constant(field.element, datum));
      return copy;
    });
  }
}

const keyOf = (action: Operation): string => variableDomain(action) + subjectOf(action);

function write({ parts }: HeapObject, field: Field, key: Datum | undefined, value: unknown): void {
  if (key === undefined) return void parts.set(field, value);
  const table = entry(parts, field, () => new Map()) as Map<Datum, unknown>;
  if (table.size >= limits.objectSize && !table.has(key)) stop(limitMessages.object);
  table.set(key, value);
}
