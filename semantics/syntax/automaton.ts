// The SLR automaton of a grammar. A state is worked out when the parser first comes to it.
import { entry, lazy, reachable } from '../../theories/collections';
import { endOfText } from './alphabet';
import type { Production } from './production';

export interface ParserState {
  readonly after: (symbol: number) => ParserState | undefined;
  /** The productions that may end here, when this letter comes next. */
  readonly reductions: (letter: number) => readonly Production[];
}

interface DottedRule {
  readonly id: number;
  readonly production: Production;
  /** The symbol after the dot, and the item with the dot past it. */
  readonly symbol?: number;
  readonly next?: DottedRule;
}

const bit = (letter: number): bigint => 1n << BigInt(letter);

/** For each nonterminal, the letters that can follow it, as bits. */
function followSets(productions: readonly Production[], letters: number, starts: Iterable<number>): bigint[] {
  const first = Array.from({ length: letters }, (_, letter) => bit(letter));
  const follow: bigint[] = [];
  let changed = true;
  const add = (sets: bigint[], symbol: number, more = 0n): void => {
    const joined = (sets[symbol] ?? 0n) | more;
    changed ||= joined !== (sets[symbol] ?? 0n);
    sets[symbol] = joined;
  };
  for (const start of starts) add(follow, start, bit(endOfText));
  while (changed) {
    changed = false;
    for (const { head, body } of productions) {
      add(first, head, first[body[0]]);
      for (let i = 0; i < body.length; i++) {
        if (body[i] >= letters) add(follow, body[i], i + 1 < body.length ? first[body[i + 1]] : follow[head]);
      }
    }
  }
  return follow;
}

/** Gives the first state for each start symbol. */
export function automatonOf(
  productions: readonly Production[],
  letters: number,
  starts: Iterable<number>,
): (start: number) => ParserState {
  const follow = followSets(productions, letters, starts);
  const openings = new Map<number, DottedRule[]>();
  let items = 0;
  const itemsOf = (production: Production): DottedRule =>
    production.body.reduceRight<DottedRule>((next, symbol) => ({ id: items++, production, symbol, next }), {
      id: items++,
      production,
    });
  for (const production of productions) entry(openings, production.head, () => []).push(itemsOf(production));
  const states = new Map<string, ParserState>();

  function stateOf(kernel: readonly DottedRule[]): ParserState {
    const kernels = lazy(() => {
      const expected = reachable(
        kernel.flatMap(({ symbol }) => symbol ?? []),
        (symbol) => openings.get(symbol)?.map((item) => item.production.body[0]) ?? [],
      );
      const bySymbol = new Map<number, DottedRule[]>();
      for (const { symbol, next } of [...kernel, ...[...expected].flatMap((head) => openings.get(head) ?? [])]) {
        if (symbol !== undefined && next !== undefined) entry(bySymbol, symbol, () => []).push(next);
      }
      return bySymbol;
    });
    const complete = kernel.flatMap(({ symbol, production }) =>
      symbol === undefined && production.head >= 0 ? [production] : [],
    );
    const successors = new Map<number, ParserState | null>();
    const reductions: Production[][] = [];
    return {
      after: (symbol) => {
        let found = successors.get(symbol);
        if (found === undefined) {
          const next = kernels()
            .get(symbol)
            ?.sort((a, b) => a.id - b.id);
          found = next ? entry(states, next.map(({ id }) => id).join(), () => stateOf(next)) : null;
          successors.set(symbol, found);
        }
        return found ?? undefined;
      },
      reductions: (letter) =>
        (reductions[letter] ??= complete.filter(({ head }) => ((follow[head] ?? 0n) & bit(letter)) !== 0n)),
    };
  }

  return (start) =>
    entry(states, `start ${start}`, () =>
      stateOf([itemsOf({ ...productions[0], head: -1, body: [start, endOfText] })]),
    );
}
