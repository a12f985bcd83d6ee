// The interpreter's memory: futures, which are filled once, and work that waits for them.
import { entry } from '../collections';
import type { Constant } from './primitives';
import { arrayLevel, constantLevel, functionLevel, tupleLevel, type Level } from './printable';
import type { Atom, Block } from './term';

export interface KidEnvironment {
  readonly futures: Map<Atom, Future>;
  readonly outer: KidEnvironment | undefined;
}

export type KidValue =
  | bigint
  | boolean
  | Constant
  | { readonly kind: 'list'; readonly head: Future; readonly tail: Future }
  | { readonly kind: 'array'; readonly bounds: Future; readonly elements: Map<bigint, Future> }
  | { readonly kind: 'tuple'; readonly parts: readonly Future[] }
  | { readonly kind: 'closure'; readonly body: Block; readonly frame: KidEnvironment | undefined }
  | { readonly kind: 'partial'; readonly callee: Future; readonly arity: number; readonly given: readonly Future[] };

export interface Future {
  value: KidValue | undefined;
  /** The future that it is bound to, as by `x = y`, while that has no value. */
  source: Future | undefined;
  waiting: ((value: KidValue) => void)[] | undefined;
}

export function future(value?: KidValue): Future {
  return { value, source: undefined, waiting: undefined };
}

/** A list's places are 1 and 2, and an array's are at integers. Nothing else has any. */
export function element(whole: KidValue, index: KidValue | number): Future | undefined {
  if (typeof index === 'number') return isKind(whole, 'list') ? (index === 1 ? whole.head : whole.tail) : undefined;
  return isKind(whole, 'array') && typeof index === 'bigint' ? entry(whole.elements, index, future) : undefined;
}

export function isKind<Kind extends Extract<KidValue, object>['kind']>(
  value: KidValue | undefined,
  kind: Kind,
): value is Extract<KidValue, object> & { readonly kind: Kind } {
  return typeof value === 'object' && value.kind === kind;
}

/** Work is done in the order in which it became possible, so whatever diverges holds nothing else up. */
export class Agenda {
  private next: (() => void)[] = [];
  /** How much work is waiting, for a value or for its turn. */
  pending = 0;

  later(work: () => void): void {
    this.pending++;
    this.next.push(work);
  }

  when(awaited: Future, work: (value: KidValue) => void): void {
    if (awaited.value !== undefined) return work(awaited.value);
    this.pending++;
    (awaited.waiting ??= []).push(work);
  }

  fill(filled: Future, value: KidValue): void {
    if (filled.value !== undefined) return;
    const { waiting } = filled;
    filled.value = value;
    filled.waiting = filled.source = undefined;
    for (const work of waiting ?? []) this.next.push(() => work(value));
  }

  forward(from: Future, to: Future): void {
    to.source = from;
    this.when(from, (value) => this.fill(to, value));
  }

  /** Works until nothing is possible, or until told to stop. */
  drain(stopped: () => boolean): void {
    while (this.next.length > 0) {
      const wave = this.next;
      this.next = [];
      for (const work of wave) {
        if (stopped()) return;
        this.pending--;
        work();
      }
    }
  }
}

export function levelOf(value: KidValue): Level<KidValue> | undefined {
  if (typeof value !== 'object') return constantLevel(value);
  const values = (futures: readonly Future[]): (KidValue | undefined)[] => futures.map((part) => part.value);
  switch (value.kind) {
    case 'constant':
      return constantLevel(value);
    case 'closure':
    case 'partial':
      return functionLevel;
    case 'tuple':
      return tupleLevel(values(value.parts));
    case 'list':
      return { label: 'List', parts: values([value.head, value.tail]) };
    case 'array': {
      const bounds = value.bounds.value;
      if (!isKind(bounds, 'tuple')) return undefined;
      return arrayLevel<KidValue>(bounds, values(bounds.parts), (index) => value.elements.get(index)?.value);
    }
  }
}
