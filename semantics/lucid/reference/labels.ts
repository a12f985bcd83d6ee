// Farah's control labels, and the time vectors and stacks that they carry.
import { entry } from '../../../theories/collections';
import { locate, textOf } from '../../../theories/text/source';
import { abridged } from '../../../theories/text/wording';
import type { FlatTerm, StreamVariable } from '../flat';
import { showItem } from '../items';
import { failed, type Result } from './pointwise';

/** The rest of a time vector, t1 t2 …, with the calls that lie between them. Equal places are one object. */
export interface TimeVector {
  /** The place that this one was entered from, and the one that its globals are in. */
  readonly from?: TimeVector;
  readonly link?: TimeVector;
  readonly site: number;
  /** For a nested loop, the time at which the loop around it stands still. */
  readonly frozen?: bigint;
  readonly inner: Map<string, TimeVector>;
  readonly instances: Map<StreamVariable, Map<bigint, VariableInstance>>;
}

/** The stack of indices that `first`, `latest` and `asa` have set aside. */
export type Stack = { readonly top: bigint; readonly rest: Stack } | undefined;

export interface Demand {
  readonly now: bigint;
  readonly place: TimeVector;
  readonly stack: Stack;
}

/** (EVAL, t, s) on a node, which becomes (VAL, t, s, m) when it has a result. */
export interface Label extends Demand {
  readonly term: FlatTerm;
  /** Who takes the result. Farah finds it again with feps; a pointer does the same. */
  readonly asker: Label | VariableInstance;
  /** The labels that this one has put on its operands. */
  asked: Label[];
  result?: Result;
  /** For (WAIT, t, s), what it waits for. */
  awaited?: VariableInstance;
  state: 'held' | 'live' | 'withdrawn';
}

/** A variable at one time vector. Its value is the same under every stack (Theorem 6.1), so it is evaluated once. */
export interface VariableInstance {
  readonly variable: StreamVariable;
  waiting?: Set<Label>;
  definition?: Label;
  result?: Result;
}

export function newPlace(fields: Partial<TimeVector> = {}): TimeVector {
  return { site: 0, ...fields, inner: new Map(), instances: new Map() };
}

export function enter(from: TimeVector, site: number, link: TimeVector, frozen?: bigint): TimeVector {
  return entry(from.inner, `${site} ${frozen}`, () => newPlace({ from, site, link, frozen }));
}

export function outward(start: TimeVector, hops: number): TimeVector {
  let place = start;
  for (let i = 0; i < hops; i++) place = place.link ?? place;
  return place;
}

const shown = 8;

function showVector(items: readonly string[]): string {
  return items.length === 0 ? 'ε' : [...items.slice(0, shown), ...(items.length > shown ? ['…'] : [])].join(' ');
}

function showNode(term: FlatTerm): string {
  if (term.kind === 'variable') return term.variable.auxiliary ? `(in ${term.variable.name})` : term.variable.name;
  if (term.kind === 'constant') return abridged(showItem(term.item));
  return term.kind === 'operation' ? term.operator : term.kind === 'call' ? `call ${textOf(term.at)}` : term.kind;
}

/** One line of a trace. In a time vector, `@n` is the call at the program's nth site. */
export function showLabel(name: 'EVAL' | 'WAIT' | 'VAL', { term, now, place, stack, result }: Label): string {
  const [times, indices] = [[String(now)], [] as string[]];
  for (let rest = place; rest.from && times.length <= shown; rest = rest.from) {
    times.push(String(rest.frozen ?? `@${rest.site}`));
  }
  for (let rest = stack; rest && indices.length <= shown; rest = rest.rest) indices.push(String(rest.top));
  const value = result === undefined ? [] : [failed(result) ? 'Λ' : showItem(result)];
  const { line, column } = locate(term.at);
  return `${`${line}:${column}`.padEnd(7)} ${showNode(term).padEnd(10)} (${[name, showVector(times), showVector(indices), ...value].join(', ')})`;
}
