// Names for a law's unknowns that make two of its subjects one. Chance would seldom find that `Id1, "b"` and `Id2, "ab"`
// meet where Id1 is xa and Id2 is x, so the equation between the two words is solved, by Nielsen's transformation.
import { entry } from '../../theories/collections';
import type { Action } from '../../theories/terms/action';
import { spellingOf, type SubjectParts } from '../../theories/terms/spelling';
import { operationsIn } from '../../theories/terms/subjects';
import { keyOf } from '../prover/aliasing';
import type { Choices } from './choices';

/** A spelling whose known pieces are one character each. */
type Characters = SubjectParts;
type Solution = ReadonlyMap<string, Characters>;

const mostSteps = 300;

/** The solutions that extend `start`, the shortest first. */
function* solutions(
  equation: readonly [Characters, Characters],
  start: Solution,
  empties: boolean,
): Generator<Solution> {
  const pending = [{ equation, solution: start }];
  for (const [steps, { equation: words, solution }] of pending.entries()) {
    if (steps > mostSteps) break;
    const same = (i: number): boolean => JSON.stringify(words[0][i]) === JSON.stringify(words[1][i]);
    let common = 0;
    while (common < words[0].length && same(common)) common++;
    const [a, b] = words.map((word) => word.slice(common));
    if (a.length + b.length === 0) yield solution;
    // An unknown at the front of one word starts with what is at the front of the other, unless it is empty.
    const heads = [a.at(0), b.at(0)];
    for (const [head, other] of [heads, heads.toReversed()]) {
      if (typeof head !== 'object') continue;
      const values = other === undefined ? [] : [[other], [other, head]];
      for (const value of empties ? [...values, []] : values) {
        const put = (word: Characters): Characters =>
          word.flatMap((piece) => (typeof piece === 'object' && piece.unknown === head.unknown ? value : [piece]));
        const next = new Map([...solution].map(([name, word]) => [name, put(word)]));
        pending.push({ equation: [put(a), put(b)], solution: next });
      }
    }
  }
}

/** The pairs of subjects of one kind that might be one name, where either is joined from pieces. */
export function joinsIn(sides: readonly Action[]): (readonly [SubjectParts, SubjectParts])[] {
  const subjects = new Map<string, { kind: string; spelling: SubjectParts; joined: boolean }>();
  for (const { operator, indices } of sides.flatMap((side) => operationsIn(side))) {
    const [kind, spelling] = [operator.subject, spellingOf(indices)];
    if (kind) entry(subjects, keyOf(kind, spelling), () => ({ kind, spelling, joined: indices.length > 1 }));
  }
  const open = ({ spelling }: { spelling: SubjectParts }): boolean =>
    spelling.some((piece) => typeof piece === 'object');
  return [...subjects.values()].flatMap((a, i, all) =>
    all
      .slice(0, i)
      .filter((b) => a.kind === b.kind && (a.joined || b.joined) && (open(a) || open(b)))
      .map((b) => [a.spelling, b.spelling] as const),
  );
}

/** Changes some names so that one or more of the pairs meet, as far as that is `allowed`. */
export function meeting(
  joins: readonly (readonly [SubjectParts, SubjectParts])[],
  names: ReadonlyMap<string, string>,
  choices: Choices,
  allowed: (names: ReadonlyMap<string, string>) => boolean,
): Map<string, string> {
  let solution: Solution = new Map([...names.keys()].map((unknown) => [unknown, [{ unknown }]]));
  const wordOf = (spelling: SubjectParts): Characters =>
    spelling.flatMap((piece) => (typeof piece === 'string' ? [...piece] : (solution.get(piece.unknown) ?? [piece])));
  const spelled = (word: Characters): string =>
    word.map((piece) => (typeof piece === 'string' ? piece : names.get(piece.unknown))).join('');
  const named = (found: Solution): Map<string, string> =>
    new Map([...found].map(([name, word]) => [name, spelled(word)]));
  const first = (a: Characters, b: Characters): Solution => {
    for (const empties of [false, true])
      for (const found of solutions([a, b], solution, empties)) if (allowed(named(found))) return found;
    return solution;
  };
  while (joins.length > 0 && choices.rarely(2)) {
    const [a, b] = choices.among(joins).map(wordOf);
    solution = first(a, b);
  }
  return named(solution);
}
