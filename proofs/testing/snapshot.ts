// All that can be seen of the heap after a run. Objects are numbered as they are met, so where they lie does not show,
// nor does garbage. A closure is known by what it does when it is enacted.
import { entry, present } from '../../theories/collections';
import { enact, type ClosureDatum } from '../../theories/extensions/closures';
import { fieldsOf, objectKinds, type HeapObject } from '../../theories/extensions/references';
import { follow } from '../../theories/model/scott';
import type { World } from '../../theories/model/world';
import { isHidden, subjectOf } from '../../theories/terms/action';
import { operation } from '../../theories/terms/build';
import type { Constructed } from '../../theories/terms/constructors';
import { datumOf, domainOf, elementOf, structureOf, type Datum, type Letter } from '../../theories/terms/domain';
import type { Domains } from '../../theories/terms/sort';
import { Failure } from '../../theories/text/diagnostic';

const most = { enacted: 6, parts: 2000 } as const;

export class Snapshot {
  private readonly objects = new Map<Datum, { readonly name: string; readonly domain: Letter }>();
  private readonly closures: (readonly [closure: Datum, domain: Letter])[] = [];
  private parts = 0;
  /** Whether the closures that are met are to be enacted. Two that are equal need not be one, so each counts. */
  private closing = true;

  /** With `hiding`, the variables that have hidden names are an implementation's own. */
  constructor(
    private readonly world: World<Datum>,
    private readonly hiding: boolean,
  ) {}

  values(row: Domains, data: readonly Datum[]): string {
    return data.map((datum, i) => this.value(row[i], datum)).join(' ') || '()';
  }

  /** The globals, and the objects that they or the values so far lead to. `store` tells what the cells hold. */
  rest(store: () => string): string {
    const before = this.heap();
    const calls: string[] = [];
    let shown = [`the store is ${store()}`, ...before];
    // Twice round, since a closure may keep count.
    for (let i = 0, alive = true; alive && i < Math.min(2 * this.closures.length, most.enacted); i++) {
      const [text, ended] = this.enacted(i % this.closures.length, i);
      calls.push(text);
      alive = ended;
      this.closing = false;
      const after = ended ? [`the store is ${store()}`, ...this.heap()] : [];
      calls.push(...after.filter((line) => !shown.includes(line)));
      [shown, this.closing] = [after, true];
    }
    return [before.length > 0 ? `, where ${before.join(', ')}` : '', ...calls].join('; then ');
  }

  private value(domain: Letter, datum: Datum): string {
    const { structure, show, name } = domainOf(domain);
    if (structure?.kind === 'data') {
      const { maker, fields } = elementOf<Constructed>(datum);
      if (++this.parts > most.parts) return '…';
      return fields.length === 0
        ? maker.name
        : `${maker.name}(${fields.map((field, i) => this.value(maker.fields[i], field)).join(', ')})`;
    }
    if (structure?.kind === 'closure')
      return this.closing ? `<closure ${this.closures.push([datum, domain])}>` : '<closure>';
    if (!structureOf(domain, ...objectKinds)) return show(datum);
    const isSample = elementOf<HeapObject>(datum).sample !== undefined;
    return isSample
      ? show(datum)
      : entry(this.objects, datum, () => ({ name: `<new ${name} ${this.objects.size + 1}>`, domain })).name;
  }

  private heap(): string[] {
    const { globals, copies } = this.world.heap();
    const byKey = <Item>([a]: readonly [string, Item], [b]: readonly [string, Item]): number => (a < b ? -1 : 1);
    const lines = [...globals]
      .sort(byKey)
      .flatMap(([key, { name, value }]) =>
        this.hiding && isHidden(name) ? [] : `${name} = ${this.value(key[0], value)}`,
      );
    const samples = [...copies].map(([sample, copy]) => {
      const [[{ owner }]] = present(sample.sample)();
      return [domainOf(owner).show(datumOf(sample)) + owner, { sample, copy, owner }] as const;
    });
    for (const [name, { sample, copy, owner }] of samples.sort(byKey))
      if (isChanged(sample, copy)) lines.push(`${name.slice(0, -1)} holds ${this.contents(owner, copy)}`);
    for (const [object, { name, domain }] of this.objects)
      lines.push(`${name} holds ${this.contents(domain, elementOf(object))}`);
    return lines;
  }

  private contents(owner: Letter, { parts }: HeapObject): string {
    const { element, size, has } = fieldsOf(owner);
    if (element.key === undefined) return this.value(element.element, parts.get(element) as Datum);
    const { key: domain } = element;
    const held = (key: Datum): boolean =>
      has
        ? (parts.get(has) as Map<Datum, Datum>).get(key) === true
        : BigInt(key) < (parts.get(present(size)) as bigint);
    // Nothing lists the keys of a map, so an object that is only a key cannot be seen.
    const seen = (key: Datum): boolean =>
      !structureOf(domain, ...objectKinds) || this.objects.has(key) || 'sample' in elementOf<HeapObject>(key);
    const pairs = [...((parts.get(element) as Map<Datum, Datum> | undefined) ?? [])].filter(([key]) => held(key));
    const named = pairs.filter(([key]) => seen(key)).map(([key, value]) => [this.value(domain, key), value] as const);
    const listed = named
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, value]) => `${key}: ${this.value(element.element, value)}`);
    return `{${[...listed, ...pairs.slice(named.length).map(() => '…')].join(', ')}}`;
  }

  private enacted(place: number, round: number): [text: string, ended: boolean] {
    const [closure, domain] = this.closures[place];
    const { source: declared, target, variadic } = present(structureOf(domain, 'closure'));
    const source = variadic ? declared.repeat(elementOf<ClosureDatum>(closure).arity) : declared;
    const given = Array.from(source, (each, i) => domainOf(each).simplest[(round + i + 1) % 2]);
    const call = `<closure ${place + 1}> on ${source === '' ? '()' : given.map((datum, i) => domainOf(source[i]).show(datum)).join(' ')}`;
    try {
      const end = follow(
        operation(enact, { annotation: { source: domain + source, target } }),
        [closure, ...given],
        this.world,
      );
      if (end.kind === 'give') return [`${call} gives ${this.values(target, end.values)}`, true];
      return [
        `${call} escapes to ${subjectOf(end.action)} carrying ${this.values(end.action.source, end.values)}`,
        true,
      ];
    } catch (error) {
      if (!(error instanceof Failure) || error.diagnostic.kind !== 'fault') throw error;
      return [`${call} faults: ${error.diagnostic.message}`, false];
    }
  }
}

/** Whether a run's copy of a sample no longer holds what the sample does. */
function isChanged({ sample }: HeapObject, { parts }: HeapObject): boolean {
  return present(sample)().some(([field, key, datum]) => {
    const part = parts.get(field);
    return !isSame(field.element, (key === undefined ? part : (part as Map<Datum, Datum>).get(key)) as Datum, datum);
  });
}

function isSame(domain: Letter, a: Datum, b: Datum): boolean {
  if (!structureOf(domain, 'data')) return Object.is(a, b);
  const [left, right] = [a, b].map(elementOf<Constructed>);
  return (
    left.maker === right.maker && left.fields.every((field, i) => isSame(left.maker.fields[i], field, right.fields[i]))
  );
}
