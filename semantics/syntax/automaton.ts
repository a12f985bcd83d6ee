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

/** For each symbol, those whose sets its own must include. Ranks make many productions alike, so these are far fewer. */
type Inclusions = Map<number, Set<number>>;

function include(inclusions: Inclusions, whole: number, part: number): void {
  inclusions.set(whole, (inclusions.get(whole) ?? new Set<number>()).add(part));
}

function saturate(sets: bigint[], inclusions: Inclusions, parts = sets): void {
  for (let changed = true; changed;) {
    changed = false;
    inclusions.forEach((symbols, whole) => {
      const before = sets[whole] ?? 0n;
      let joined = before;
      for (const symbol of symbols) joined |= parts[symbol] ?? 0n;
      sets[whole] = joined;
      changed ||= joined !== before;
    });
  }
}

/** For each nonterminal, the letters that can follow it, as bits. */
function followSets(productions: readonly Production[], letters: number, starts: Iterable<number>): bigint[] {
  const [openers, successors, enders]: Inclusions[] = [new Map(), new Map(), new Map()];
  for (const { head, body } of productions) {
    include(openers, head, body[0]);
    for (let i = 0; i < body.length; i++)
      if (body[i] >= letters) include(i + 1 < body.length ? successors : enders, body[i], body[i + 1] ?? head);
  }
  const first = Array.from({ length: letters }, (_, letter) => bit(letter));
  const follow: bigint[] = [];
  for (const start of starts) follow[start] = bit(endOfText);
  saturate(first, openers);
  saturate(follow, successors, first);
  saturate(follow, enders);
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
