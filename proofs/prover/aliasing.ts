// An unknown name may be any other name of its kind, so a goal is proved once for each way that its names can coincide.
import { entry } from '../../theories/collections';
import { showName } from '../../theories/notation/print';
import { isOwned } from '../../theories/terms/action';
import { isKnown, mayCoincide, spellingOf, type SubjectParts } from '../../theories/terms/spelling';
import { operationsIn } from '../../theories/terms/subjects';
import { quote } from '../../theories/text/quoting';
import type { Goal } from './goal';

/** The kind of a subject and then its spelling, such as `cell x` or `cell? [{"unknown":"Id"}]`. */
export function keyOf(kind: string, spelling: SubjectParts): string {
  return isKnown(spelling) ? `${kind} ${spelling.join('')}` : `${kind}? ${JSON.stringify(spelling)}`;
}

/** A key, or the name of a symbol, without its kind. */
export function showKey(key: string): string {
  const [, kind, unknown, rest] = /^(cell|array|label|procedure|text|value|variable)(\??) (.*)$/s.exec(key) ?? [];
  if (kind === undefined) return key;
  // A name with a capital could be taken for a metavariable.
  if (!unknown) return /text|value|variable/.test(kind) ? rest : /^\p{Lu}/u.test(rest) ? quote(rest) : showName(rest);
  return (JSON.parse(rest) as SubjectParts)
    .map((piece) => (typeof piece === 'string' ? quote(piece) : piece.unknown))
    .join(' ');
}

/** From the key of each cell, array, label and procedure, to that of the first one that it coincides with. */
export type Aliasing = ReadonlyMap<string, string>;

interface Subject {
  readonly kind: string;
  readonly key: string;
  readonly known: boolean;
  readonly spelling: SubjectParts;
  /** Whether it is an implementation's own. */
  readonly owned: boolean;
}

function subjectsOf(goal: Goal): Subject[] {
  const subjects = new Map<string, Subject>();
  for (const action of [goal.left, goal.right].flatMap(operationsIn)) {
    const [kind, spelling] = [action.operator.subject, spellingOf(action.indices)];
    if (kind === undefined || kind === 'text') continue;
    const key = keyOf(kind, spelling);
    subjects.set(key, { kind, key, known: isKnown(spelling), spelling, owned: isOwned(action) });
  }
  return [...subjects.values()];
}

/** If two subjects differ in just one unknown each, they coincide just when those do. This names the pair. */
function decidedBy(a: Subject, b: Subject): string | undefined {
  const others = a.spelling.flatMap((piece, i) =>
    JSON.stringify(piece) === JSON.stringify(b.spelling[i]) ? [] : [[piece, b.spelling[i]]],
  );
  if (a.kind !== b.kind || a.spelling.length !== b.spelling.length || others.length !== 1) return undefined;
  const names = others[0].flatMap((piece) => (typeof piece === 'string' ? [] : piece.unknown));
  return names.length === 2 ? JSON.stringify(names.sort()) : undefined;
}

/** Two unknowns cannot be one name in one subject, and two in another. */
function isConsistent(aliasing: Aliasing, unknown: readonly Subject[]): boolean {
  const verdicts = new Map<string, boolean>();
  return unknown.every((a, i) =>
    unknown.slice(0, i).every((b) => {
      const [pair, same] = [decidedBy(a, b), aliasing.get(a.key) === aliasing.get(b.key)];
      return pair === undefined || entry(verdicts, pair, () => same) === same;
    }),
  );
}

export function* aliasings(goal: Goal): Generator<Aliasing> {
  const subjects = subjectsOf(goal);
  const unknown = subjects.filter(({ known }) => !known);
  const apart = (a: Subject, b: Subject): boolean =>
    a.kind !== b.kind ||
    a.owned !== b.owned ||
    !mayCoincide(a.spelling, b.spelling) ||
    (goal.distinct ?? []).some((pair) => {
      if (
        pair.every(({ unknown }) => unknown) &&
        decidedBy(a, b) === JSON.stringify(pair.map(({ text }) => text).sort())
      )
        return true;
      const [x, y] = pair.map((name) => keyOf(a.kind, spellingOf([name])));
      return (x === a.key && y === b.key) || (x === b.key && y === a.key);
    });

  const pending = [{ placed: 0, blocks: subjects.filter(({ known }) => known).map((subject) => [subject]) }];
  for (let partial = pending.pop(); partial !== undefined; partial = pending.pop()) {
    const { placed, blocks } = partial;
    const next = unknown[placed];
    if (next === undefined) {
      const aliasing = new Map(blocks.flatMap((block) => block.map(({ key }) => [key, block[0].key] as const)));
      if (isConsistent(aliasing, unknown)) yield aliasing;
      continue;
    }
    blocks.forEach((block, i) => {
      if (!block.some((other) => apart(other, next)))
        pending.push({ placed: placed + 1, blocks: blocks.with(i, [...block, next]) });
    });
    pending.push({ placed: placed + 1, blocks: [...blocks, [next]] });
  }
}
