import { entry, last } from '../../theories/collections';
import type { RegisterStatement } from './statement';

/** A block that ends before its label, or a loop that starts at it. */
export interface Bracket {
  readonly kind: 'block' | 'loop';
  readonly label: number;
}

/** For each statement, how many brackets close before it, and then which open, outermost first. */
export function nest(
  statements: readonly RegisterStatement[],
  loopEnd: (address: number) => number,
): { opens: Map<number, Bracket[]>; closes: Map<number, number> } {
  const opens = new Map<number, Bracket[]>();
  const closes = new Map<number, number>();
  const firstJumps = new Map<number, number>();
  const openLoops: { label: number; start: number; endAddress: number }[] = [];
  const closed: { start: number; end: number }[] = [];

  // A block starts at its first jump, or earlier, so as to hold whole any bracket that it overlaps.
  function close(bracket: Bracket, first: number, end: number): void {
    let start = first;
    for (; closed.length > 0 && last(closed).end > first; closed.pop()) start = Math.min(start, last(closed).start);
    closed.push({ start, end });
    entry(opens, start, () => []).push(bracket);
    closes.set(end, (closes.get(end) ?? 0) + 1);
  }

  for (let i = 0; i <= statements.length; i++) {
    const statement: RegisterStatement | undefined = statements[i];
    for (; openLoops.length > 0 && last(openLoops).endAddress <= (statement?.address ?? Infinity); openLoops.pop()) {
      close({ kind: 'loop', label: last(openLoops).label }, last(openLoops).start, i);
    }
    if (statement === undefined || !('label' in statement)) continue;
    const { kind, label, address } = statement;
    const first = firstJumps.get(label);
    if (kind === 'label' && first !== undefined) close({ kind: 'block', label }, first, i);
    if (kind === 'loop') openLoops.push({ label, start: i, endAddress: loopEnd(address) });
    if ((kind === 'jump' || kind === 'unless') && first === undefined) firstJumps.set(label, i);
  }
  opens.forEach((brackets) => brackets.reverse());
  return { opens, closes };
}
