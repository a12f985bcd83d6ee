import { asciiTwinOf } from './letters';

/** A named text whose lines end in `\n`. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  /** If it is the call of a named action: the part of that action's body which is meant. */
  readonly within?: { readonly name: string; readonly at: Span };
}

/** A printer passes each piece of code through this, with the text that the piece came from. */
export type Annotate = (code: string, at: Span | undefined) => string;

export function sourceOf(name: string, text: string): Source {
  return { name, text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n') };
}

/** The tests check the bundled texts, so that a run need not. */
export function isBundled({ name }: Source): boolean {
  return name.startsWith('<semimp>/');
}

export function whole(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

export function between(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

const lineStarts = new WeakMap<Source, number[]>();

/** Where a span starts. Both count from 1, and columns count characters. */
export function locate({ source, start }: Span): { line: number; column: number; lineStart: number } {
  const starts = lineStarts.get(source) ?? [0, ...Array.from(source.text.matchAll(/\n/g), (end) => end.index + 1)];
  lineStarts.set(source, starts);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= start) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: [...source.text.slice(starts[low], start)].length + 1, lineStart: starts[low] };
}

/** `file:line:column` */
export function showPosition(span: Span): string {
  const { line, column } = locate(span);
  return `${span.source.name}:${line}:${column}`;
}

/** What a sticky pattern matches at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  const twin = asciiTwinOf(pattern);
  const plain = twin && matchAt(twin, text, offset);
  if (twin && !(text.charCodeAt(offset + (plain?.length ?? 0)) > 127)) return plain;
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : undefined;
}
