// The parser needs a grammar in which each production consumes some text, and no symbol derives itself alone.
import { concatMap, entry, product, reachable } from '../../theories/collections';
import { reject } from '../../theories/text/diagnostic';
import type { Span } from '../../theories/text/source';
import type { Phrase } from '../language';
import type { Grammar, Production } from './production';
import { mostOptionalParts } from './shapes';

/** For each nonterminal that can be empty, its empty phrase. */
export type Empties = ReadonlyMap<number, (at: Span) => Phrase>;

function emptiesOf({ productions }: Grammar): Empties {
  const empties = new Map<number, (at: Span) => Phrase>();
  for (let size = -1; size < empties.size;) {
    size = empties.size;
    for (const { head, body, build } of productions) {
      if (empties.has(head) || !body.every((symbol) => empties.has(symbol))) continue;
      const parts = body.map((symbol) => empties.get(symbol));
      empties.set(head, (at) =>
        build(
          parts.map((empty) => empty?.(at)),
          at,
        ),
      );
    }
  }
  return empties;
}

/** The production once for each choice of the symbols that are empty. */
function variants(production: Production, empties: Empties, { sortOf }: Grammar): Production[] {
  const { head, body, build, construct, solid, brackets } = production;
  const optional = body.map((symbol) => !solid && !brackets && empties.has(symbol));
  if (!optional.includes(true)) return body.length === 0 ? [] : [production];
  if (optional.filter(Boolean).length > mostOptionalParts) {
    reject(`a pattern may have at most ${mostOptionalParts} parts that can be empty`, construct?.at);
  }
  return [...product(optional.map((can) => (can ? [true, false] : [true])))].flatMap((kept) => {
    const rest = body.filter((_, i) => kept[i]);
    // With [[ Cmd1 Cmd2 ]] and an empty Cmd, every Cmd would be itself beside nothing.
    const idle = rest.length === 1 && body.length > 1 && sortOf(head) !== undefined && sortOf(rest[0]) === sortOf(head);
    if (rest.length === 0 || idle || (rest.length === 1 && body.length > 1 && rest[0] === head)) return [];
    const filled: Production['build'] = (parts, at) => {
      let next = 0;
      const all = body.map((symbol, i) => (kept[i] ? parts[next++] : empties.get(symbol)?.({ ...at, end: at.start })));
      return build(all, at);
    };
    return [{ ...production, body: rest, build: filled }];
  });
}

function rejectCycles(productions: readonly Production[]): void {
  const units = productions.filter(({ body }) => body.length === 1);
  const next = new Map<number, number[]>();
  for (const { head, body } of units) entry(next, head, () => []).push(body[0]);
  for (const { head, body, construct } of units) {
    if (construct === undefined || !reachable(body, (symbol) => next.get(symbol) ?? []).has(head)) continue;
    reject(
      `by way of this equation, a phrase of ${construct.sort.name} can consist of just itself, so it has endless readings`,
      construct.at,
      ...(construct.pattern.some((item) => item.kind === 'group')
        ? ['If *, + or ? is a terminal here, put a space before it.']
        : []),
    );
  }
}

export function normalise(grammar: Grammar): { productions: Production[]; empties: Empties } {
  const empties = emptiesOf(grammar);
  const productions = concatMap(grammar.productions, (production) => variants(production, empties, grammar));
  rejectCycles(productions);
  return { productions, empties };
}
